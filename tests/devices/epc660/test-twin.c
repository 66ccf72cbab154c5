/* The virtual epc660 on its own, driven by the datasheet's bytes with no driver. */
#include <math.h>
#include <string.h>

#include "virtual/virtual-bridge.h"

#define WRITE(bridge, ...)                                                                         \
    g_assert_true(tof_bridge_transact(                                                             \
        (bridge),                                                                                  \
        &(TofI2cTransaction){0x20, (guint8[]){__VA_ARGS__}, sizeof((guint8[]){__VA_ARGS__})},      \
        NULL))

static TofBridge *power_on(void)
{
    TofBridge *bridge =
        tof_virtual_bridge_new("epc660", &(TofVirtualOptions){TOF_SCENE_WALL, 1000}, NULL);

    g_assert_true(bridge->ops->start(bridge, &(TofWireFormat){640, 240}, NULL));
    return bridge;
}

/* Reads until the chip is silent, keeping the middle pixel of each frame's first line. */
static guint read_frames(TofBridge *bridge, int *samples, guint most)
{
    for (guint count = 0;; count++) {
        TofWireFrame frame;

        g_assert_true(bridge->ops->read(bridge, tof_bridge_now(bridge) + 100000000, &frame, NULL));
        if (!frame.bytes)
            return count;
        g_assert_cmpuint(count, <, most);
        g_assert_cmpuint(frame.size, ==, 153600);
        samples[count] = (frame.bytes[320] | frame.bytes[321] << 8) - 2048;
    }
}

/* Section 15.4, with formulas [2] and [5] worked here. */
static void test_datasheet_sequence(void)
{
    g_autoptr(TofBridge) bridge = power_on();
    int weak[4], strong[4];

    WRITE(bridge, 0x92, 0x34);
    WRITE(bridge, 0xA2, 0x03, 0x1F);
    WRITE(bridge, 0xA4, 0x01);
    g_assert_cmpuint(read_frames(bridge, weak, 4), ==, 4);
    WRITE(bridge, 0xA2, 0x1F, 0x3F);
    WRITE(bridge, 0xA4, 0x01);
    g_assert_cmpuint(read_frames(bridge, strong, 4), ==, 4);

    double phase = G_PI + atan2(strong[3] - strong[1], strong[2] - strong[0]);

    g_assert_cmpfloat_with_epsilon(299792458 / (4 * G_PI * 12e6) * phase, 1, 0.001);
    g_assert_cmpfloat_with_epsilon(hypot(strong[3] - strong[1], strong[2] - strong[0]) /
                                       hypot(weak[3] - weak[1], weak[2] - weak[0]),
                                   10, 0.05);
}

/* Section 13.5: a shadow register takes effect at the next frame, even within a measurement. */
static void test_shadow_registers(void)
{
    g_autoptr(TofBridge) bridge = power_on();
    int samples[4];

    WRITE(bridge, 0xA4, 0x01);
    WRITE(bridge, 0xA1, 0x02);
    g_assert_cmpuint(read_frames(bridge, samples, 4), ==, 4);
    g_assert_cmpfloat_with_epsilon((double)samples[2] / samples[0], -2, 0.01);
    g_assert_cmpint(samples[3], ==, -samples[1]);
}

/* Each script is a register and its value, again and again, with no waits. */
static void test_violations(void)
{
    static const struct {
        guint8 script[6];
        const char *words;
    } cases[] = {
        {{0x90, 0xE4}, "LED and LED2"},
        {{0x50, 0x01}, "reserved"},
        {{0x85, 0x21}, "reserved"},
        {{0x60, 0x00}, "read-only"},
        {{0xA4, 0x03, 0x85, 0x00}, "during acquisition"},
        {{0x11, 0xF0, 0x12, 0x22, 0x11, 0xF0}, "EEPROM is programmed"},
        {{0x7D, 0x00}, "PLL"},
        {{0x40, 0x00}, "while the sequencer runs"},
        {{0xA5, 0x00, 0xA4, 0x01}, "powered down"},
        {{0x91, 0x00, 0xA4, 0x01}, "halted"},
        {{0x97, 0x05, 0xA4, 0x01}, "ROI"},
        {{0x89, 0x07, 0xA4, 0x01}, "TCMI clock"},
        {{0xA3, 0xFE, 0xA4, 0x01}, "integration time"},
        {{0x73, 0x32, 0xA4, 0x01}, "delay"},
        {{0x92, 0x24, 0xA4, 0x01}, "reserved value"},
        {{0x94, 0x10, 0xA4, 0x01}, "lacks its reduction"},
        {{0x94, 0x91, 0xA4, 0x01}, "dual mode"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TofBridge) bridge = power_on();
        const guint8 *script = cases[i].script;

        for (gsize n = 0; n < sizeof cases[i].script && script[n]; n += 2) {
            g_assert_null(tof_virtual_bridge_inspect(bridge).violation);
            WRITE(bridge, script[n], script[n + 1]);
        }
        g_assert_nonnull(strstr(tof_virtual_bridge_inspect(bridge).violation, cases[i].words));
    }
}

/* Table 3: 340 us to copy the EEPROM. */
static void test_start_up(void)
{
    g_autoptr(TofBridge) bridge = power_on();

    g_assert_true(tof_bridge_transact(bridge, &(TofI2cTransaction){0x00, (guint8[]){6}, 1}, NULL));
    g_assert_false(tof_bridge_transact(bridge, &(TofI2cTransaction){0x20, (guint8[]){0}, 1}, NULL));
    bridge->ops->sleep_until(bridge, tof_bridge_now(bridge) + 340000);
    WRITE(bridge, 0x92, 0x14);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/epc660/twin/datasheet-sequence", test_datasheet_sequence);
    g_test_add_func("/epc660/twin/shadow-registers", test_shadow_registers);
    g_test_add_func("/epc660/twin/violations", test_violations);
    g_test_add_func("/epc660/twin/start-up", test_start_up);
    return g_test_run();
}
