/* The JSON in which a recording describes its frames. */
#include <string.h>

#include "recording-format.h"
#include "support.h"

static void test_malformed_descriptions(void)
{
#define LENS(size, fx, model)                                                                      \
    "\"lens\":{\"width\":" size ",\"height\":2,\"fx\":" fx                                         \
    ",\"fy\":1,\"cx\":0,\"cy\":0,\"model\":" model ",\"distortion\":[]}}"
#define EMPTY "{\"camera\":{},\"host\":{},"
    static const char *const cases[][2] = {
        {"", "not a JSON object"},
        {"[1]", "not a JSON object"},
        {"{\"camera\":{\"a\":\"text\"},\"host\":{}}", "settings are malformed"},
        {EMPTY LENS("1000000", "1", "\"plumb_bob\""), "lens is malformed"},
        {EMPTY LENS("2", "0", "\"plumb_bob\""), "lens is malformed"},
        {EMPTY LENS("2", "1", "7"), "lens is malformed"},
    };
    g_autoptr(TofSettings) settings = tof_settings_new();
    g_autofree char *deep = g_strnfill(60000, '[');
    g_autoptr(GError) error = NULL;
    TofLens lens;

    g_assert_true(tof_recording_decode_settings(EMPTY LENS("2", "1", "\"plumb_bob\""), settings,
                                                settings, &lens, NULL));
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_assert_false(
            tof_recording_decode_settings(cases[i][0], settings, settings, &lens, &error));
        tof_assert_error(&error, TOF_ERROR_FORMAT, cases[i][1]);
    }
    g_assert_false(tof_recording_decode_settings(deep, settings, settings, &lens, NULL));
    g_assert_false(tof_recording_decode_frame("{\"sequence\":-1}", &(TofRawFrame){0}, NULL));
}

/* The format gives every lens at least five coefficients. */
static void test_lenses_keep_their_form(void)
{
    static const char *const expected[TOF_N_LENS_MODELS] = {
        "\"plumb_bob\",\"distortion\":[0.5,0.0,0.0,0.0,0.0]",
        "\"equidistant\",\"distortion\":[0.5,0.0,0.0,0.0,0.0]",
        "\"rational_polynomial\",\"distortion\":[0.5,0.0,0.0,0.0,0.0,0.0,0.0,0.0]",
    };
    g_autoptr(TofSettings) none = tof_settings_new();

    for (TofLensModel model = 0; model < TOF_N_LENS_MODELS; model++) {
        const TofRawFrame frame = {
            .settings = none, .host = none, .lens = {2, 2, 1, 1, 0, 0, model, {0.5}}};
        g_autofree char *json = tof_recording_encode_settings(&frame);
        TofLens lens;

        g_assert_nonnull(strstr(json, expected[model]));
        g_assert_true(tof_recording_decode_settings(json, none, none, &lens, NULL));
        g_assert_true(tof_lens_equal(&lens, &frame.lens));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/recording-format/malformed-descriptions", test_malformed_descriptions);
    g_test_add_func("/recording-format/lenses-keep-their-form", test_lenses_keep_their_form);
    return g_test_run();
}
