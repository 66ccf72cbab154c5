#include <math.h>

#include "epc660/epc660-decoder.h"
#include "epc660/epc660-frame.h"
#include "support.h"

/* Chapter 6, whose first active row is 6. */
static void test_row_order(void)
{
    static const guint lines[][2] = {{0, 125}, {1, 126}, {2, 124}, {3, 127}, {238, 6}, {239, 245}};

    for (gsize i = 0; i < G_N_ELEMENTS(lines); i++)
        g_assert_cmpuint(tof_epc660_row_of_line(lines[i][0], 240) + 6, ==, lines[i][1]);
}

static void test_bytes(void)
{
    static const guint8 wire[] = {
        0x23, 0x01, 0x00, 0x08, /* row 1 */
        0xFF, 0x0F, 0x56, 0x14, /* row 2; the second pixel has the saturation flag */
        0x00, 0x00, 0xBC, 0xEA, /* row 0; the second has noise on unwired lines */
        0x01, 0x00, 0x02, 0x00, /* row 3 */
    };
    static const guint16 expected[] = {0, 0xABC, 0x123, 2048, 4095, 65400, 1, 2};
    guint16 samples[8];
    TofPlane plane = {"dcs0", 2, 4, samples};

    g_assert_true(tof_epc660_decode(wire, sizeof wire, 0x1000, &plane));
    g_assert_cmpmem(samples, sizeof samples, expected, sizeof expected);
    g_assert_false(tof_epc660_decode(wire, sizeof wire - 1, 0x1000, &plane));
}

/* The vendor's angles for its standard-field lens, at radii of 1 to 4 mm on the 20 um grid. */
static void test_lens(void)
{
    static const double degrees[] = {10.81, 21.62, 32.50, 43.55};
    g_autoptr(TofPool) pool = tof_pool_new();
    g_autoptr(TofRawFrame) frame = tof_epc660_frame_new(pool, 320, 240);

    for (int mm = 1; mm <= 4; mm++) {
        double ray[3];

        tof_lens_unproject(&frame->lens, 159.5 + 40 * mm, 119.5 - 30 * mm, ray);
        g_assert_cmpfloat_with_epsilon(acos(ray[2]) * 180 / G_PI, degrees[mm - 1], 0.03);
        g_assert_true(ray[0] > 0 && ray[1] < 0);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/epc660/decoder/row-order", test_row_order);
    g_test_add_func("/epc660/decoder/bytes", test_bytes);
    g_test_add_func("/epc660/decoder/lens", test_lens);
    return g_test_run();
}
