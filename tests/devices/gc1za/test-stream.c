/* Frames on their way from the wire: their depth, their settings, and the count of those lost. */
#include "gc1za/gc1za-timeline.h"
#include "raw-bus.h"
#include "support.h"

#define CENTRE (120 * 320 + 160)

static const char *const buses[] = {"output_sel=14bit", "output_sel=16bit", "output_sel=36bit"};

static const TofRawFrame *nth(const TofRig *rig, guint index)
{
    return rig->frames->pdata[index];
}

/* Depth comes in whole millimetres, and in steps of two beyond 2500 mm (1.1.1). */
static void test_wall_is_at_its_distance(void)
{
    static const int walls[][2] = {{300, 1}, {1500, 1}, {6001, 2}};

    for (gsize n = 0; n < G_N_ELEMENTS(walls); n++) {
        g_autofree char *source = g_strdup_printf("gc1za,noise=off,distance=%d", walls[n][0]);
        g_autoptr(TofRig) rig = tof_rig_new(source);

        tof_rig_set(rig, "depth_range_far=8m");
        for (guint mode = 0; mode < 6; mode++) {
            tof_rig_set(rig, mode % 2 ? "depth_coordinate_trans=on" : "depth_coordinate_trans=off");
            tof_rig_set(rig, buses[mode / 2]);
            tof_rig_run(rig, 1);

            g_autoptr(TofDepthFrame) frame = tof_rig_measure(rig);

            g_assert_cmpfloat(tof_settings_get(frame->raw->settings, "depth_coordinate_trans", -1),
                              ==, mode % 2);
            for (gsize i = 0; i < tof_depth_frame_count_pixels(frame); i++)
                g_assert_cmpfloat_with_epsilon(frame->depth[i], walls[n][0], 0.52 * walls[n][1]);
        }
    }
}

/* The offset shows in the picture, so each frame proves which value exposed it: also the
 * half-written ones, and wherever in a frame the write begins. */
static void test_frames_carry_their_settings(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("gc1za,noise=off,distance=1000");
    TofBridge *bridge = rig->camera->bridge;
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    guint n_changes = 0;

    g_assert_true(tof_camera_start(rig->camera, NULL));
    for (int i = 0; i < 40; i++) {
        g_autofree char *assignment =
            g_strdup_printf("offset=%d", g_rand_int_range(random, -500, 1000));

        tof_virtual_bridge_inject(bridge, TOF_FAULT_NACK, (TofFault){i % 3, i % 7});
        tof_rig_set(rig, assignment);
        g_assert_true(tof_camera_wait(rig->camera, g_rand_int_range(random, 0, FRAME_NS), NULL));
    }
    g_assert_true(tof_camera_stop(rig->camera, NULL));

    for (guint i = 0; i < rig->frames->len; i++) {
        const TofRawFrame *frame = nth(rig, i);

        g_assert_cmpfloat(tof_settings_get(frame->settings, "offset", 0), ==,
                          frame->planes[0].samples[CENTRE] - 1000);
        g_assert_cmpint(frame->device_ns - nth(rig, 0)->device_ns, ==, i * FRAME_NS);
        n_changes += i > 0 && frame->settings != nth(rig, i - 1)->settings;
    }
    g_assert_cmpuint(n_changes, >=, 80);
}

/* With 4 ms of latency, a picture that arrives at 121.3 ms began between 96 and 100 ms. */
static void test_doubtful_frame_has_no_settings(void)
{
    const gint64 ms = 1000000, arrived = 100 * ms + FRAME_NS / 2;
    g_autoptr(TofRig) rig = tof_rig_new("gc1za,scene=wall");

    rig->camera->bridge->latency_ns = 4 * ms;

    g_autoptr(TofGc1zaTimeline) timeline =
        tof_gc1za_timeline_new(&rig->camera->configuration, rig->camera->bridge);

    tof_gc1za_timeline_add(timeline, &(TofGc1zaCommand){0x22, 1, 97 * ms, 98 * ms});
    g_assert_null(tof_gc1za_timeline_attribute(timeline, arrived));
    g_assert_cmpint(tof_gc1za_timeline_get_wait(timeline, 125 * ms), ==, 0);
    g_assert_cmpint(tof_gc1za_timeline_get_wait(timeline, 138 * ms) / ms, ==, 5);
    g_assert_cmpfloat(
        tof_settings_get(tof_gc1za_timeline_attribute(timeline, arrived + FRAME_NS), "edge_del", 0),
        ==, 1);
}

