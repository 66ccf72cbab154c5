/* Every way of measuring, of reading the pixel field and of sending samples. */
#include "checks.h"

/* At 200 us the wall's amplitudes run from 700 to 1840 LSB. */
#define WALL "epc660,distance=1000,noise=off"

/* Rounding to whole LSB turns the phase by up to 0.71 / amplitude, and a radian is 1988 mm. */
#define ROUNDING_MM 2

static TofRig *wall_with(const char *assignments)
{
    g_autofree char *all = g_strconcat("integration_time=200 ", assignments, NULL);
    TofRig *rig = tof_rig_new(WALL);

    g_test_message("%s", assignments);
    tof_rig_set(rig, all);
    return rig;
}

static char *list_planes(const TofRawFrame *frame)
{
    GString *names = g_string_new(NULL);

    for (guint i = 0; i < frame->n_planes; i++)
        g_string_append_printf(names, "%s%s", i ? " " : "", frame->planes[i].name);
    return g_string_free(names, FALSE);
}

/* Sections 15.5, 11.4.1 and 11.4.2, and table 26. */
static void test_registers(void)
{
    static const char *const cases[][2] = {
        {"mode=2dcs", "20 w 92 14\n"},
        {"mode=dual_phase", "20 w 22 34\n20 w 25 3e\n20 w 94 80\n"},
        {"mode=4dcs", "20 w 22 30\n20 w 25 35\n20 w 92 34\n20 w 94 00\n"},
        {"mode=rolling", ""},
        {"mode=hdr integration_time_2=100", "20 w 92 3c\n20 w 94 80\n20 w 9e 12 bf\n"},
        {"mode=hdr_2dcs", "20 w 92 1c\n"},
        {"mode=grayscale_hdr", "20 w 92 cc\n"},
        {"grayscale_light=dc", "20 w 3c 16\n"},
        {"grayscale_light=modulated", "20 w 3c 06\n"},
        {"mode=grayscale grayscale_light=ambient", "20 w 3c 26\n20 w 92 c4\n20 w 94 00\n"},
    };
    g_autoptr(TofRig) rig = tof_rig_new(WALL);

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_assert_true(tof_rig_try(rig, cases[i][0], TRUE, NULL));
        tof_rig_assert_writes(rig, cases[i][1]);
    }
    tof_rig_set(rig, "0x92=0x14");
    g_assert_cmpfloat(tof_rig_get(rig, "mode"), ==, 1);
}

/* The two rows of a dual mode look half a pixel to either side of their ray. On this wall their
 * light differs by up to 1 %, which dual phase takes for phase (8.2.2). */
static void test_walls(void)
{
    static const struct {
        const char *assignments;
        guint width, height;
        double tolerance;
    } cases[] = {
        {"mode=4dcs", 320, 240, ROUNDING_MM},
        {"mode=2dcs", 320, 240, ROUNDING_MM},
        {"mode=rolling", 320, 240, ROUNDING_MM},
        {"mode=enhanced_rolling integration_time_3=20", 320, 240, ROUNDING_MM},
        {"mode=dual_phase", 320, 120, 8},
        {"mode=dual_phase_2dcs row_reduction=quarter", 320, 30, 8},
        {"mode=hdr", 320, 120, 3.5},
        {"mode=hdr_2dcs row_reduction=half ambient_time=50", 320, 60, 3.5},
        {"shutter_mode=single_shot", 320, 240, ROUNDING_MM},
        {"shutter_mode=single_shot mode=rolling ambient_time=50", 320, 240, ROUNDING_MM},
        {"mode=dual_phase ambient_time=50", 320, 120, 8},
        {"external_modulation_clock=on modulation_frequency=20", 320, 240, ROUNDING_MM},
        {"column_reduction=half row_reduction=eighth", 160, 30, ROUNDING_MM},
        {"binning=horizontal integration_time=100", 160, 240, ROUNDING_MM},
        {"binning=vertical row_reduction=quarter integration_time=100", 320, 60, ROUNDING_MM},
        {"binning=both integration_time=50", 160, 120, ROUNDING_MM},
        {"roi=epc635", 160, 60, ROUNDING_MM},
        {"roi=epc635_top", 160, 60, ROUNDING_MM},
        {"roi_top_left_x=204 roi_top_left_y=26 binning=both integration_time=50", 60, 100,
         ROUNDING_MM},
        {"roi_bottom_right_x=43 roi_bottom_right_y=45 top_half_only=on", 40, 40, ROUNDING_MM},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TofRig) rig = wall_with(cases[i].assignments);

        tof_rig_run(rig, 1);

        g_autoptr(TofDepthFrame) frame = tof_rig_measure(rig);

        g_assert_cmpuint(frame->width, ==, cases[i].width);
        g_assert_cmpuint(frame->height, ==, cases[i].height);
        g_assert_cmpfloat(tof_rig_get(rig, "image_height"), ==, cases[i].height);
        g_assert_true(rig->camera->driver->check_frame(frame->raw, NULL));
        assert_wall(frame, 1000, cases[i].tolerance);
    }
}

