#include <png.h>

#include "auto-range.h"
#include "canvas.h"
#include "cloud-picking.h"
#include "cloud-renderer.h"
#include "export-file.h"
#include "false-colour.h"
#include "frames.h"
#include "image-renderer.h"
#include "image-zoom.h"
#include "support.h"

#define TRANSPARENT 0x00000000
#define BLACK 0x000000ff
#define WHITE 0xffffffff
#define CLIPPED 0xff3366ff
#define GRID 0x45474fff
#define FRUSTUM 0x8c7a4dff

/* Each metre of depth is a grey level of 0x33. */
static const TofColourScale grey_metres = {TOF_PALETTE_GREY, 0, 5000, 1};

static void draw_zoomed(const TofPicture *picture, const TofColourScale *scale, float aspect,
                        TofImageZoom zoom)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(TofImageRenderer) renderer = tof_image_renderer_new(picture->kind, &error);
    const TofImageViewport viewport = {{CANVAS_WIDTH, CANVAS_HEIGHT}, aspect, {{0, 0}, {1, 1}}};
    graphene_rect_t place = tof_image_zoom_place(&zoom, &viewport);

    g_assert_no_error(error);
    tof_image_renderer_draw(renderer, picture, scale, &place, CANVAS_WIDTH, CANVAS_HEIGHT);
}

static void draw_picture(const TofPicture *picture, const TofColourScale *scale)
{
    draw_zoomed(picture, scale, (float)picture->width / picture->height, TOF_IMAGE_ZOOM_FIT);
}

static void draw_image(const TofDepthFrame *frame, const float *plane, const TofColourScale *scale)
{
    draw_picture(
        &(TofPicture){TOF_PICTURE_VALUES, frame->width, frame->height, plane, frame->status},
        scale);
}

/* Three pixels by two fill the canvas, and their rows are not aligned in memory. */
static void assert_cells(const guint32 expected[6])
{
    for (int i = 0; i < 6; i++)
        g_assert_cmphex(canvas_read(20 + 40 * (i % 3), 20 + 40 * (i / 3)), ==, expected[i]);
}

static void test_depth(Canvas *canvas, gconstpointer api)
{
    g_autoptr(TofDepthFrame) frame = tof_test_frame_new(3, 2);

    tof_test_frame_put(frame, 0, 0, 0, 1);
    tof_test_frame_put(frame, 1, 0, 0, 3);
    tof_test_frame_put(frame, 2, 0, 0, 9);
    frame->status[3] = TOF_PIXEL_SATURATED;
    frame->status[4] = TOF_PIXEL_OVERFLOW;

    draw_image(frame, frame->depth, &grey_metres);
    assert_cells((guint32[]){0x333333ff, 0x999999ff, WHITE, CLIPPED, CLIPPED, BLACK});

    draw_image(frame, frame->depth, &(TofColourScale){TOF_PALETTE_DEPTH, 1000, 3000, 1});
    assert_cells((guint32[]){0xffea40ff, 0x4d3396ff, 0x4d3396ff, CLIPPED, CLIPPED, BLACK});
}

static void test_amplitude(Canvas *canvas, gconstpointer api)
{
    g_autoptr(TofDepthFrame) frame = tof_test_frame_new(3, 2);

    frame->amplitude[1] = 40;
    frame->amplitude[2] = 360;
    frame->amplitude[3] = 1000;
    frame->amplitude[4] = 5000;
    frame->status[5] = TOF_PIXEL_SATURATED;

    draw_image(frame, frame->amplitude, &(TofColourScale){TOF_PALETTE_GREY, 0, 1000, 2});
    assert_cells((guint32[]){BLACK, 0x333333ff, 0x999999ff, WHITE, WHITE, CLIPPED});
}

static void test_words(Canvas *canvas, gconstpointer api)
{
    const guint16 words[] = {0, 15535, 25535, 45535, 55535, 65535};
    const TofPicture picture = {TOF_PICTURE_WORDS, 3, 2, words};

    draw_picture(&picture, &(TofColourScale){TOF_PALETTE_GREY, 15535, 65535, 1});
    assert_cells((guint32[]){BLACK, BLACK, 0x333333ff, 0x999999ff, 0xccccccff, WHITE});
}