/* Faults count pictures, of which a frame has two. */
static void test_counts_every_lost_frame(void)
{
    static const struct {
        TofFault fault;
        guint n_lost;
    } cases[] = {{{0, 1}, 1}, {{0, 2}, 1}, {{1, 1}, 1}, {{3, 1}, 1},
                 {{3, 2}, 2}, {{2, 2}, 1}, {{2, 7}, 4}};
    g_autoptr(TofRig) rig = tof_rig_new("gc1za,scene=wall");
    TofCamera *camera = rig->camera;

    for (guint n = 0; n < G_N_ELEMENTS(buses) * 2 * G_N_ELEMENTS(cases); n++) {
        gboolean cut = n % 2 != 0;
        guint i = n / 2 % G_N_ELEMENTS(cases), count = cases[i].n_lost;
        guint64 first = camera->next_sequence;

        camera->drops = (TofDrops){0};
        g_ptr_array_set_size(rig->frames, 0);
        tof_rig_set(rig, buses[n / 2 / G_N_ELEMENTS(cases)]);
        tof_virtual_bridge_inject(camera->bridge, cut ? TOF_FAULT_SHORT : TOF_FAULT_LOST,
                                  cases[i].fault);
        tof_rig_run(rig, 2);
        g_assert_true(tof_camera_stop(camera, NULL));
        g_assert_cmpuint(nth(rig, 1)->sequence - first, ==, 1 + count);
        g_assert_cmpuint(camera->drops.bridge, ==, cut ? 0 : count);
        g_assert_cmpuint(camera->drops.decoder, ==, cut ? count : 0);
    }
}

static void test_says_why_no_frames_come(void)
{
    static const char *const cases[][2] = {
        {"gc1za,scene=wall,fault=lost:0:1000", "no frames arrive"},
        {"gc1za,scene=wall,fault=short:0:1000", "make no whole frame"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TofRig) rig = tof_rig_new(cases[i][0]);
        g_autoptr(GError) error = NULL;

        g_assert_true(tof_camera_start(rig->camera, NULL));
        g_assert_false(tof_camera_wait(rig->camera, 60 * FRAME_NS, &error));
        tof_assert_error(&error, TOF_ERROR_DEVICE, cases[i][1]);
        g_assert_true(tof_camera_stop(rig->camera, NULL));
        g_assert_false(tof_virtual_bridge_inspect(rig->camera->bridge).light_on);
        g_assert_cmpuint(rig->frames->len, ==, 0);
    }
}

static void test_busy_camera_keeps_streaming(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("gc1za,scene=wall");

    tof_rig_run(rig, 1);
    tof_virtual_bridge_inject(rig->camera->bridge, TOF_FAULT_NACK, (TofFault){0, 40});
    tof_rig_run(rig, 30);
    g_assert_true(tof_camera_stop(rig->camera, NULL));
    g_assert_false(tof_virtual_bridge_inspect(rig->camera->bridge).light_on);
}

static void test_bridge_without_colour(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("gc1za,scene=wall,noise=off");

    tof_settings_set(rig->camera->bridge->switches, "color", 0);

    g_autoptr(TofDepthFrame) frame = tof_rig_measure(rig);

    g_assert_null(frame->color);
    g_assert_cmpfloat(frame->depth[CENTRE], ==, 1000);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/gc1za/stream/wall-is-at-its-distance", test_wall_is_at_its_distance);
    g_test_add_func("/gc1za/stream/frames-carry-their-settings", test_frames_carry_their_settings);
    g_test_add_func("/gc1za/stream/doubtful-frame-has-no-settings",
                    test_doubtful_frame_has_no_settings);
    g_test_add_func("/gc1za/stream/counts-every-lost-frame", test_counts_every_lost_frame);
    g_test_add_func("/gc1za/stream/says-why-no-frames-come", test_says_why_no_frames_come);
    g_test_add_func("/gc1za/stream/busy-camera-keeps-streaming", test_busy_camera_keeps_streaming);
    g_test_add_func("/gc1za/stream/bridge-without-colour", test_bridge_without_colour);
    return g_test_run();
}