/* Half a pixel of error in the lens would tilt these means apart by over a millimetre. */
static void test_lens_follows_binning(void)
{
    static const char *const cases[] = {"binning=both integration_time=50", "mode=dual_phase",
                                        "column_reduction=half row_reduction=half"};

    for (gsize n = 0; n < G_N_ELEMENTS(cases); n++) {
        g_autoptr(TofRig) rig = wall_with(cases[n]);
        g_autoptr(TofDepthFrame) frame = tof_rig_measure(rig);
        double left = 0, right = 0;

        for (gsize row = 0; row < frame->height; row++) {
            left += frame->depth[row * frame->width] / frame->height;
            right += frame->depth[(row + 1) * frame->width - 1] / frame->height;
        }
        g_assert_cmpfloat_with_epsilon(left, 1000, 0.4);
        g_assert_cmpfloat_with_epsilon(right, 1000, 0.4);
        g_assert_cmpfloat(frame->raw->lens.cy, ==, n < 2 ? 59.5 : 59.75);
    }
}

static void test_rows_between_the_halves(void)
{
    g_autoptr(TofRig) rig = wall_with("roi_bottom_right_y=45 row_reduction=half "
                                      "host.min_amplitude=0 rate_quality=on");
    g_autoptr(TofDepthFrame) frame = tof_rig_measure(rig);

    g_assert_cmpuint(frame->height, ==, 120);
    g_assert_cmpfloat(tof_rig_get(rig, "typical_amplitude"), >, 440);
    for (gsize i = 0; i < tof_depth_frame_count_pixels(frame); i++) {
        if (i / 320 >= 20 && i / 320 < 100)
            g_assert_true(frame->status[i] == TOF_PIXEL_NO_RETURN && isnan(frame->depth[i]));
        else
            g_assert_cmpfloat_with_epsilon(frame->depth[i], 1000, ROUNDING_MM);
    }
}

static void test_formats(void)
{
    static const char *const formats[] = {"12bit", "lsb_msb", "msb_lsb", "8bit"};
    static const char *const flags[] = {"saturation_pin=on", "saturation_in_split_data=on",
                                        "saturation_forces_maximum=on"};
    g_autoptr(TofRig) rig = tof_rig_new(WALL);

    tof_rig_set(rig, "row_reduction=eighth");
    for (guint i = 0; i < 4 * 2 * 3; i++) {
        guint format = i % 4, flag = i / 8;
        gboolean carries_flag = flag == 2 || (flag == 0 ? format == 0 : format == 1 || format == 2);
        g_autofree char *assignments = g_strdup_printf(
            "saturation_pin=off saturation_in_split_data=off saturation_forces_maximum=off %s "
            "tcmi_format=%s signed_data=%u integration_time=200",
            flags[flag], formats[format], i / 4 % 2);

        g_test_message("%s", assignments);
        tof_rig_set(rig, assignments);

        g_autoptr(TofDepthFrame) frame = tof_rig_measure(rig);

        assert_wall(frame, 1000, format == 3 ? 16 * ROUNDING_MM : ROUNDING_MM);
        tof_rig_set(rig, "integration_time=300");

        g_autoptr(TofDepthFrame) bright = tof_rig_measure(rig);

        g_assert_cmpint(bright->status[centre_of(bright)], ==,
                        carries_flag ? TOF_PIXEL_SATURATED : TOF_PIXEL_OVERFLOW);
    }
}

/* Tables 18 and 19, as predicted and as the twin runs. They print 1193 as 1119, which table 17's
 * formula does not give. */
