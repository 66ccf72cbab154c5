/* The virtual S110D: what its registers do to its picture, and what it objects to. */
#include <math.h>
#include <string.h>

#include "rig.h"

#define N_PIXELS ((gsize)640 * 480)
#define CENTRE (240 * 640 + 320)

typedef struct {
    double fill, mean_mm, deviation_mm, centre_amplitude;
    int centre_status, corner_status;
} Figures;

/* The second frame is the first that a live setting is sure to have reached. */
static Figures measure(TofRig *rig, const char *settings)
{
    double count = 0, sum = 0, squares = 0;

    tof_rig_set(rig, settings);
    tof_rig_run(rig, 1);
    g_ptr_array_set_size(rig->frames, 0);

    g_autoptr(TofDepthFrame) frame = tof_rig_measure(rig);

    for (gsize i = 0; i < N_PIXELS; i++) {
        double depth = frame->status[i] == TOF_PIXEL_VALID ? frame->depth[i] : 0;

        count += depth > 0;
        sum += depth;
        squares += depth * depth;
    }

    double mean = sum / MAX(count, 1);

    return (Figures){count / N_PIXELS,
                     mean,
                     sqrt(squares / MAX(count, 1) - mean * mean),
                     frame->amplitude[CENTRE],
                     frame->status[CENTRE],
                     frame->status[0]};
}

/* 8.2.1 to 8.2.4. The wall's centre is bright and near, and its corners are dim and far. */
static void test_gates(void)
{
    static const struct {
        const char *on, *off;
        int centre, corner;
    } cases[] = {
        {"amp_min_limit=300", "amp_min_limit=0", TOF_PIXEL_VALID, TOF_PIXEL_LOW_AMPLITUDE},
        {"amp_max_limit=300", "amp_max_limit=65535", TOF_PIXEL_SATURATED, TOF_PIXEL_VALID},
        {"depth_min_limit=1001", "depth_min_limit=0", TOF_PIXEL_OUT_OF_RANGE, TOF_PIXEL_VALID},
        {"depth_max_limit=1000", "depth_max_limit=65535", TOF_PIXEL_VALID, TOF_PIXEL_OUT_OF_RANGE},
        {"scat_threshold=300", "scat_threshold=0", TOF_PIXEL_VALID, TOF_PIXEL_NO_RETURN},
        {"depth_error_threshold=7000", "0x30=0xFFFFFFFF", TOF_PIXEL_VALID, TOF_PIXEL_NO_RETURN},
        {"illumination=off", "illumination=on", TOF_PIXEL_NO_RETURN, TOF_PIXEL_NO_RETURN},
    };
    g_autoptr(TofRig) rig = tof_rig_new("s110d,scene=wall,noise=off");

    tof_rig_set(rig, "mode=1 depth_output=radial");
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        Figures figures = measure(rig, cases[i].on);

        g_assert_cmpint(figures.centre_status, ==, cases[i].centre);
        g_assert_cmpint(figures.corner_status, ==, cases[i].corner);
        tof_rig_set(rig, cases[i].off);
    }
}

/* 8.2.5 and 8.2.7. */
static void test_filters_lower_the_noise(void)
{
    static const char *const steps[] = {"temporal_mblur=32", "filter1=on", "filter2=on",
                                        "filter3=on", "filter3_ctrl=gaussian"};
    g_autoptr(TofRig) rig = tof_rig_new("s110d,scene=wall");
    Figures last = measure(rig, "filter1=off filter2=off temporal_mblur=0");

    for (gsize i = 0; i < G_N_ELEMENTS(steps); i++) {
        Figures figures = measure(rig, steps[i]);

        g_assert_cmpfloat(figures.deviation_mm, <, 0.85 * last.deviation_mm);
        g_assert_cmpfloat_with_epsilon(figures.mean_mm, 1000, 0.5);
        g_assert_cmpfloat(figures.fill, ==, 1);
        last = figures;
    }
}

static void test_exposure_and_aliasing(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("s110d,distance=2000,noise=off");
    double automatic = measure(rig, "mode=0").centre_amplitude;
    double fixed = measure(rig, "auto_exposure=off").centre_amplitude;

    g_assert_cmpfloat(automatic, >, 4 * fixed);
    g_assert_cmpfloat(measure(rig, "ir_output=intensity").centre_amplitude, >, 2 * fixed);

    /* 100 MHz alone repeats every 1499 mm. */
    measure(rig, "multi_freq_ctrl=single_frequency");

    g_autoptr(TofDepthFrame) frame = tof_rig_measure(rig);

    g_assert_cmpfloat(frame->depth[CENTRE], ==, 501);
}

