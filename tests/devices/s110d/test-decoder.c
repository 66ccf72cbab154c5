/* Wire bytes, the embedded line and the lens block, with no camera. */
#include <math.h>
#include <string.h>

#include "processor.h"
#include "s110d/s110d-embedded.h"
#include "s110d/s110d-frame.h"
#include "s110d/s110d-lens.h"
#include "support.h"

#define N_PIXELS ((gsize)640 * 480)

static TofRawFrame *decode(TofS110dLayout layout, const guint8 *bytes)
{
    g_autoptr(TofPool) pool = tof_pool_new();
    TofRawFrame *frame = tof_s110d_frame_decode(pool, &layout, bytes);

    frame->lens = tof_s110d_nominal_lens();
    frame->settings = tof_settings_new();
    tof_settings_set(frame->settings, "mode", layout.mode);
    return frame;
}

static void test_sizes(void)
{
    static const gsize sizes[][2] = {{3075200, 4920320}, {1537600, 2460160}, {768800, 1230080}};

    for (guint mode = 0; mode < 3; mode++) {
        g_assert_cmpuint(tof_s110d_frame_bytes(mode, TRUE), ==, sizes[mode][0]);
        g_assert_cmpuint(tof_s110d_frame_bytes(mode, FALSE), ==, sizes[mode][1]);
    }
}

/* 1234 and 345, at the start of line 1, of line 2 and at the frame's very end. */
static void test_packed_example(void)
{
    static const guint8 group[] = {0x34, 0x01, 0x16, 0x00, 0x52};
    g_autofree guint8 *bytes = g_malloc0(1537600);

    memcpy(bytes + 1600, group, 5);
    memcpy(bytes + 3200, group, 5);
    memcpy(bytes + 1537595, group, 5);

    g_autoptr(TofRawFrame) frame = decode((TofS110dLayout){1, TRUE}, bytes);

    for (gsize i = 0; i < N_PIXELS; i++) {
        gboolean is_set = i == 0 || i == 320 || i == N_PIXELS - 1;

        g_assert_cmpuint(frame->planes[0].samples[i], ==, is_set ? 1234 : 0);
        g_assert_cmpuint(frame->planes[1].samples[i], ==, is_set ? 345 : 0);
    }
}

/* X = -300, Y = 400, Z = 1200 and A = 345 at the start of picture row 1. */
static void test_unpacked_point(void)
{
    static const guint8 pixel[] = {0x00, 0x35, 0x80, 0x3F, 0x00, 0x24, 0x40, 0x00,
                                   0x00, 0x2C, 0x00, 0x01, 0x40, 0x16, 0x40, 0x00};
    g_autofree guint8 *bytes = g_malloc0(4920320);

    memcpy(bytes + 3 * 5120, pixel, sizeof pixel);

    g_autoptr(TofRawFrame) raw = decode((TofS110dLayout){0, FALSE, 6}, bytes);
    g_autoptr(TofProcessor) processor = tof_processor_new(&tof_s110d_driver);
    g_autoptr(TofDepthFrame) frame = tof_processor_run(processor, raw);

    g_assert_cmpfloat(frame->depth[640], ==, 1200);
    g_assert_cmpfloat(frame->distance[640], ==, 1300);
    g_assert_cmpfloat(frame->amplitude[640], ==, 345);
    g_assert_cmpfloat_with_epsilon(frame->cloud[3 * 640], -0.3, 1e-6);
    g_assert_cmpfloat_with_epsilon(frame->cloud[3 * 640 + 1], 0.4, 1e-6);
    g_assert_cmpfloat_with_epsilon(frame->cloud[3 * 640 + 2], 1.2, 1e-6);
    g_assert_true(isnan(frame->cloud[0]) && isnan(frame->distance[0]));

    tof_settings_set(raw->settings, "depth_output", 1);
    raw->planes[2].samples[640] = 1300;
    raw->planes[0].samples[1] = raw->planes[2].samples[1] = 500;
    raw->planes[2].samples[2] = (guint16)-7;

    g_autoptr(TofDepthFrame) radial = tof_processor_run(processor, raw);

    g_assert_cmpfloat(radial->depth[640], ==, 1200);
    g_assert_cmpfloat(radial->distance[640], ==, 1300);
    g_assert_cmpint(radial->status[1], ==, TOF_PIXEL_OUT_OF_RANGE);
    g_assert_cmpint(radial->status[2], ==, TOF_PIXEL_OUT_OF_RANGE);
}

static guint plain_sample(const TofS110dLayout *layout, const guint8 *bytes, gsize index)
{
    if (!layout->packed)
        return (bytes[2 * index] + 256 * bytes[2 * index + 1]) >> layout->shift;
    return 4 * bytes[index / 4 * 5 + index % 4] + (bytes[index / 4 * 5 + 4] >> 2 * (index % 4) & 3);
}

