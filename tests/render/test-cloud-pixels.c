/* What the cloud renderer draws, read back from the framebuffer. */
#include "canvas.h"
#include "cloud-picking.h"
#include "cloud-renderer.h"
#include "frames.h"

#define GRID 0x45474fff
#define FRUSTUM 0x8c7a4dff

/* Each metre of depth is a grey level of 0x33. */
static const TofColourScale grey_metres = {TOF_PALETTE_GREY, 0, 5000, 1};

/* From 2 m before the point (0, 0, 3), with a focal length of 120 pixels. */
static TofOrbitCamera make_camera(float yaw)
{
    TofOrbitCamera camera = {.pivot = {0, 0, 3}, .distance = 2, .yaw = yaw};

    graphene_box_init(&camera.subject, &GRAPHENE_POINT3D_INIT(-1, -0.5f, 2),
                      &GRAPHENE_POINT3D_INIT(1, 0.5f, 4));
    return camera;
}

static void draw_styled(const TofDepthFrame *frame, TofOrbitCamera camera,
                        TofCloudColouring colouring, TofGuides guides, guint stride)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(TofCloudRenderer) renderer = tof_cloud_renderer_new(&error);
    const TofCloudStyle style = {colouring, grey_metres, guides, stride};

    g_assert_no_error(error);
    tof_cloud_renderer_draw(renderer, frame, &camera, &style, CANVAS_WIDTH, CANVAS_HEIGHT);
}

static void draw_cloud(const TofDepthFrame *frame, float yaw)
{
    draw_styled(frame, make_camera(yaw), TOF_CLOUD_BY_DEPTH, (TofGuides){.grid = TRUE}, 1);
}

static int count_pixels(guint32 colour)
{
    int n = 0;

    for (int y = 0; y < CANVAS_HEIGHT; y++)
        for (int x = 0; x < CANVAS_WIDTH; x++)
            n += canvas_read(x, y) == colour;
    return n;
}

static void test_cloud_is_not_mirrored(Canvas *canvas, gconstpointer api)
{
    g_autoptr(TofDepthFrame) frame = tof_test_frame_new(4, 4);

    tof_test_frame_put(frame, 0, 0.5f, -0.25f, 3);
    tof_test_frame_put(frame, 15, -1, -0.75f, 4);
    draw_cloud(frame, 0);

    g_assert_cmphex(canvas_read(90, 25), ==, 0x999999ff);
    g_assert_cmphex(canvas_read(20, 10), ==, 0xccccccff);
    g_assert_cmphex(canvas_read(30, 25), ==, TRANSPARENT);
}

static void test_nearer_point_hides_farther(Canvas *canvas, gconstpointer api)
{
    g_autoptr(TofDepthFrame) frame = tof_test_frame_new(4, 4);

    tof_test_frame_put(frame, 0, 0, 0, 3);
    tof_test_frame_put(frame, 1, 0, 0, 2);
    tof_test_frame_put(frame, 2, 0, 0, 4);
    tof_test_frame_put(frame, 3, 0, 0, 3);

    draw_cloud(frame, 0);
    g_assert_cmphex(canvas_read(60, 40), ==, 0x666666ff);
    draw_cloud(frame, 180);
    g_assert_cmphex(canvas_read(60, 40), ==, 0xccccccff);
}

static void test_invalid_points_leave_only_the_grid(Canvas *canvas, gconstpointer api)
{
    g_autoptr(TofDepthFrame) frame = tof_test_frame_new(64, 48);
    int grid_pixels = 0;

    draw_cloud(frame, 0);
    for (int y = 0; y < CANVAS_HEIGHT; y++) {
        for (int x = 0; x < CANVAS_WIDTH; x++) {
            guint32 pixel = canvas_read(x, y);

            g_assert_true(pixel == TRANSPARENT || (pixel == GRID && y > CANVAS_HEIGHT / 2));
            grid_pixels += pixel == GRID;
        }
    }
    g_assert_cmpint(grid_pixels, >, 200);
}