static void test_frame_rates(void)
{
    static const struct {
        const char *assignments;
        int width, height, fps;
    } cases[] = {
        {"roi=full", 320, 240, 158},
        {"row_reduction=half", 320, 120, 314},
        {"row_reduction=quarter", 320, 60, 617},
        {"row_reduction=eighth", 320, 30, 1193},
        {"binning=horizontal", 160, 240, 314},
        {"binning=horizontal row_reduction=half", 160, 120, 617},
        {"binning=horizontal row_reduction=quarter", 160, 60, 1193},
        {"binning=horizontal row_reduction=eighth", 160, 30, 2235},
        {"binning=vertical", 320, 120, 314},
        {"binning=vertical row_reduction=quarter", 320, 60, 617},
        {"binning=vertical row_reduction=eighth", 320, 30, 1193},
        {"binning=both", 160, 120, 617},
        {"binning=both row_reduction=quarter", 160, 60, 1193},
        {"binning=both row_reduction=eighth", 160, 30, 2235},
        {"mode=dual_phase_2dcs", 320, 120, 158},
        {"mode=dual_phase_2dcs row_reduction=half", 320, 60, 314},
        {"mode=dual_phase_2dcs row_reduction=quarter", 320, 30, 617},
        {"roi=epc635", 160, 60, 617},
        {"roi=epc635 row_reduction=half", 160, 30, 1193},
        {"roi=epc635 binning=horizontal", 80, 60, 1193},
        {"roi=epc635 binning=horizontal row_reduction=half", 80, 30, 2235},
        {"roi=epc635 binning=vertical", 160, 30, 1193},
        {"roi=epc635 binning=both", 80, 30, 2235},
        {"roi=epc635 mode=dual_phase_2dcs", 160, 30, 617},
        {"mode=2dcs", 320, 240, 79},
        {"mode=grayscale", 320, 240, 158},
        {"hsync_stretch=on", 320, 240, 147},
        {"extended_abs=on", 320, 240, 156},
    };
    g_autoptr(TofRig) rig = tof_rig_new(WALL);

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("%s", cases[i].assignments);
        tof_rig_set(rig, "reset=1");
        tof_rig_set(rig, "mode=rolling integration_time=1 temperature_interval=off");
        tof_rig_set(rig, cases[i].assignments);
        g_ptr_array_set_size(rig->frames, 0);
        tof_rig_run(rig, 2);
        g_assert_true(tof_camera_stop(rig->camera, NULL));

        const TofRawFrame *first = rig->frames->pdata[0], *second = rig->frames->pdata[1];

        g_assert_cmpint(first->lens.width, ==, cases[i].width);
        g_assert_cmpint(first->lens.height, ==, cases[i].height);
        g_assert_cmpint((int)tof_rig_get(rig, "frame_rate"), ==, cases[i].fps);
        g_assert_cmpint(1000000000 / (second->device_ns - first->device_ns), ==, cases[i].fps);
    }
}

/* Each frame renews one DCS and keeps three, also across a pause for the temperatures. */
static void test_rolling(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("epc660,scene=wall");

    tof_rig_set(rig, "mode=rolling roi=epc635 temperature_interval=0.1");
    tof_rig_run(rig, 100);
    assert_traced(rig, "20 w a4 00\n20 w d3 60\n");
    for (guint i = 1; i < rig->frames->len; i++) {
        const TofRawFrame *last = rig->frames->pdata[i - 1], *frame = rig->frames->pdata[i];

        g_assert_cmpuint(frame->sequence, ==, i);
        for (guint dcs = 0; dcs < 4; dcs++) {
            gboolean renewed = memcmp(last->planes[dcs].samples, frame->planes[dcs].samples,
                                      tof_plane_count_bytes(&frame->planes[dcs])) != 0;

            g_assert_cmpint(renewed, ==, dcs == (i - 1) % 4);
        }
    }
}

