#include <string.h>

#include "configuration.h"
#include "support.h"

/* The first field is on line 7. */
static TofRegisterMap *parse(const char *bits, const char *fields, GError **error)
{
    g_autofree char *text = g_strdup_printf(
        "model: toy\ntitle: Toy\nregister_bits: %s\ngroups:\n- name: All\n  fields:\n%s", bits,
        fields);

    return tof_register_map_parse("toy.yaml", text, strlen(text), error);
}

static void test_fields_in_joined_registers(void)
{
    g_autoptr(TofRegisterMap) map =
        parse("8",
              "  - {name: offset, address: 0x10, registers: 2, bits: '13:2', signed: true,\n"
              "     scale: 0.5, unit: mm, default: -1mm, help: Shifts.}\n"
              "  - {Name: fast_mode, ADDRESS: 0x11, bits: 0, default: on, help: Hurries.}\n",
              NULL);
    const TofField *offset = tof_register_map_find(map, "OFFSET", NULL);
    const TofField *fast = tof_register_map_find(map, "fast_mode", NULL);
    TofConfiguration configuration;

    g_assert_cmpfloat(offset->min, ==, -1024);
    g_assert_cmpfloat(offset->max, ==, 1023.5);
    g_assert_cmpint(fast->type, ==, TOF_FIELD_SWITCH);
    g_assert_cmpstr(fast->label, ==, "Fast mode");
    g_assert_cmphex(tof_register_map_listed_mask(map, 0x10), ==, 0x3F);
    g_assert_cmphex(tof_register_map_listed_mask(map, 0x11), ==, 0xFD);

    tof_configuration_init(&configuration, map);
    g_assert_cmphex(configuration.registers[0x10], ==, 0x3F);
    g_assert_cmphex(configuration.registers[0x11], ==, 0xF9);
    g_assert_cmpfloat(tof_configuration_get(&configuration, offset), ==, -1);

    configuration.registers[0x10] |= 0x80;
    tof_configuration_put(&configuration, offset, 0x123 * 0.5);
    g_assert_cmphex(configuration.registers[0x10], ==, 0x84);
    g_assert_cmphex(configuration.registers[0x11], ==, 0x8D);
}

static void test_wide_registers(void)
{
    g_autoptr(TofRegisterMap) map =
        parse("32",
              "  - {name: high, address: 1, bits: '31:16', default: 3000, help: A.}\n"
              "  - {name: low, address: 1, bits: '15:0', default: 100, help: B.}\n"
              "  - {name: whole, address: 2, default: 0xFFFFFFFF, help: C.}\n",
              NULL);
    TofConfiguration configuration;

    tof_configuration_init(&configuration, map);
    g_assert_cmphex(configuration.registers[1], ==, 0x0BB80064);
    g_assert_cmpfloat(tof_configuration_get_named(&configuration, "whole"), ==, G_MAXUINT32);
}

static void test_values(void)
{
    g_autoptr(TofRegisterMap) map =
        parse("8",
              "  - {name: power, address: 0, min: 10, max: 200, step: 2, help: A.,\n"
              "     values: [{name: auto, value: 0}], hazard: burns, safe_up_to: 100}\n"
              "  - {name: bus, address: 1, help: B.,\n"
              "     values: [{name: wide, value: 0}, {name: narrow, value: 3, hazard: melts}]}\n",
              NULL);
    const TofField *power = tof_register_map_nth(map, 0), *bus = tof_register_map_nth(map, 1);
    g_autoptr(GError) error = NULL;
    double value;

    g_assert_true(tof_field_parse(power, "Auto", &value, NULL) && value == 0);
    g_assert_true(tof_field_check_value(power, 0, NULL) && tof_field_check_value(power, 200, NULL));
    g_assert_false(tof_field_check_value(power, 4, &error));
    tof_assert_error(&error, TOF_ERROR_REFUSED,
                     "power: 4 is out of range; it takes auto, 10 to 200");
    g_assert_false(tof_field_check_value(power, 11, &error));
    tof_assert_error(&error, TOF_ERROR_REFUSED, "in steps of 2");
    g_assert_null(tof_field_find_hazard(power, 100));
    g_assert_cmpstr(tof_field_find_hazard(power, 102), ==, "burns");

    g_assert_false(tof_field_check_value(bus, 2, &error));
    tof_assert_error(&error, TOF_ERROR_REFUSED, "it takes wide, narrow");
    g_assert_false(tof_field_parse(bus, "narow", &value, &error));
    tof_assert_error(&error, TOF_ERROR_USAGE, "did you mean narrow?");
    g_assert_cmpstr(tof_field_find_hazard(bus, 3), ==, "melts");
}

