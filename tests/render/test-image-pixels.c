/* What the image renderer draws, read back from the framebuffer. */
#include <png.h>

#include "auto-range.h"
#include "canvas.h"
#include "export-file.h"
#include "false-colour.h"
#include "frames.h"
#include "image-renderer.h"
#include "image-zoom.h"
#include "support.h"

#define BLACK 0x000000ff
#define WHITE 0xffffffff
#define CLIPPED 0xff3366ff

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

static void test_true_colour(Canvas *canvas, gconstpointer api)
{
    static const guint8 color[2][3][3] = {
        {{0x00, 0x00, 0x11}, {0x40, 0x00, 0x11}, {0x80, 0x00, 0x11}},
        {{0x00, 0x80, 0x11}, {0x40, 0x80, 0x11}, {0x80, 0x80, 0x11}},
    };

    draw_picture(&(TofPicture){TOF_PICTURE_COLOURS, 3, 2, color}, NULL);
    assert_cells(
        (guint32[]){0x000011ff, 0x400011ff, 0x800011ff, 0x008011ff, 0x408011ff, 0x808011ff});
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

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    canvas_add_test("/image-pixels/depth", test_depth);
    canvas_add_test("/image-pixels/amplitude", test_amplitude);
    canvas_add_test("/image-pixels/words", test_words);
    canvas_add_test("/image-pixels/true-colour", test_true_colour);
    canvas_add_test("/image-pixels/palettes", test_palettes);
    canvas_add_test("/image-pixels/statuses", test_statuses);
    canvas_add_test("/image-pixels/zoom", test_zoom);
    canvas_add_test("/image-pixels/export-is-what-is-drawn", test_export_is_what_is_drawn);
    canvas_add_test("/image-pixels/aspect", test_aspect);
    return g_test_run();
}