/* One renderer, as in a view whose colour map is changed. */
static void test_palettes(Canvas *canvas, gconstpointer api)
{
    static const guint32 ends[TOF_N_PALETTES][2] = {{BLACK, WHITE},
                                                    {0xffea40ff, 0x4d3396ff},
                                                    {0x1a1a52ff, 0xfff7b8ff},
                                                    {0xb81f05ff, 0x332ebfff}};
    g_autoptr(TofImageRenderer) renderer = tof_image_renderer_new(TOF_PICTURE_WORDS, NULL);
    const TofPicture picture = {TOF_PICTURE_WORDS, 2, 1, (guint16[]){0, 1}};
    const graphene_rect_t place = {{0, 0}, {CANVAS_WIDTH, CANVAS_HEIGHT}};

    for (TofPalette palette = 0; palette < TOF_N_PALETTES; palette++) {
        tof_image_renderer_draw(renderer, &picture, &(TofColourScale){palette, 0, 1, 1}, &place,
                                CANVAS_WIDTH, CANVAS_HEIGHT);
        g_assert_cmphex(canvas_read(30, 40), ==, ends[palette][0]);
        g_assert_cmphex(canvas_read(90, 40), ==, ends[palette][1]);
    }
}

static void test_statuses(Canvas *canvas, gconstpointer api)
{
    guint8 statuses[TOF_N_PIXEL_STATUSES];

    for (guint i = 0; i < TOF_N_PIXEL_STATUSES; i++)
        statuses[i] = i;
    draw_picture(&(TofPicture){TOF_PICTURE_STATUSES, 3, 2, statuses}, NULL);
    assert_cells((guint32[]){0xc8c8c8ff, CLIPPED, 0x8f1d1dff, 0x2060d0ff, 0x10a080ff, BLACK});

    draw_picture(&(TofPicture){TOF_PICTURE_STATUSES, TOF_N_PIXEL_STATUSES, 1, statuses}, NULL);
    for (guint i = 0; i < TOF_N_PIXEL_STATUSES; i++)
        g_assert_cmphex(canvas_read((2 * i + 1) * CANVAS_WIDTH / (2 * TOF_N_PIXEL_STATUSES), 40),
                        ==, tof_pixel_status_colour(i) << 8 | 0xff);
}

static void test_zoom(Canvas *canvas, gconstpointer api)
{
    const guint16 words[] = {0, 1000, 2000, 3000, 4000, 5000};
    const TofPicture picture = {TOF_PICTURE_WORDS, 3, 2, words};

    /* The bottom right quarter: half of the fifth pixel, and all of the sixth. */
    draw_zoomed(&picture, &grey_metres, 1.5f, (TofImageZoom){2, {1, 1}});
    g_assert_cmphex(canvas_read(0, 0), ==, 0xccccccff);
    g_assert_cmphex(canvas_read(39, 79), ==, 0xccccccff);
    g_assert_cmphex(canvas_read(40, 0), ==, WHITE);
    g_assert_cmphex(canvas_read(119, 79), ==, WHITE);
}

/* One pixel for each of the canvas's, with every status and with values beyond both ends. */
static TofDepthFrame *make_speckles(void)
{
    TofDepthFrame *frame = tof_test_frame_new(CANVAS_WIDTH, CANVAS_HEIGHT);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);

    frame->amplitude_full_scale = 2048;
    for (gsize i = 0; i < tof_depth_frame_count_pixels(frame); i++) {
        frame->amplitude[i] = (float)g_rand_double_range(random, 0, 2200);
        if (i % 11 == 0)
            frame->status[i] = g_rand_int_range(random, 1, TOF_N_PIXEL_STATUSES);
        else
            tof_test_frame_put(frame, i, 0, 0, (float)g_rand_double_range(random, 0.8, 6));
    }
    return frame;
}

static void assert_export_matches_canvas(const TofDepthFrame *frame, const char *plane,
                                         const char *range)
{
    g_autofree char *path = tof_test_scratch("export.png");
    const TofExportRequest request = {
        path, plane, TRUE, .n_frames = 1, .colour_map = TRUE, .colour_range = range};
    g_autoptr(TofExportFile) file = tof_export_file_new(&request, NULL);
    png_image image = {.version = PNG_IMAGE_VERSION};
    guint8 exported[CANVAS_HEIGHT][CANVAS_WIDTH][3];

    g_assert_true(tof_export_file_add(file, 0, frame, NULL) && tof_export_file_finish(file, NULL));
    g_assert_true(png_image_begin_read_from_file(&image, path));
    g_assert_cmpuint(PNG_IMAGE_SIZE(image), ==, sizeof exported);
    g_assert_true(png_image_finish_read(&image, NULL, exported, 0, NULL));

    for (int y = 0; y < CANVAS_HEIGHT; y++) {
        for (int x = 0; x < CANVAS_WIDTH; x++) {
            guint32 drawn = canvas_read(x, y);

            for (int c = 0; c < 3; c++)
                g_assert_cmpint(ABS(exported[y][x][c] - (guint8)(drawn >> (24 - 8 * c))), <=, 1);
        }
    }
}

