/* Frames from the virtual camera: their geometry, their settings and their losses. */
#include <math.h>
#include <string.h>

#include "support.h"
#include "tap.h"

#define N_PIXELS ((gsize)640 * 480)

static const TofRawFrame *nth_frame(const TofRig *rig, guint index)
{
    return rig->frames->pdata[index];
}

/* Words are whole millimetres, and a radial mode 0 makes its Z from three of them. */
static void check_wall(TofRig *rig, double distance_mm)
{
    for (guint format = 0; format < 6; format++) {
        g_autofree char *settings =
            g_strdup_printf("mode=%u depth_output=%u", format / 2, format % 2);

        tof_rig_set(rig, settings);

        g_autoptr(TofDepthFrame) frame = tof_rig_measure(rig);

        g_assert_cmpuint(frame->raw->n_planes, ==, 4 >> format / 2);
        g_assert_true((frame->amplitude_full_scale == 0) == (format >= 4));
        g_assert_true((frame->amplitude[N_PIXELS - 1] == 0) == (format >= 4));
        for (gsize i = 0; i < N_PIXELS; i++)
            g_assert_true(fabs(frame->depth[i] - distance_mm) <= (format == 1 ? 1.9 : 0.5));
    }
}

static void test_packed_wall(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("s110d,noise=off,distance=1500");

    check_wall(rig, 1500);
}

static guint16 unpacked[2560 * 961];
static guint unpacked_shift;

static void unpack(TofWireFrame *frame)
{
    for (gsize group = 0; group < frame->size / 5; group++) {
        const guint8 *bytes = frame->bytes + 5 * group;

        for (gsize k = 0; k < 4; k++)
            unpacked[4 * group + k] = (bytes[k] << 2 | (bytes[4] >> 2 * k & 3)) << unpacked_shift;
    }
    frame->bytes = (const guint8 *)unpacked;
    frame->size = frame->size / 5 * 8;
}

static void test_unpacked_wall(void)
{
    static const TofTap tap = {.on_frame = unpack};
    g_autoptr(TofRig) rig = tof_tap_open(&tap, NULL);

    unpacked_shift = 6;
    check_wall(rig, 1000);
    unpacked_shift = 0;
    tof_settings_set(rig->camera->bridge->switches, "sample_shift", 0);

    g_autoptr(TofDepthFrame) frame = tof_rig_measure(rig);

    g_assert_cmpfloat_with_epsilon(frame->depth[0], 1000, 0.5);
}

static void test_lens_block_agrees_with_mode_0(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("s110d,noise=off,tilt=10");
    g_autoptr(TofDepthFrame) own = tof_rig_measure(rig);

    tof_rig_set(rig, "mode=1");

    g_autoptr(TofDepthFrame) cast = tof_rig_measure(rig);

    for (gsize i = 0; i < 3 * N_PIXELS; i++)
        g_assert_true(fabsf(own->cloud[i] - cast->cloud[i]) < 0.0012);
    g_assert_true(own->cloud[0] < 0 && own->cloud[1] < 0);

    tof_settings_set(rig->camera->bridge->switches, "negate_y", 1);
    tof_rig_set(rig, "mode=0");

    g_autoptr(TofDepthFrame) flipped = tof_rig_measure(rig);

    g_assert_true(flipped->cloud[0] == own->cloud[0] && flipped->cloud[1] == -own->cloud[1]);
}

static void test_frame_rates(void)
{
    static const char *const settings[] = {"frame_rate=30", "frame_rate=15", "frame_rate=7.5"};
    g_autoptr(TofRig) rig = tof_rig_new("s110d,scene=wall");

    for (guint i = 0; i < G_N_ELEMENTS(settings); i++) {
        tof_rig_set(rig, settings[i]);
        g_ptr_array_set_size(rig->frames, 0);
        tof_rig_run(rig, 2);
        g_assert_cmpfloat_with_epsilon(
            1e9 / (double)(nth_frame(rig, 1)->device_ns - nth_frame(rig, 0)->device_ns),
            30.0 / (1 << i), 0.001);
    }
}

/* The picture itself shows which offset and which light each frame really had. */
static void test_frames_carry_their_own_settings(void)
{
    static const char *const steps[] = {
        "g_offset=10",  "illumination=off",        "illumination=on",
        "g_offset=-20", "depth_error_threshold=1", "g_offset=5 depth_error_threshold=0xFFFFFFFF"};
    g_autoptr(TofRig) rig = tof_rig_new("s110d,scene=wall,noise=off");

    tof_rig_run(rig, 3);
    g_assert_true(nth_frame(rig, 0)->settings == nth_frame(rig, 2)->settings);
    for (gsize i = 0; i < G_N_ELEMENTS(steps); i++) {
        tof_rig_set(rig, steps[i]);
        tof_rig_run(rig, 2);
    }
    g_assert_cmpfloat(tof_settings_get(nth_frame(rig, 3)->settings, "g_offset", NAN), ==, 0);
    g_assert_cmpfloat(tof_settings_get(nth_frame(rig, 4)->settings, "g_offset", NAN), ==, 10);

    for (guint i = 0; i < rig->frames->len; i++) {
        const TofSettings *settings = nth_frame(rig, i)->settings;
        gboolean has_depth = tof_settings_get(settings, "illumination", NAN) == 1 &&
                             tof_settings_get(settings, "depth_error_threshold", NAN) > 1;

        g_assert_cmpuint(nth_frame(rig, i)->sequence, ==, i);
        g_assert_cmpfloat(nth_frame(rig, i)->planes[2].samples[0], ==,
                          has_depth ? 1000 + tof_settings_get(settings, "g_offset", NAN) : 0);
    }
}