static void test_room_and_flying_pixels(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("s110d,errors=on");
    double whole = measure(rig, "mode=1").fill;
    double cut = measure(rig, "flying_pixel_threshold=100").fill;

    g_assert_cmpfloat(whole, >, 0.995);
    g_assert_true(cut < whole - 0.005 && cut > 0.9);
    g_assert_cmpfloat(measure(rig, "remove_flying_pixel=off").fill, >, 0.995);
}

static void test_flaws_follow_the_seed(void)
{
    static const char *const sources[] = {"s110d,scene=wall,errors=on,seed=5",
                                          "s110d,scene=wall,errors=on,seed=5",
                                          "s110d,scene=wall,errors=on,seed=6"};
    double means[G_N_ELEMENTS(sources)];

    for (gsize i = 0; i < G_N_ELEMENTS(sources); i++) {
        g_autoptr(TofRig) rig = tof_rig_new(sources[i]);

        means[i] = measure(rig, "mode=2").mean_mm;
        g_assert_cmpfloat(fabs(means[i] - 1000), >, 15);
    }
    g_assert_true(means[0] == means[1] && means[0] != means[2]);
}

static gboolean send_raw(TofBridge *bridge, const guint8 packet[16])
{
    return tof_bridge_transact(bridge, &(TofI2cTransaction){0x70, packet, 16}, NULL);
}

/* 8.2.8, with the light going out behind the driver's back. */
static void test_interference_flags(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("s110d,scene=wall");

    tof_rig_set(rig, "mci_thresh=50");
    tof_rig_run(rig, 1);
    g_assert_true(send_raw(rig->camera->bridge, (guint8[16]){0xA1, 0xB0, 4, 0, 0x07}));
    tof_rig_run(rig, 2);
    g_assert_true(tof_camera_poll(rig->camera, NULL));
    g_assert_cmpfloat(tof_rig_get(rig, "mci_flag"), ==, 15);
    tof_rig_run(rig, 1);
    for (guint i = 0; i < 4; i++) {
        const TofRawFrame *frame = rig->frames->pdata[i];

        g_assert_cmpfloat(tof_settings_get(frame->settings, "mci_flag", NAN), ==, i == 2 ? 15 : 0);
    }
}

static void test_violations(void)
{
    static const struct {
        const char *words;
        gboolean cold;
        guint n_packets;
        guint8 packets[3][16];
    } cases[] = {
        {"before it had booted", TRUE, 1, {{0xA1, 0xB0, 4, 0, 0x0D}}},
        {"reserved bits", FALSE, 1, {{0xA1, 0xB0, 4, 0, 0x06, 0, 0x31}}},
        {"unlisted register", FALSE, 1, {{0xA1, 0xB0, 4, 0, 0x06, 0, 0x22, 0x11}}},
        {"wrong checksum", FALSE, 1, {{0xA1, 0xB0, 4, 0, 0x07, [10] = 1}}},
        {"in S3", FALSE, 2, {{0xA1, 0xB0, 4, 0, 0x0D, [12] = 3}, {0xA1, 0xB0, 4, 0, 0x07}}},
        {"had finished",
         FALSE,
         3,
         {{0xA1, 0xB0, 4, 0, 0x0D, [12] = 2},
          {0xA1, 0xB0, 4, 0, 0x0D, [12] = 1},
          {0xA1, 0xB0, 4, 0, 0x0D}}},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        const TofVirtualOptions options = {TOF_SCENE_WALL, 1000, .cold = cases[i].cold};
        g_autoptr(TofBridge) bridge = tof_virtual_bridge_new("s110d", &options, NULL);

        bridge->ops->sleep_until(bridge, tof_bridge_now(bridge) + 2000000);
        for (guint k = 0; k < cases[i].n_packets; k++) {
            g_assert_null(tof_virtual_bridge_inspect(bridge).violation);
            send_raw(bridge, cases[i].packets[k]);
        }
        g_assert_nonnull(strstr(tof_virtual_bridge_inspect(bridge).violation, cases[i].words));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/s110d/twin/gates", test_gates);
    g_test_add_func("/s110d/twin/filters-lower-the-noise", test_filters_lower_the_noise);
    g_test_add_func("/s110d/twin/exposure-and-aliasing", test_exposure_and_aliasing);
    g_test_add_func("/s110d/twin/room-and-flying-pixels", test_room_and_flying_pixels);
    g_test_add_func("/s110d/twin/flaws-follow-the-seed", test_flaws_follow_the_seed);
    g_test_add_func("/s110d/twin/interference-flags", test_interference_flags);
    g_test_add_func("/s110d/twin/violations", test_violations);
    return g_test_run();
}