static void test_export_is_what_is_drawn(Canvas *canvas, gconstpointer api)
{
    g_autoptr(TofDepthFrame) frame = make_speckles();
    TofAutoRange range = {0};

    g_assert_true(tof_auto_range_follow(&range, frame, frame->depth));
    draw_image(frame, frame->depth, &(TofColourScale){TOF_PALETTE_DEPTH, range.low, range.high, 1});
    assert_export_matches_canvas(frame, "depth", NULL);

    draw_image(frame, frame->depth, &(TofColourScale){TOF_PALETTE_DEPTH, 1500, 4000, 1});
    assert_export_matches_canvas(frame, "depth", "1.5m:4m");

    draw_image(frame, frame->amplitude, &(TofColourScale){TOF_PALETTE_GREY, 0, 2048, 2});
    assert_export_matches_canvas(frame, "amplitude", NULL);
}

static void test_aspect(Canvas *canvas, gconstpointer api)
{
    g_autoptr(TofDepthFrame) tall = tof_test_frame_new(5, 10);
    g_autoptr(TofDepthFrame) wide = tof_test_frame_new(600, 100);

    draw_image(tall, tall->depth, &grey_metres);
    g_assert_cmphex(canvas_read(39, 40), ==, TRANSPARENT);
    g_assert_cmphex(canvas_read(40, 0), ==, BLACK);
    g_assert_cmphex(canvas_read(79, 79), ==, BLACK);
    g_assert_cmphex(canvas_read(80, 40), ==, TRANSPARENT);

    draw_image(wide, wide->depth, &grey_metres);
    g_assert_cmphex(canvas_read(60, 29), ==, TRANSPARENT);
    g_assert_cmphex(canvas_read(0, 30), ==, BLACK);
    g_assert_cmphex(canvas_read(119, 49), ==, BLACK);
    g_assert_cmphex(canvas_read(60, 50), ==, TRANSPARENT);

    /* Every other row was read, so each is twice as tall. */
    draw_zoomed(&(TofPicture){TOF_PICTURE_VALUES, 600, 100, wide->depth, wide->status},
                &grey_metres, 3, TOF_IMAGE_ZOOM_FIT);
    g_assert_cmphex(canvas_read(60, 19), ==, TRANSPARENT);
    g_assert_cmphex(canvas_read(60, 20), ==, BLACK);
}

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

    draw_picture(&(TofPicture){TOF_PICTURE_COLOURS, 6, 4, color}, NULL);
    assert_cells(
        (guint32[]){0x000011ff, 0x400011ff, 0x800011ff, 0x008011ff, 0x408011ff, 0x808011ff});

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

static void add(const char *name, void (*test)(Canvas *, gconstpointer))
{
    g_autofree char *gl = g_strconcat("/pixels/gl/", name, NULL);
    g_autofree char *gles = g_strconcat("/pixels/gles/", name, NULL);

    g_test_add(gl, Canvas, GUINT_TO_POINTER(EGL_OPENGL_API), canvas_open, test, canvas_close);
    g_test_add(gles, Canvas, GUINT_TO_POINTER(EGL_OPENGL_ES_API), canvas_open, test, canvas_close);
}

int main(int argc, char **argv)
{
    /* The same rasteriser everywhere, held to the oldest versions that are promised. */
    g_setenv("LIBGL_ALWAYS_SOFTWARE", "1", TRUE);
    g_setenv("MESA_GL_VERSION_OVERRIDE", "3.3", TRUE);
    g_setenv("MESA_GLES_VERSION_OVERRIDE", "3.0", TRUE);
    g_setenv("MESA_SHADER_CACHE_DISABLE", "true", TRUE);

    g_test_init(&argc, &argv, NULL);
    add("depth", test_depth);
    add("amplitude", test_amplitude);
    add("export-is-what-is-drawn", test_export_is_what_is_drawn);
    add("aspect", test_aspect);
    add("cloud-is-not-mirrored", test_cloud_is_not_mirrored);
    add("nearer-point-hides-farther", test_nearer_point_hides_farther);
    add("invalid-points-leave-only-the-grid", test_invalid_points_leave_only_the_grid);
    add("true-colour", test_true_colour);
    add("words", test_words);
    add("palettes", test_palettes);
    add("statuses", test_statuses);
    add("zoom", test_zoom);
    add("cloud-by-amplitude", test_cloud_by_amplitude);
    add("thinning-leaves-fewer-and-larger-points", test_thinning_leaves_fewer_and_larger_points);
    add("views-along-the-axes", test_views_along_the_axes);
    add("guides", test_guides);
    add("picking-finds-what-is-drawn", test_picking_finds_what_is_drawn);
    return g_test_run();
}