/* The colour image has twice the pixels of the depth image each way, in blocks of one colour. */
static void test_true_colour(Canvas *canvas, gconstpointer api)
{
    g_autoptr(TofDepthFrame) frame = tof_test_frame_new(3, 2);
    guint8 color[4][6][3];

    for (int row = 0; row < 4; row++) {
        for (int column = 0; column < 6; column++) {
            color[row][column][0] = 0x40 * (column / 2);
            color[row][column][1] = 0x80 * (row / 2);
            color[row][column][2] = 0x11;
        }
    }
    frame->color = color[0][0];
    frame->color_width = 6;
    frame->color_height = 4;
    tof_test_frame_put(frame, 1, 0.5f, -0.25f, 3);
    tof_test_frame_put(frame, 5, -1, -0.75f, 4);

    draw_styled(frame, make_camera(0), TOF_CLOUD_BY_COLOUR, (TofGuides){0}, 1);
    g_assert_cmphex(canvas_read(90, 25), ==, 0x400011ff);
    g_assert_cmphex(canvas_read(20, 10), ==, 0x808011ff);
}

static void test_cloud_by_amplitude(Canvas *canvas, gconstpointer api)
{
    g_autoptr(TofDepthFrame) frame = tof_test_frame_new(4, 4);

    tof_test_frame_put(frame, 6, 0.5f, -0.25f, 3);
    frame->amplitude[6] = 1000;
    draw_styled(frame, make_camera(0), TOF_CLOUD_BY_AMPLITUDE, (TofGuides){0}, 1);
    g_assert_cmphex(canvas_read(90, 25), ==, 0x333333ff);
}

static void test_thinning_leaves_fewer_and_larger_points(Canvas *canvas, gconstpointer api)
{
    g_autoptr(TofDepthFrame) frame = tof_test_frame_new(4, 4);
    g_autoptr(TofDepthFrame) vga = tof_test_frame_new(640, 480);

    tof_test_frame_put(frame, 10, 0.5f, -0.25f, 3);
    tof_test_frame_put(frame, 9, -1, -0.75f, 4);
    tof_test_frame_put(frame, 6, 0, 0, 4);
    draw_styled(frame, make_camera(0), TOF_CLOUD_BY_DEPTH, (TofGuides){0}, 1);
    g_assert_cmpint(count_pixels(0x999999ff), ==, 36);
    g_assert_cmpint(count_pixels(0xccccccff), ==, 72);
    draw_styled(frame, make_camera(0), TOF_CLOUD_BY_DEPTH, (TofGuides){0}, 2);
    g_assert_cmpint(count_pixels(0x999999ff), ==, 144);
    g_assert_cmpint(count_pixels(0xccccccff), ==, 0);

    g_assert_cmpuint(tof_cloud_find_stride(vga, 20000), ==, 4);
    g_assert_cmpuint(tof_cloud_find_stride(vga, 307200), ==, 1);
}

/* Seen from the top or the side, the 4 m from the sensor to the subject's back take 80 / 1.2
 * pixels. From the front, so does its width of 2 m. */
static void test_views_along_the_axes(Canvas *canvas, gconstpointer api)
{
    static const int seen_at[][2] = {[TOF_LOOK_FROM_FRONT] = {90, 25},
                                     [TOF_LOOK_FROM_TOP] = {75, 23},
                                     [TOF_LOOK_FROM_SIDE] = {76, 32}};
    g_autoptr(TofDepthFrame) frame = tof_test_frame_new(4, 4);

    tof_test_frame_put(frame, 0, 0.9f, -0.45f, 3);
    for (TofLookFrom side = 0; side < G_N_ELEMENTS(seen_at); side++) {
        TofOrbitCamera camera = make_camera(30);

        tof_orbit_camera_look_from(&camera, side);
        draw_styled(frame, camera, TOF_CLOUD_BY_DEPTH, (TofGuides){0}, 1);
        g_assert_cmphex(canvas_read(seen_at[side][0], seen_at[side][1]), ==, 0x999999ff);
        g_assert_cmpint(count_pixels(0x999999ff), ==, 36);
    }
}

static gboolean is_near(int x, int y, guint32 colour)
{
    for (int i = 0; i < 9; i++)
        if (canvas_read(x + i % 3 - 1, y + i / 3 - 1) == colour)
            return TRUE;
    return FALSE;
}

