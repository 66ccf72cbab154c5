/* The virtual camera against the datasheet: its bus, its judgement and its pictures. */
#include <math.h>
#include <string.h>

#include "raw-bus.h"

#define CENTRE (120 * 320 + 160)

/* 2.3. */
static void test_serves_one_of_ten_commands_a_frame(void)
{
    g_autoptr(TofBridge) bridge = raw_bridge_new();

    for (guint8 value = 1; value <= 11; value++)
        g_assert_cmpint(raw_write(bridge, 0x22, value), ==, value <= 10);
    g_assert_cmpint(raw_read(bridge, 0x22), ==, -1);
    for (int value = 1; value <= 10; value++) {
        pass_frames(bridge, 1);
        g_assert_cmpint(raw_read(bridge, 0x22), ==, value);
    }
    g_assert_false(tof_bridge_transact(
        bridge, &(TofI2cTransaction){0x61, (guint8[]){0x07, 0x0F, 0xA0}, 3}, NULL));
    g_assert_false(
        tof_bridge_transact(bridge, &(TofI2cTransaction){0x62, (guint8[]){0x22, 0}, 2}, NULL));
}

static void test_reports_what_is_forbidden(void)
{
    static const struct {
        guint8 writes[2][2];
        const char *words;
    } cases[] = {
        {{{0x05, 0x0B}, {0x06, 0x00}}, "100 mm apart"},
        {{{0x05, 0x00}, {0x06, 0x63}}, "prohibited"},
        {{{0x15, 0x16}, {0x15, 0x07}}, "above the rated"},
        {{{0x40, 0x00}, {0x41, 0x09}}, "reserved"},
        {{{0x26, 0x01}, {0x28, 0x13}}, "20x15"},
        {{{0x08, 0xB8}, {0x07, 0x0B}}, "follow its high byte"},
        {{{0x22, 0x00}, {0x09, 0x02}}, "OutputSel"},
        {{{0x22, 0x00}, {0x20, 0x01}}, "unused"},
        {{{0x02, 0x04}, {0x22, 0x00}}, "STANDBY"},
        {{{0x02, 0x04}, {0x02, 0x03}}, "move"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TofBridge) bridge = raw_bridge_new();

        for (int k = 0; k < 2; k++)
            raw_write(bridge, cases[i].writes[k][0], cases[i].writes[k][1]);
        pass_frames(bridge, 2);

        const char *violation = tof_virtual_bridge_inspect(bridge).violation;

        g_assert_true(violation && strstr(violation, cases[i].words));
    }
}

static TofDepthFrame *measure_with(TofRig *rig, const char *assignments)
{
    g_assert_true(tof_camera_stop(rig->camera, NULL));
    tof_rig_set(rig, assignments);
    return tof_rig_measure(rig);
}

/* The settings add up from row to row. The colour samples are the green of a grey wall. */
static void test_registers_change_the_picture(void)
{
    enum {
        DEPTH,
        IR,
        GREEN
    };
    static const struct {
        const char *assignments;
        guint plane;
        int word;
    } cases[] = {
        {"offset=-30", DEPTH, 970},
        {"offset=0 gradient=6662", DEPTH, 2000},
        {"gradient=3331 far_limit=1001", DEPTH, 1000},
        {"far_limit=1000", DEPTH, 0x3FFF},
        {"output_sel=16bit", DEPTH, 0xFFFF},
        {"far_limit=auto depth_range_far=999", DEPTH, 0xFFFF},
        {"depth_range_far=3000 depth_range_near=1001", DEPTH, 0},
        {"out_of_depth_range=full_scale", DEPTH, 0xFFFF},
        {"out_of_depth_range=near", DEPTH, 1001},
        {"out_of_depth_range=zero depth_range_near=500 coring=3000", DEPTH, 0},
        {"coring=0 irae_target_val=1608", IR, 100},
        {"luminescence_strength_max=500", IR, 43},
        {"ae_select=rgb luminescence_strength=1000", IR, 87},
        {"ir_selection=with_background", IR, 97},
        {"ir_selection=without_background luminescence_strength=auto", IR, 43},
        {"luminescence_strength=5600", IR, 255},
        {"luminescence_strength=5600", DEPTH, 0},
        {"rgbae_target_val=2000", GREEN, 2000},
        {"ae_select=off rgb_exposure=80", GREEN, 3196},
        {"rgb_exposure=26", GREEN, 1065},
        {"rgb_g_gain=2", GREEN, 2130},
    };
    g_autoptr(TofRig) rig = tof_rig_new("gc1za,scene=wall,noise=off");

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TofDepthFrame) frame = measure_with(rig, cases[i].assignments);
        guint plane = cases[i].plane;

        g_test_message("%s", cases[i].assignments);
        g_assert_cmpfloat_with_epsilon(
            frame->raw->planes[plane].samples[plane == GREEN ? 240 * 640 + 321 : CENTRE],
            cases[i].word, plane == GREEN ? 2.5 : 0.5);
    }
}