static void test_lost_and_short_frames(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("s110d,scene=wall,fault=lost:3:2,fault=short:5:3");

    tof_rig_run(rig, 3);
    g_assert_cmpuint(rig->camera->drops.bridge, ==, 2);
    g_assert_cmpuint(rig->camera->drops.decoder, ==, 3);
    g_assert_cmpuint(nth_frame(rig, 2)->sequence, ==, 7);
}

static void hide_losses(TofWireFrame *frame)
{
    frame->lost = 0;
}

/* Counts 65535, 0 and 1 are lost. */
static void test_counter_wraps(void)
{
    static const TofTap tap = {"seed=65531,fault=lost:4:3", .on_frame = hide_losses};
    g_autoptr(TofRig) rig = tof_tap_open(&tap, NULL);

    tof_rig_run(rig, 4);
    g_assert_cmpuint(rig->camera->drops.bridge, ==, 3);
    g_assert_cmpuint(nth_frame(rig, 2)->sequence, ==, 5);
}

static guint16 forged_count;

static void forge_count(TofWireFrame *frame)
{
    unpacked_shift = 6;
    unpack(frame);
    unpacked[6] = (forged_count & 0xFF) << 6;
    unpacked[7] = forged_count >> 8 << 6;
    forged_count += 2;
}

static void test_counter_of_unsent_frames(void)
{
    static const TofTap tap = {NULL, "counts_unsent_frames", 1, .on_frame = forge_count};
    g_autoptr(TofRig) rig = tof_tap_open(&tap, NULL);

    tof_rig_set(rig, "mode=2 frame_rate=15");
    tof_rig_run(rig, 2);
    forged_count += 4;
    tof_rig_run(rig, 1);
    forged_count = 0; /* a reset, which is no loss */
    tof_rig_run(rig, 2);
    g_assert_cmpuint(rig->camera->drops.bridge, ==, 2);
}

static void test_overheating(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("s110d,scene=wall");
    TofCamera *camera = rig->camera;

    tof_rig_run(rig, 1);
    g_assert_cmpfloat_with_epsilon(camera->temperatures.readings[0].celsius, 27, 0.1);
    g_assert_cmpuint(camera->notices.length, ==, 0);
    tof_virtual_bridge_inject(camera->bridge, TOF_FAULT_OVERHEAT, (TofFault){0, 1});
    tof_rig_run(rig, 4);
    g_assert_cmpuint(camera->notices.length, ==, 1);
    g_assert_nonnull(strstr(g_queue_peek_head(&camera->notices), "sensor is at 85 °C"));
}

static void blank_line(TofWireFrame *frame)
{
    memset((guint8 *)frame->bytes, 0, 3200);
}

static void clear_health(TofWireFrame *frame)
{
    memset((guint8 *)frame->bytes + 100, 0, 5);
}

static void test_odd_embedded_lines(void)
{
    static const TofTap taps[] = {{.on_frame = blank_line}, {.on_frame = clear_health}};
    static const char *const words[] = {"embedded line is blank", "health flag"};

    for (gsize i = 0; i < G_N_ELEMENTS(taps); i++) {
        g_autoptr(TofRig) rig = tof_tap_open(&taps[i], NULL);

        tof_rig_run(rig, 3);
        g_assert_cmpfloat(tof_settings_get(nth_frame(rig, 2)->settings, "amp_max_limit", 0), ==,
                          65535);
        g_assert_cmpuint(nth_frame(rig, 2)->sequence, ==, 2);
        g_assert_cmpuint(rig->camera->notices.length, ==, 1);
        g_assert_nonnull(strstr(g_queue_peek_head(&rig->camera->notices), words[i]));
    }
}

static void test_streams_that_fail(void)
{
    static const struct {
        const char *source, *words;
        TofError code;
    } cases[] = {
        {"s110d,scene=wall,fault=lost:0:1000", "sends no frames", TOF_ERROR_DEVICE},
        {"s110d,scene=wall,fault=short:0:1000", "384400 bytes, but mode 2 has 768800",
         TOF_ERROR_DEVICE},
        {"s110d,scene=wall,fault=unplug:3", "unplugged", TOF_ERROR_GONE},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TofRig) rig = tof_rig_new(cases[i].source);
        g_autoptr(GError) error = NULL;

        tof_rig_set(rig, "mode=2");
        g_assert_true(tof_camera_start(rig->camera, NULL));
        g_assert_false(tof_camera_wait(rig->camera, 1000000000, &error) &&
                       tof_camera_wait(rig->camera, 1500000000, &error));
        tof_assert_error(&error, (int)cases[i].code, cases[i].words);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/s110d/stream/packed-wall", test_packed_wall);
    g_test_add_func("/s110d/stream/unpacked-wall", test_unpacked_wall);
    g_test_add_func("/s110d/stream/lens-block-agrees-with-mode-0",
                    test_lens_block_agrees_with_mode_0);
    g_test_add_func("/s110d/stream/frame-rates", test_frame_rates);
    g_test_add_func("/s110d/stream/frames-carry-their-own-settings",
                    test_frames_carry_their_own_settings);
    g_test_add_func("/s110d/stream/lost-and-short-frames", test_lost_and_short_frames);
    g_test_add_func("/s110d/stream/counter-wraps", test_counter_wraps);
    g_test_add_func("/s110d/stream/counter-of-unsent-frames", test_counter_of_unsent_frames);
    g_test_add_func("/s110d/stream/overheating", test_overheating);
    g_test_add_func("/s110d/stream/odd-embedded-lines", test_odd_embedded_lines);
    g_test_add_func("/s110d/stream/streams-that-fail", test_streams_that_fail);
    return g_test_run();
}