/* From the top, the sensor is at (60, 73) and a metre is 16.7 pixels. */
static void test_guides(Canvas *canvas, gconstpointer api)
{
    g_autoptr(TofDepthFrame) frame = tof_test_frame_new(64, 48);
    TofOrbitCamera camera = make_camera(0);

    frame->raw->lens = (TofLens){64, 48, 32, 32, 31.5, 23.5};
    tof_orbit_camera_look_from(&camera, TOF_LOOK_FROM_TOP);
    draw_styled(frame, camera, TOF_CLOUD_BY_DEPTH, (TofGuides){0}, 1);
    g_assert_cmpint(count_pixels(TRANSPARENT), ==, CANVAS_WIDTH * CANVAS_HEIGHT);

    draw_styled(frame, camera, TOF_CLOUD_BY_DEPTH, (TofGuides){.axes = TRUE}, 1);
    g_assert_true(is_near(62, 73, 0xe6664dff) && is_near(60, 71, 0x6699ffff));
    g_assert_cmpint(count_pixels(GRID) + count_pixels(FRUSTUM), ==, 0);

    /* The lens sees 45 degrees to each side, and the frustum reaches 1 m. */
    draw_styled(frame, camera, TOF_CLOUD_BY_DEPTH, (TofGuides){.frustum = TRUE}, 1);
    g_assert_true(is_near(52, 65, FRUSTUM) && is_near(68, 65, FRUSTUM));
    g_assert_false(is_near(60, 67, FRUSTUM) || is_near(44, 57, FRUSTUM));
}

/* Each point has a grey of its own, by its depth. */
static void test_picking_finds_what_is_drawn(Canvas *canvas, gconstpointer api)
{
    static const struct {
        float yaw, x, y, z;
        guint32 colour;
    } aims[] = {{0, 90, 25, 3, 0x999999ff},
                {0, 60, 40, 2, 0x666666ff},
                {180, 60, 40, 4, 0xccccccff},
                {180, 31, 26, 3, 0x999999ff},
                {0, 97, 25, 3, TRANSPARENT}};
    g_autoptr(TofDepthFrame) frame = tof_test_frame_new(4, 4);
    TofOrbitCamera camera;
    graphene_point3d_t point;

    tof_test_frame_put(frame, 0, 0.5f, -0.25f, 3);
    tof_test_frame_put(frame, 3, 0, 0, 4);
    tof_test_frame_put(frame, 7, 0.01f, 0, 2);
    tof_test_frame_put(frame, 9, 0, 0, 0.5f); /* behind the first eye */
    for (gsize i = 0; i < G_N_ELEMENTS(aims); i++) {
        camera = make_camera(aims[i].yaw);
        draw_styled(frame, camera, TOF_CLOUD_BY_DEPTH, (TofGuides){0}, 1);
        g_assert_cmphex(canvas_read((int)aims[i].x, (int)aims[i].y), ==, aims[i].colour);
        g_assert_true(tof_pick_point(frame, &camera, CANVAS_WIDTH, CANVAS_HEIGHT,
                                     GRAPHENE_POINT_INIT(aims[i].x, aims[i].y), &point));
        g_assert_cmpfloat(point.z, ==, aims[i].z);
    }
    g_assert_false(tof_pick_point(frame, &camera, CANVAS_WIDTH, CANVAS_HEIGHT,
                                  GRAPHENE_POINT_INIT(102, 25), &point));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    canvas_add_test("/cloud-pixels/cloud-is-not-mirrored", test_cloud_is_not_mirrored);
    canvas_add_test("/cloud-pixels/nearer-point-hides-farther", test_nearer_point_hides_farther);
    canvas_add_test("/cloud-pixels/invalid-points-leave-only-the-grid",
                    test_invalid_points_leave_only_the_grid);
    canvas_add_test("/cloud-pixels/true-colour", test_true_colour);
    canvas_add_test("/cloud-pixels/cloud-by-amplitude", test_cloud_by_amplitude);
    canvas_add_test("/cloud-pixels/thinning-leaves-fewer-and-larger-points",
                    test_thinning_leaves_fewer_and_larger_points);
    canvas_add_test("/cloud-pixels/views-along-the-axes", test_views_along_the_axes);
    canvas_add_test("/cloud-pixels/guides", test_guides);
    canvas_add_test("/cloud-pixels/picking-finds-what-is-drawn", test_picking_finds_what_is_drawn);
    return g_test_run();
}