/* On a wall that recedes to the right, metering the right edge overexposes the middle. */
static void test_exposure_follows_its_window(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("gc1za,tilt=20,distance=700,noise=off");
    g_autoptr(TofDepthFrame) whole = tof_rig_measure(rig);
    g_autoptr(TofDepthFrame) edge =
        measure_with(rig, "irae_str_x=19 irae_size_x=1 rgbae_str_x=19 rgbae_size_x=1");

    g_assert_cmpfloat_with_epsilon(edge->amplitude[120 * 320 + 312], 2800 / 16.0, 2);
    g_assert_cmpfloat(whole->amplitude[120 * 320 + 312], <, 100);
    g_assert_cmpint(edge->status[CENTRE], ==, TOF_PIXEL_SATURATED);
    g_assert_cmpint(tof_depth_frame_get_color(edge, 312, 120)[1], >,
                    tof_depth_frame_get_color(whole, 312, 120)[1] + 10);
}

static double measure_deviation(TofRig *rig, const char *assignments)
{
    g_autoptr(TofDepthFrame) frame = measure_with(rig, assignments);
    double sum = 0;

    for (int i = CENTRE - 100; i < CENTRE + 100; i++)
        sum += pow(frame->depth[i] - 1000, 2);
    return sqrt(sum / 200);
}

/* 1.1.1 promises a deviation under 26 mm at 1 m. */
static void test_noise(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("gc1za,scene=wall");
    double smooth = measure_deviation(rig, "smoothing_filter=on");
    double rough = measure_deviation(rig, "smoothing_filter=off");

    g_assert_true(smooth > 1 && rough > 1.5 * smooth && rough < 26);
    g_assert_cmpfloat(measure_deviation(rig, "depth_range_far=13m"), >, 3 * rough);
}

static guint64 count_valid(TofRig *rig, const char *assignments)
{
    g_autoptr(TofDepthFrame) frame = measure_with(rig, assignments);
    guint64 counts[TOF_N_PIXEL_STATUSES] = {0};

    tof_depth_frame_count_statuses(frame, counts);
    return counts[TOF_PIXEL_VALID];
}

static void test_edge_removal(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("gc1za");
    guint64 usual = count_valid(rig, "edge_del=0x60");

    g_assert_cmpuint(usual, >, 320 * 240 * 95 / 100);
    g_assert_cmpuint(count_valid(rig, "edge_del=0"), >, usual + 500);
    g_assert_cmpuint(count_valid(rig, "edge_del=240"), <, usual - 200);
}

static void test_uncalibrated_unit(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("gc1za,scene=wall,errors=on,noise=off");
    double error = measure_deviation(rig, "offset=0");

    g_assert_true(error > 50 && error < 125);
}

/* Ten minutes in RUN, with nobody reading the pictures. */
static guint count_heat_warnings(const char *assignments)
{
    g_autoptr(TofRig) rig = tof_rig_new("gc1za,scene=wall");

    rig->expects_violation = TRUE;
    g_assert_true(tof_rig_try(rig, assignments, TRUE, NULL));
    raw_write(rig->camera->bridge, 0x02, 0x03);
    for (int i = 0; i < 20; i++) {
        pass_frames(rig->camera->bridge, 705);
        g_assert_true(tof_camera_poll(rig->camera, NULL));
    }
    g_assert_cmpfloat(rig->camera->temperatures.readings[0].celsius, >, 50);
    return rig->camera->notices.length;
}

static void test_only_excess_emission_passes_60_degrees(void)
{
    g_assert_cmpuint(count_heat_warnings("ae_select=off luminescence_strength=5600"), ==, 0);
    g_assert_cmpuint(count_heat_warnings("ae_select=off luminescence_strength=8000"), ==, 1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/gc1za/twin/serves-one-of-ten-commands-a-frame",
                    test_serves_one_of_ten_commands_a_frame);
    g_test_add_func("/gc1za/twin/reports-what-is-forbidden", test_reports_what_is_forbidden);
    g_test_add_func("/gc1za/twin/registers-change-the-picture", test_registers_change_the_picture);
    g_test_add_func("/gc1za/twin/exposure-follows-its-window", test_exposure_follows_its_window);
    g_test_add_func("/gc1za/twin/noise", test_noise);
    g_test_add_func("/gc1za/twin/edge-removal", test_edge_removal);
    g_test_add_func("/gc1za/twin/uncalibrated-unit", test_uncalibrated_unit);
    g_test_add_func("/gc1za/twin/only-excess-emission-passes-60-degrees",
                    test_only_excess_emission_passes_60_degrees);
    return g_test_run();
}