/* Section 11.7 and table 30. Bit 2 of 0x92 is reserved, and so is kept. */
static void test_enhanced_rolling(void)
{
    g_autoptr(TofRig) rig = wall_with("mode=enhanced_rolling integration_time=12.5 "
                                      "integration_time_2=100 integration_time_3=1.6ms "
                                      "temperature_interval=off");
    g_autoptr(GString) expected = g_string_new(NULL);

    assert_traced(rig, "20 w 92 04\n");
    g_string_truncate(rig->trace, 0);
    tof_rig_run(rig, 1);
    for (guint dcs = 0; dcs < 4; dcs++)
        g_string_append_printf(expected,
                               "20 w 22 3%u\n%s20 w a4 01\n20 w a0 00 01 12 bf\n20 w a4 01\n"
                               "20 w a0 00 02 95 ff\n20 w a4 01\n",
                               dcs ? dcs : 4, dcs ? "20 w a0 00 01 02 57\n" : "");
    tof_rig_assert_writes(rig, expected->str);

    g_autofree char *planes = list_planes(rig->frames->pdata[0]);
    guint32 multiplier;

    g_assert_cmpstr(planes, ==,
                    "dcs0 dcs1 dcs2 dcs3 dcs0_t2 dcs1_t2 dcs2_t2 dcs3_t2 "
                    "dcs0_t3 dcs1_t3 dcs2_t3 dcs3_t3");
    g_assert_true(tof_camera_read_register(rig->camera, 0xA1, &multiplier, NULL));
    g_assert_cmpuint(multiplier, ==, 1);

    g_string_truncate(rig->trace, 0);
    g_assert_true(tof_camera_stop(rig->camera, NULL));
    tof_rig_assert_writes(rig, "20 w a4 00\n20 w 22 30\n20 w a0 00 01 02 57\n");
}

/* The middle saturates at 400 us, where the corners are still good. */
static void test_best_pixel_wins(void)
{
    static const char *const cases[] = {
        "mode=hdr integration_time=100 integration_time_2=400",
        "mode=hdr integration_time=400 integration_time_2=100",
        "mode=enhanced_rolling integration_time=1 integration_time_2=400 integration_time_3=100",
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TofRig) rig = wall_with(cases[i]);
        g_autoptr(TofDepthFrame) frame = tof_rig_measure(rig);

        g_assert_cmpfloat_with_epsilon(frame->amplitude[centre_of(frame)], 100 * 9.2, 2);
        g_assert_cmpfloat_with_epsilon(frame->amplitude[0], 400 * 3.5, 50);
    }
}

static void test_which_rows_have_length_1(void)
{
    g_autoptr(TofRig) rig = open_with_switch(WALL, "length_1_on_odd_rows", 1);

    tof_rig_set(rig, "mode=grayscale_hdr integration_time=10 integration_time_2=100");
    tof_rig_run(rig, 1);

    const TofRawFrame *frame = rig->frames->pdata[0];

    g_assert_cmpuint(tof_raw_frame_find_plane(frame, "gray")->samples[60 * 320 + 160], ==,
                     2048 + 936);
    g_assert_cmpuint(tof_raw_frame_find_plane(frame, "gray_t2")->samples[60 * 320 + 160], ==,
                     2048 + 94);
}

/* The wall gives 9.36 LSB/us of ambient light and an amplitude of 9.2 LSB/us, which by table 5 is
 * 2.4 times as much in gray, and twice that again without modulation. */
static void test_grayscale(void)
{
    static const struct {
        const char *assignments;
        double level;
    } cases[] = {
        {"mode=grayscale integration_time=20", 187},
        {"grayscale_light=modulated", 187 + 442},
        {"grayscale_light=dc", 187 + 883},
        {"mode=grayscale_hdr grayscale_light=ambient integration_time_2=100", 936},
        {"integration_time_2=400", 20 * 187},
    };
    g_autoptr(TofRig) rig = tof_rig_new(WALL);

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_assert_true(tof_rig_try(rig, cases[i].assignments, TRUE, NULL));

        g_autoptr(TofDepthFrame) frame = tof_rig_measure(rig);
        gsize centre = centre_of(frame);

        g_assert_cmpfloat_with_epsilon(frame->amplitude[centre], cases[i].level, 1.5);
        g_assert_true(frame->status[centre] == TOF_PIXEL_NO_RETURN && isnan(frame->depth[centre]));
        g_assert_cmpint(rig->camera->light_on, ==, i == 1 || i == 2);
        g_assert_cmpint(tof_virtual_bridge_inspect(rig->camera->bridge).light_on, ==,
                        rig->camera->light_on);
    }
}

static void test_single_shot(void)
{
    g_autoptr(TofRig) rig =
        wall_with("shutter_mode=single_shot shot_interval=5s temperature_interval=off");

    g_string_truncate(rig->trace, 0);
    tof_rig_run(rig, 2);
    tof_rig_assert_writes(rig, "20 w a4 01\n20 w a4 01\n");
    g_assert_false(tof_virtual_bridge_inspect(rig->camera->bridge).light_on);

    const TofRawFrame *first = rig->frames->pdata[0], *second = rig->frames->pdata[1];

    g_assert_cmpint(second->device_ns - first->device_ns, ==, 5000000000);
    g_assert_cmpfloat(tof_rig_get(rig, "frame_rate"), ==, 0.2);
}

