#include <string.h>

#include "bridges/catalogue.h"
#include "support.h"

static TofDescription *parse(const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(TofYamlReader) reader = tof_yaml_reader_new("test.yaml", text, strlen(text));
    TofDescription *description = tof_description_read(reader, &error);

    g_assert_no_error(error);
    return description;
}

static void test_defaults(void)
{
    g_autoptr(TofDescription) chip =
        parse("{camera: EPC660, video: {type: uvc, usb: '04B4:00f9'}, control: {type: cp2112}}");
    g_autoptr(TofDescription) panasonic = tof_catalogue_open("fx3-gc1za-mcp2221a.yaml", NULL);
    g_autofree char *yaml = tof_description_to_yaml(chip);

    g_assert_cmpstr(yaml, ==,
                    "version: 1\n"
                    "camera: epc660\n"
                    "video:\n"
                    "  type: uvc\n"
                    "  usb: \"04b4:00f9\"\n"
                    "control:\n"
                    "  type: cp2112\n"
                    "  usb: \"10c4:ea90\"\n"
                    "  speed: 400 kHz\n"
                    "switches:\n"
                    "  needs_sequencer: 1\n");
    g_assert_cmpuint(panasonic->bus_hz, ==, 100000);
    g_assert_cmphex(panasonic->control.ids[0].vendor, ==, 0x04d8);
    g_assert_cmphex(panasonic->control.ids[0].product, ==, 0x00dd);
}

static void test_every_key(void)
{
    g_autoptr(TofDescription) first =
        parse("title: On the bench\n"
              "camera: epc660\n"
              "video: {type: uvc, usb: ['1234:0001', '1234:0002'], serial: 007, format: Y16,\n"
              "        size: 328 x 252, padding: lines}\n"
              "control: {type: mcp2221a, usb: '1234:0003', serial: A, speed: 0.25MHz}\n"
              "switches: {i2c_address: 0x22, modclk_mhz: 48500kHz, needs_sequencer: no}\n");
    g_autofree char *yaml = tof_description_to_yaml(first);
    g_autoptr(TofDescription) read = parse(yaml);

    g_assert_cmpstr(read->title, ==, "On the bench");
    g_assert_cmpuint(read->video.n_ids, ==, 2);
    g_assert_cmphex(read->video.ids[1].product, ==, 2);
    g_assert_cmpstr(read->video.serial, ==, "007");
    g_assert_cmpstr(read->frame.tag, ==, "Y16");
    g_assert_cmpuint(read->frame.width, ==, 328);
    g_assert_cmpuint(read->frame.height, ==, 252);
    g_assert_cmpint(read->frame.padding, ==, TOF_PADDING_LINES);
    g_assert_cmphex(read->control.ids[0].product, ==, 3);
    g_assert_cmpstr(read->control.serial, ==, "A");
    g_assert_cmpuint(read->bus_hz, ==, 250000);
    g_assert_cmpfloat(tof_settings_get(read->switches, "i2c_address", -1), ==, 0x22);
    g_assert_cmpfloat(tof_settings_get(read->switches, "modclk_mhz", -1), ==, 48.5);
    g_assert_cmpfloat(tof_settings_get(read->switches, "needs_sequencer", -1), ==, 0);
}

static void test_any_serial_survives(void)
{
    static const char *const serials[] = {"a\"b\\c", "#: [x", "two\nlines\t", " null ",
                                          "\u00e9\u2028\ufeff\x7f"};

    for (gsize i = 0; i < G_N_ELEMENTS(serials); i++) {
        g_autoptr(TofDescription) written = tof_catalogue_open("u300.yaml", NULL);

        written->video.serial = g_strdup(serials[i]);

        g_autofree char *yaml = tof_description_to_yaml(written);
        g_autoptr(TofDescription) read = parse(yaml);

        g_assert_cmpstr(read->video.serial, ==, serials[i]);
    }
}

static void test_examples_claim_nothing(void)
{
    static const char *const names[] = {"fx3-epc660-cp2112.yaml", "fx3-epc660-mcp2221a.yaml",
                                        "fx3-gc1za-cp2112.yaml",  "fx3-gc1za-mcp2221a.yaml",
                                        "fx3-s110d-cp2112.yaml",  "fx3-s110d-mcp2221a.yaml",
                                        "mipi-s110d.yaml"};
    g_autoptr(GPtrArray) warnings = g_ptr_array_new();
    g_autoptr(GPtrArray) catalogue = tof_catalogue_load(warnings);

    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(TofDescription) example = tof_catalogue_open(names[i], NULL);

        g_assert_nonnull(strstr(names[i], example->wiring->model));
    }
    g_assert_cmpuint(catalogue->len, ==, 1);
    g_assert_null(tof_catalogue_find(catalogue, &(TofUsbInfo){0x04b4, 0x00f9}));
    g_assert_nonnull(tof_catalogue_find(catalogue, &(TofUsbInfo){0x3674, 0x0101}));
    g_assert_nonnull(tof_catalogue_find(catalogue, &(TofUsbInfo){0x03a4, 0x8781}));

    /* The I200 family speaks another protocol. */
    g_assert_null(tof_catalogue_find(catalogue, &(TofUsbInfo){0x3674, 0x0200}));
}

int main(int argc, char **argv)
{
    g_setenv("XDG_CONFIG_HOME", "/nonexistent", TRUE);
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/description/defaults", test_defaults);
    g_test_add_func("/description/every-key", test_every_key);
    g_test_add_func("/description/any-serial-survives", test_any_serial_survives);
    g_test_add_func("/description/examples-claim-nothing", test_examples_claim_nothing);
    return g_test_run();
}
