#include "bridges/frame-fit.h"
#include "support.h"

static const TofVideoFormat offers[] = {
    {"YUY2", 640, 480, 16, 614400},  {"YUY2", 640, 120, 16, 153600},
    {"Y16", 320, 240, 16, 153600},   {"YUY2", 800, 961, 16, 1537600},
    {"GREY", 2560, 961, 8, 2460160}, {"RG10", 1280, 961, 16, 2460160},
    {"RG10", 640, 961, 16, 1230080},
};

static const TofWireFormat dcs = {640, 240}, window = {320, 60};

static gboolean choose(TofFrameFit *fit, TofFrameChoice choice, TofFraming framing,
                       TofWireFormat wire, GError **error)
{
    g_autoptr(GArray) formats = g_array_new(FALSE, FALSE, sizeof(TofVideoFormat));
    TofVideoPath path = {&(TofVideoPathOps){0}, formats};

    g_array_append_vals(formats, offers, G_N_ELEMENTS(offers));
    return tof_frame_fit_choose(fit, &path, &choice, framing, &wire, error);
}

static void assert_choice(TofFrameChoice choice, TofFraming framing, TofWireFormat wire,
                          const char *expected)
{
    TofFrameFit fit;

    g_assert_true(choose(&fit, choice, framing, wire, NULL));

    g_autofree char *name = tof_video_format_name(&fit.format);

    g_assert_cmpstr(name, ==, expected);
}

static void test_choices(void)
{
    const TofFrameChoice any = {0};

    assert_choice(any, TOF_FRAMING_EXACT, dcs, "Y16 320x240");
    assert_choice((TofFrameChoice){"yuy2"}, TOF_FRAMING_EXACT, dcs, "YUY2 640x120");
    assert_choice((TofFrameChoice){"", 640, 120}, TOF_FRAMING_EXACT, dcs, "YUY2 640x120");
    assert_choice((TofFrameChoice){.padding = TOF_PADDING_END}, TOF_FRAMING_EXACT, window,
                  "YUY2 640x120");
    assert_choice((TofFrameChoice){"YUY2", .padding = TOF_PADDING_LINES}, TOF_FRAMING_EXACT, dcs,
                  "YUY2 640x480");
    assert_choice((TofFrameChoice){"YUY2"}, TOF_FRAMING_RAW10, (TofWireFormat){1600, 961},
                  "YUY2 800x961");
    assert_choice(any, TOF_FRAMING_RAW10, (TofWireFormat){1600, 961}, "RG10 1280x961");
    assert_choice(any, TOF_FRAMING_RAW10, (TofWireFormat){800, 961}, "RG10 640x961");
    assert_choice((TofFrameChoice){"YUY2"}, TOF_FRAMING_STREAM, dcs, "YUY2 800x961");
}

static void test_misfits(void)
{
    g_autoptr(GError) error = NULL;
    TofFrameFit fit;

    g_assert_false(choose(&fit, (TofFrameChoice){0}, TOF_FRAMING_EXACT, window, &error));
    tof_assert_error(&error, TOF_ERROR_DEVICE,
                     "60 lines of 320 bytes (19200 bytes), but the video device offers YUY2 "
                     "640x480 (614400 bytes), YUY2 640x120");
    g_assert_false(choose(&fit, (TofFrameChoice){.padding = TOF_PADDING_END}, TOF_FRAMING_RAW10,
                          (TofWireFormat){3200, 961}, &error));
    tof_assert_error(&error, TOF_ERROR_DEVICE, "3075200 bytes, or 4920320 unpacked");
    g_assert_false(choose(&fit, (TofFrameChoice){"UYVY"}, TOF_FRAMING_STREAM, dcs, &error));
    tof_assert_error(&error, TOF_ERROR_DEVICE, "no frame of the description's format and size");
}

static void assert_trimmed(TofPadding padding, const char *bytes, const char *expected)
{
    const TofFrameFit fit = {{"GREY", 4, 3, 8, 12}, {3, 2}, padding};
    TofWireFrame frame = {(const guint8 *)bytes, strlen(bytes)};
    g_autoptr(GByteArray) buffer = g_byte_array_new();

    tof_frame_fit_trim(&fit, &frame, buffer);
    g_assert_cmpmem(frame.bytes, frame.size, expected, strlen(expected));
}

static void test_trimming(void)
{
    assert_trimmed(TOF_PADDING_END, "abcdef......", "abcdef");
    assert_trimmed(TOF_PADDING_END, "abcdef", "abcdef");
    assert_trimmed(TOF_PADDING_LINES, "abc.def.....", "abcdef");
    assert_trimmed(TOF_PADDING_LINES, "abc.def.", "abcdef");

    /* Cutting these to size would hide their damage from the driver. */
    assert_trimmed(TOF_PADDING_END, "abcdefgh", "abcdefgh");
    assert_trimmed(TOF_PADDING_LINES, "abc.def...", "abc.def...");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/frame-fit/choices", test_choices);
    g_test_add_func("/frame-fit/misfits", test_misfits);
    g_test_add_func("/frame-fit/trimming", test_trimming);
    return g_test_run();
}