static void check_unpacking(const TofS110dLayout *layout, const guint8 *bytes, TofRawFrame *frame)
{
    TofS110dUnpackJob job = {*layout, bytes};
    const gsize n_words = frame->n_planes;

    for (TofIsa isa = TOF_ISA_BASELINE; isa <= tof_isa_best(); isa++) {
        for (gsize k = 0; k < n_words; k++)
            job.planes[k] = memset(frame->planes[k].samples, 0, 2 * N_PIXELS);
        tof_s110d_unpack(isa, &job);
        for (gsize word = 0; word < n_words * N_PIXELS; word++) {
            gsize first = 640 * n_words + 2 * word;
            guint expected = plain_sample(layout, bytes, first) % 256 +
                             plain_sample(layout, bytes, first + 1) % 256 * 256;

            if (job.planes[word % n_words][word / n_words] != expected)
                g_error("%s gets word %zu of mode %u wrong", tof_isa_name(isa), word, layout->mode);
        }
    }
}

/* Each buffer is exactly one frame long, so that a sanitizer sees any read beyond it. */
static void test_any_bytes(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(TofProcessor) processor = tof_processor_new(&tof_s110d_driver);

    for (guint round = 0; round < (g_test_thorough() ? 120 : 6); round++) {
        const TofS110dLayout layout = {round % 3, round % 2, round % 7};
        gsize size = tof_s110d_frame_bytes(layout.mode, layout.packed);
        g_autofree guint32 *numbers = g_malloc(size);
        const guint8 *bytes = (const guint8 *)numbers;

        for (gsize i = 0; i < size / 4; i++)
            numbers[i] = g_rand_int(random) * (i % 64 < 60);

        g_autoptr(TofRawFrame) raw = decode(layout, bytes);
        g_autoptr(TofSettings) mode = raw->settings;
        TofS110dEmbedded line = tof_s110d_embedded_read(&layout, bytes);
        TofLens lens;

        check_unpacking(&layout, bytes, raw);
        g_assert_false(tof_s110d_parse_lens(bytes, &lens, NULL));
        raw->settings = tof_s110d_embedded_get_settings(&line, mode);
        g_assert_true(tof_s110d_check_frame(raw, NULL));

        g_autoptr(TofDepthFrame) frame = tof_processor_run(processor, raw);

        for (gsize i = 0; i < N_PIXELS; i++)
            g_assert_true(frame->status[i] == TOF_PIXEL_VALID
                              ? frame->depth[i] > 0 && frame->distance[i] >= frame->depth[i]
                              : isnan(frame->depth[i]) && isnan(frame->cloud[3 * i]));
    }
}

/* Table 24. */
static void test_embedded_line(void)
{
    static const TofS110dEmbedded line =
        {
            {
                [6] = 0x34, 0x12, 0xA0, [17] = 0x80, 0x23,        0x40, 0x28,
                0xA0,       0x0F, 0x14, 0x00,        0xB8,        0x0B, 0x64,
                0x00,       0x02, 0x01, [35] = 0xF9, [38] = 0x2C, 0x01, 0xE8,
                0x03,       0x20, 0x30, [68] = 0x19, [73] = 0xE7, 0xFF,
            }};
    static const struct {
        const char *name;
        double value;
    } expected[] = {
        {"filter1", 0},
        {"filter2", 1},
        {"remove_flying_pixel", 0},
        {"filter3", 1},
        {"amp_max_limit", 4000},
        {"amp_min_limit", 20},
        {"depth_max_limit", 3000},
        {"depth_min_limit", 100},
        {"mci_thresh", 258},
        {"mci_flag", 9},
        {"scat_threshold", 300},
        {"flying_pixel_threshold", 1000},
        {"temporal_mblur", 32},
        {"multi_freq_ctrl", 48},
        {"data_format_sel", 9},
        {"g_offset", -25},
        {"depth_output", 1},
        {"ir_output", 0},
        {"frame_rate", 7.5},
    };
    g_autoptr(TofSettings) settings = tof_s110d_embedded_get_settings(&line, NULL);
    TofTemperatures temperatures = tof_s110d_embedded_get_temperatures(&line);

    g_assert_cmpuint(tof_settings_count(settings), ==, G_N_ELEMENTS(expected));
    for (gsize i = 0; i < G_N_ELEMENTS(expected); i++)
        g_assert_cmpfloat(tof_settings_get(settings, expected[i].name, NAN), ==, expected[i].value);
    g_assert_cmpuint(tof_s110d_embedded_get_frame_count(&line), ==, 0x1234);
    g_assert_cmpfloat(temperatures.readings[0].celsius, ==, 35.5);
    g_assert_cmpfloat(temperatures.readings[1].celsius, ==, 40.25);

    /* A frame must be able to say when any live setting of the camera changed. */
    const TofRegisterMap *map = tof_driver_get_map(&tof_s110d_driver);

    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);

        if (field->live && field->access == TOF_ACCESS_READ_WRITE && field->kind != TOF_FIELD_HOST)
            g_assert_true(tof_settings_has(settings, field->name));
    }
}

