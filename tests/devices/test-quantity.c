#include "quantity.h"
#include "suggest.h"
#include "support.h"

static void test_units(void)
{
    static const struct {
        const char *text, *unit;
        double value;
    } cases[] = {
        {"100us", "us", 100},   {"100 \u00b5s", "us", 100}, {"1.6ms", "us", 1600},
        {"250", "us", 250},     {"500ns", "us", 0.5},       {"1.5m", "mm", 1500},
        {"-12 cm", "mm", -120}, {"12MHz", "MHz", 12},       {"750khz", "MHz", 0.75},
        {"6e6Hz", "MHz", 6},    {" 0x29 ", "", 41},         {"30 lsb", "LSB", 30},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        double value;

        g_assert_true(tof_quantity_parse(cases[i].text, cases[i].unit, &value, NULL));
        g_assert_cmpfloat(value, ==, cases[i].value);
    }
}

static void test_mistakes(void)
{
    static const char *const bad[] = {"",    "us",  "fast", "12MHz", "1e999",
                                      "nan", "inf", "1 2",  "\xff"};
    g_autoptr(GError) error = NULL;
    double value = 7;

    for (gsize i = 0; i < G_N_ELEMENTS(bad); i++) {
        g_assert_false(tof_quantity_parse(bad[i], "us", &value, &error));
        tof_assert_error(&error, TOF_ERROR_USAGE, "is not a time, such as 100us");
    }
    g_assert_false(tof_quantity_parse("1,5m", "mm", &value, &error));
    tof_assert_error(&error, TOF_ERROR_USAGE, "the decimal mark is a point");
    g_assert_cmpfloat(value, ==, 7);
}

static void test_format(void)
{
    g_autofree char *third = tof_quantity_format(128.0 / 3, "us");
    g_autofree char *large = tof_quantity_format(4294967295.0, "");

    g_assert_cmpstr(third, ==, "42.6667 us");
    g_assert_cmpstr(large, ==, "4294967295");
}

static void test_suggestions(void)
{
    static const char *const names[] = {"integration_time", "integration_length_1", "mode", NULL};

    g_assert_cmpstr(tof_suggest("Intergation_Time", names), ==, "integration_time");
    g_assert_cmpstr(tof_suggest("mdoe", names), ==, "mode");
    g_assert_cmpstr(tof_suggest("length", names), ==, "integration_length_1");
    g_assert_null(tof_suggest("gain", names));
    g_assert_null(tof_suggest("", names));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/quantity/units", test_units);
    g_test_add_func("/quantity/mistakes", test_mistakes);
    g_test_add_func("/quantity/format", test_format);
    g_test_add_func("/quantity/suggestions", test_suggestions);
    return g_test_run();
}