/* The twin has no epc635 program, so this bridge stands in for it by dropping the bottom half. */
static const TofBridgeOps *plain_ops;

static gboolean read_top_half(TofBridge *bridge, gint64 deadline_ns, TofWireFrame *frame,
                              GError **error)
{
    static guint8 top[60][320];

    if (!plain_ops->read(bridge, deadline_ns, frame, error))
        return FALSE;
    if (frame->bytes) {
        for (gsize line = 0; line < G_N_ELEMENTS(top); line++)
            memcpy(top[line], frame->bytes + 2 * line * sizeof top[0], sizeof top[0]);
        frame->bytes = top[0];
        frame->size = sizeof top;
    }
    return TRUE;
}

/* Section 11.4.3 and table 27. */
static void test_epc635_program(void)
{
    static TofBridgeOps ops;
    g_autoptr(TofRig) rig = open_with_switch(WALL, "epc635_program", 1);

    plain_ops = rig->camera->bridge->ops;
    ops = *plain_ops;
    ops.read = read_top_half;
    tof_rig_set(rig, "roi=epc635_top integration_time=1 mode=rolling");
    assert_traced(rig, "20 w 96 00 54\n");
    assert_traced(rig, "20 w 98 00 f3\n");
    assert_traced(rig, "20 w 9a 42\n");
    g_assert_cmpint((int)tof_rig_get(rig, "frame_rate"), ==, 617);

    /* The twin still converts both halves, and so is slower than the driver expects. */
    tof_rig_set(rig, "integration_time=200");
    rig->camera->bridge->latency_ns = 2000000;
    rig->camera->bridge->ops = &ops;

    g_autoptr(TofDepthFrame) frame = tof_rig_measure(rig);

    assert_wall(frame, 1000, ROUNDING_MM);
    rig->camera->bridge->ops = plain_ops;
}

static void test_frames_from_files(void)
{
    static const struct {
        const char *name;
        double value;
        const char *words;
    } cases[] = {
        {"mode", 10, "its mode"},
        {"mode", 0.5, "its mode"},
        {"mode", 8, "no plane gray"},
        {"ambient_time", 5, "no plane ambient"},
        {"unread_rows", 121, "unread rows"},
        {"integration_time_2", 0, "no integration_time_2"},
    };
    g_autoptr(TofRig) rig = wall_with("mode=hdr");

    tof_rig_run(rig, 1);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        TofRawFrame frame = *(TofRawFrame *)rig->frames->pdata[0];
        g_autoptr(TofSettings) settings = tof_settings_merge(frame.settings, NULL);
        g_autoptr(GError) error = NULL;

        tof_settings_set(settings, cases[i].name, cases[i].value);
        frame.settings = settings;
        g_assert_false(rig->camera->driver->check_frame(&frame, &error));
        tof_assert_error(&error, TOF_ERROR_FORMAT, cases[i].words);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/epc660/modes/registers", test_registers);
    g_test_add_func("/epc660/modes/walls", test_walls);
    g_test_add_func("/epc660/modes/lens-follows-binning", test_lens_follows_binning);
    g_test_add_func("/epc660/modes/rows-between-the-halves", test_rows_between_the_halves);
    g_test_add_func("/epc660/modes/formats", test_formats);
    g_test_add_func("/epc660/modes/frame-rates", test_frame_rates);
    g_test_add_func("/epc660/modes/rolling", test_rolling);
    g_test_add_func("/epc660/modes/enhanced-rolling", test_enhanced_rolling);
    g_test_add_func("/epc660/modes/best-pixel-wins", test_best_pixel_wins);
    g_test_add_func("/epc660/modes/which-rows-have-length-1", test_which_rows_have_length_1);
    g_test_add_func("/epc660/modes/grayscale", test_grayscale);
    g_test_add_func("/epc660/modes/single-shot", test_single_shot);
    g_test_add_func("/epc660/modes/epc635-program", test_epc635_program);
    g_test_add_func("/epc660/modes/frames-from-files", test_frames_from_files);
    return g_test_run();
}