static void test_reasons(void)
{
    static const struct {
        guint mode;
        guint16 amplitude;
        TofPixelStatus status;
        const char *names[2]; /* each is set to 100 */
    } cases[] = {
        {1, 50, TOF_PIXEL_NO_RETURN},
        {1, 99, TOF_PIXEL_LOW_AMPLITUDE, {"amp_min_limit", "depth_max_limit"}},
        {1, 100, TOF_PIXEL_NO_RETURN, {"amp_min_limit", "amp_max_limit"}},
        {1, 101, TOF_PIXEL_SATURATED, {"amp_max_limit"}},
        {1, 100, TOF_PIXEL_OUT_OF_RANGE, {"amp_min_limit", "depth_min_limit"}},
        {1, 0, TOF_PIXEL_NO_RETURN, {"depth_max_limit"}},
        {1, 50, TOF_PIXEL_NO_RETURN, {"depth_max_limit", "scat_threshold"}},
        {1, 50, TOF_PIXEL_NO_RETURN, {"amp_min_limit", "ir_output"}},
        {0, 99, TOF_PIXEL_LOW_AMPLITUDE, {"amp_min_limit"}},
        {2, 0, TOF_PIXEL_OUT_OF_RANGE, {"depth_max_limit"}},
        {2, 0, TOF_PIXEL_NO_RETURN, {"depth_max_limit", "amp_min_limit"}},
    };
    g_autofree guint8 *bytes = g_malloc0(3075200);
    g_autoptr(TofProcessor) processor = tof_processor_new(&tof_s110d_driver);

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TofRawFrame) raw = decode((TofS110dLayout){cases[i].mode, TRUE}, bytes);

        raw->planes[raw->n_planes - 1].samples[0] = cases[i].amplitude;
        for (gsize k = 0; k < 2 && cases[i].names[k]; k++)
            tof_settings_set(raw->settings, cases[i].names[k], 100);

        g_autoptr(TofDepthFrame) frame = tof_processor_run(processor, raw);

        g_assert_cmpint(frame->status[0], ==, cases[i].status);
    }
}

static void test_frames_from_files_are_checked(void)
{
    g_autofree guint8 *bytes = g_malloc0(768800);
    g_autoptr(TofRawFrame) raw = decode((TofS110dLayout){2, TRUE}, bytes);
    g_autoptr(GError) error = NULL;

    tof_settings_set(raw->settings, "mode", 1);
    g_assert_false(tof_s110d_check_frame(raw, &error));
    tof_assert_error(&error, TOF_ERROR_FORMAT, "no plane a of 640x480");
    tof_settings_set(raw->settings, "mode", 3);
    g_assert_false(tof_s110d_check_frame(raw, &error));
    tof_assert_error(&error, TOF_ERROR_FORMAT, "its mode");
}

static void test_lens_block(void)
{
    /* fx 400, cx 320, fy 384 and cy 240; then k1 -1/8, k2 1/32, k3 1/128, p1 1/512, p2 1/2048. */
    guint8 block[162] = {
        [2] = 0xC8,  0x43,        [10] = 0xA0, 0x43,         [18] = 0xC0, 0x43,
        [22] = 0x70, 0x43,        [34] = 0x80, 0x3F,         [39] = 0xBE, [43] = 0x3D,
        [47] = 0x3C, [51] = 0x3B, [55] = 0x3A, [161] = 0xD9,
    };
    const TofLens expected = {640,
                              480,
                              400,
                              384,
                              320,
                              240,
                              TOF_LENS_PLUMB_BOB,
                              {-1.0 / 8, 1.0 / 32, 1.0 / 512, 1.0 / 2048, 1.0 / 128}};
    g_autoptr(GError) error = NULL;
    TofLens lens = tof_s110d_nominal_lens();

    g_assert_cmpfloat_with_epsilon(lens.fx, 320, 1e-9);
    g_assert_cmpfloat_with_epsilon(lens.fy, 355.81, 0.01);
    tof_s110d_parse_lens(block, &lens, &error);
    g_assert_no_error(error);
    g_assert_true(tof_lens_equal(&lens, &expected));

    block[160] = 1;
    g_assert_false(tof_s110d_parse_lens(block, &lens, &error));
    tof_assert_error(&error, TOF_ERROR_DEVICE, "check byte");
    for (int erased = 0; erased <= 0xFF; erased += 0xFF) {
        g_assert_false(tof_s110d_parse_lens(memset(block, erased, sizeof block), &lens, &error));
        tof_assert_error(&error, TOF_ERROR_DEVICE, "not those of a lens");
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/s110d/decoder/sizes", test_sizes);
    g_test_add_func("/s110d/decoder/packed-example", test_packed_example);
    g_test_add_func("/s110d/decoder/unpacked-point", test_unpacked_point);
    g_test_add_func("/s110d/decoder/any-bytes", test_any_bytes);
    g_test_add_func("/s110d/decoder/embedded-line", test_embedded_line);
    g_test_add_func("/s110d/decoder/reasons", test_reasons);
    g_test_add_func("/s110d/decoder/frames-from-files-are-checked",
                    test_frames_from_files_are_checked);
    g_test_add_func("/s110d/decoder/lens-block", test_lens_block);
    return g_test_run();
}