static void test_tunable(void)
{
    g_autoptr(TofRegisterMap) map =
        parse("8",
              "  - {name: time, address: 0, unit: us, help: A.,\n"
              "     tunable: {min: 2, max: 0.2ms, needs: {Automatic: no}}}\n"
              "  - {name: automatic, address: 1, bits: 0, tunable: {values: [on, off]}, help: B.}\n"
              "  - {name: other, address: 2, help: C.}\n",
              NULL);
    const TofTunable *range = tof_register_map_nth(map, 0)->tunable;
    const TofTunable *list = tof_register_map_nth(map, 1)->tunable;

    g_assert_true(range->min == 2 && range->max == 200 && range->values->len == 0);
    g_assert_cmpuint(range->needs->len, ==, 1);
    g_assert_cmpstr(range->needs->pdata[0], ==, "automatic=off");
    g_assert_true(list->min == 0 && list->max == 1 && list->values->len == 2);
    g_assert_null(tof_register_map_nth(map, 2)->tunable);
}

static void test_mistakes_name_their_line(void)
{
    static const char *const cases[][2] = {
        {"  - {name: a, adress: 1, help: A.}\n",
         "toy.yaml:7: unknown key \"adress\"; did you mean address?"},
        {"  - {name: a, address: 1}\n", "toy.yaml:7: \"help\" is missing"},
        {"  - {name: a, address: 256, help: A.}\n", "from 0 to 255"},
        {"  - {name: a, address: 1, bits: '8:0', help: A.}\n", "bits must be HIGH:LOW"},
        {"  - {name: a, address: 1, bits: '3:0', max: 16, help: A.}\n", "do not fit its 4 bits"},
        {"  - {name: a, address: 1, min: 5, default: 4, help: A.}\n", "a: 4 is out of range"},
        {"  - {name: a, address: 1, address: 2, help: A.}\n", "\"address\" is given twice"},
        {"  - {name: A b, address: 1, help: A.}\n", "lower case with underscores"},
        {"  - {name: host.a, min: 0, max: 1, help: A.}\n", "\"default\" is missing"},
        {"  - {name: a, address: 1, help: A.}\n  - {name: a, address: 2, help: A.}\n",
         "toy.yaml:8: a is defined twice"},
        {"  - {name: a, address: 1, help: A.}\n  - {name: b, address: 1, bits: 7, help: B.}\n",
         "toy.yaml:8: b overlaps another field at 0x01"},
        {"  - {name: a, address: 1, hazard: burns, safe_up_to: 9, help: A.,\n"
         "     tunable: {min: 1, max: 10}}\n",
         "toy.yaml:8: a: 10 is a hazard"},
        {"  - {name: a, address: 1, tunable: {min: 1, max: 256}, help: A.}\n", "out of range"},
        {"  - {name: a, address: 1, tunable: {values: [3]}, help: A.}\n", "no values for a search"},
        {"  - {name: a, address: 1, tunable: {min: 1, max: 2, needs: {b: 1}}, help: A.}\n",
         "unknown setting \"b\""},
        {"  - just text\n", "toy.yaml:7: expected \"key: value\" pairs"},
        {"  - {name: [\n", "toy.yaml:8: "},
        {"  - {name: a, address: 1, help: A.}\nversion: 2\n", "needs a newer Tofscope"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(parse("8", cases[i][0], &error));
        tof_assert_error(&error, TOF_ERROR_FORMAT, cases[i][1]);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/register-map/fields-in-joined-registers", test_fields_in_joined_registers);
    g_test_add_func("/register-map/wide-registers", test_wide_registers);
    g_test_add_func("/register-map/values", test_values);
    g_test_add_func("/register-map/tunable", test_tunable);
    g_test_add_func("/register-map/mistakes-name-their-line", test_mistakes_name_their_line);
    return g_test_run();
}
