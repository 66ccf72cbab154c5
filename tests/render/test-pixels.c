#include <png.h>

#include "auto-range.h"
#include "canvas.h"
#include "cloud-renderer.h"
#include "export-file.h"
#include "frames.h"
#include "image-renderer.h"
#include "support.h"

#define TRANSPARENT 0x00000000
#define BLACK 0x000000ff
#define WHITE 0xffffffff
#define CLIPPED 0xff3366ff
#define GRID 0x45474fff

/* Each metre of depth is a grey level of 0x33, in a frame that has no colour of its own. */
static const TofColourScale grey_metres = {TOF_PALETTE_GREY, 0, 5000, 1, .true_colour = TRUE};

static void draw_image(const TofDepthFrame *frame, const float *plane, const TofColourScale *scale)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(TofImageRenderer) renderer = tof_image_renderer_new(&error);

    g_assert_no_error(error);
    tof_image_renderer_draw(renderer, frame, plane, scale, CANVAS_WIDTH, CANVAS_HEIGHT);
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
    g_autoptr(TofImageRenderer) renderer = tof_image_renderer_new(NULL);
    g_autoptr(TofDepthFrame) tall = tof_test_frame_new(5, 10);
    g_autoptr(TofDepthFrame) wide = tof_test_frame_new(600, 100);

    tof_image_renderer_draw(renderer, tall, tall->depth, &grey_metres, CANVAS_WIDTH, CANVAS_HEIGHT);
    g_assert_cmphex(canvas_read(39, 40), ==, TRANSPARENT);
    g_assert_cmphex(canvas_read(40, 0), ==, BLACK);
    g_assert_cmphex(canvas_read(79, 79), ==, BLACK);
    g_assert_cmphex(canvas_read(80, 40), ==, TRANSPARENT);

    tof_image_renderer_draw(renderer, wide, wide->depth, &grey_metres, CANVAS_WIDTH, CANVAS_HEIGHT);
    g_assert_cmphex(canvas_read(60, 29), ==, TRANSPARENT);
    g_assert_cmphex(canvas_read(0, 30), ==, BLACK);
    g_assert_cmphex(canvas_read(119, 49), ==, BLACK);
    g_assert_cmphex(canvas_read(60, 50), ==, TRANSPARENT);

    /* Every other row was read, so each is twice as tall. */
    wide->raw->lens.fy /= 2;
    tof_image_renderer_draw(renderer, wide, wide->depth, &grey_metres, CANVAS_WIDTH, CANVAS_HEIGHT);
    g_assert_cmphex(canvas_read(60, 19), ==, TRANSPARENT);
    g_assert_cmphex(canvas_read(60, 20), ==, BLACK);
}

/* From 2 m before the point (0, 0, 3), with a focal length of 120 pixels. */
static void draw_cloud(const TofDepthFrame *frame, float yaw)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(TofCloudRenderer) renderer = tof_cloud_renderer_new(&error);
    TofOrbitCamera camera = {.pivot = {0, 0, 3}, .distance = 2, .yaw = yaw};

    g_assert_no_error(error);
    graphene_box_init(&camera.subject, &GRAPHENE_POINT3D_INIT(-1, -0.5f, 2),
                      &GRAPHENE_POINT3D_INIT(1, 0.5f, 4));
    tof_cloud_renderer_draw(renderer, frame, &camera, &grey_metres, CANVAS_WIDTH, CANVAS_HEIGHT);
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

    draw_image(frame, frame->depth, &grey_metres);
    assert_cells(
        (guint32[]){0x000011ff, 0x400011ff, 0x800011ff, 0x008011ff, 0x408011ff, 0x808011ff});
    draw_image(frame, frame->depth, &(TofColourScale){TOF_PALETTE_GREY, 0, 5000, 1});
    assert_cells((guint32[]){BLACK, 0x999999ff, BLACK, BLACK, BLACK, 0xccccccff});

    draw_cloud(frame, 0);
    g_assert_cmphex(canvas_read(90, 25), ==, 0x400011ff);
    g_assert_cmphex(canvas_read(20, 10), ==, 0x808011ff);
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
    return g_test_run();
}
