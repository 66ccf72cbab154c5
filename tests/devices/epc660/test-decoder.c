#include <math.h>

#include "epc660/epc660-decoder.h"
#include "epc660/epc660-geometry.h"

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
    const TofEpc660Encoding encoding = {TOF_EPC660_12_BIT, .saturation_mask = 0x1000};
    const TofEpc660Layout layout = {2, 2};
    guint16 *const planes[] = {samples, NULL};

    g_assert_true(tof_epc660_decode(wire, sizeof wire, &encoding, &layout, planes));
    g_assert_cmpmem(samples, sizeof samples, expected, sizeof expected);
    g_assert_false(tof_epc660_decode(wire, sizeof wire - 1, &encoding, &layout, planes));
}

/* Tables 14 to 16, and registers 0xCB and 0xCC. */
static void test_formats(void)
{
    static const struct {
        TofEpc660Encoding encoding;
        guint8 wire[8];
        guint16 expected[4];
    } cases[] = {
        {{TOF_EPC660_12_BIT, TRUE, 0x1000},
         {0x00, 0x00, 0xFF, 0x0F, 0xFF, 0x07, 0x00, 0x08},
         {2048, 2047, 4095, 0}},
        {{TOF_EPC660_12_BIT, FALSE, 0, TRUE},
         {0xFF, 0x0F, 0xFE, 0x0F, 0xFF, 0x07, 0x34, 0x12},
         {65400, 4094, 2047, 0x234}},
        {{TOF_EPC660_12_BIT, TRUE, 0, TRUE},
         {0xFF, 0x0F, 0xFE, 0x07, 0xFF, 0x07, 0x01, 0x00},
         {2047, 4094, 65400, 2049}},
        {{TOF_EPC660_MSB_LSB, FALSE, 0x8000},
         {0x0A, 0xBC, 0x8A, 0xBC, 0x00, 0x81, 0x08, 0x00},
         {0xABC, 65400, 0x081, 2048}},
        {{TOF_EPC660_LSB_MSB, TRUE, 0x8000},
         {0xBC, 0x0A, 0xBC, 0x8A, 0x81, 0x00, 0x00, 0x00},
         {0x2BC, 65400, 0x881, 2048}},
        {{TOF_EPC660_MSB_LSB, FALSE, 0x0001},
         {0x0A, 0xBC, 0x0A, 0xBD, 0x0F, 0xFE, 0x00, 0x00},
         {0xABC, 65400, 4095, 0}},
        {{TOF_EPC660_8_BIT}, {0x80, 0xAB, 0xFF, 0x00}, {0x808, 0xAB8, 4095, 0}},
        {{TOF_EPC660_8_BIT, TRUE, 0, TRUE}, {0x00, 0xFF, 0x7F, 0x80}, {0x808, 0x7F8, 65400, 0}},
    };
    const TofEpc660Layout layout = {2, 1};

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        gsize size = cases[i].encoding.packing == TOF_EPC660_8_BIT ? 4 : 8;
        guint16 samples[4];

        g_assert_true(tof_epc660_decode(cases[i].wire, size, &cases[i].encoding, &layout,
                                        (guint16 *const[]){samples, NULL}));
        g_assert_cmpmem(samples, sizeof samples, cases[i].expected, sizeof samples);
    }
}

/* Lines of one pixel, each holding its own number in the stream. */
static void test_layouts(void)
{
    static const guint8 wire[] = {1, 0, 2, 0, 3, 0, 4, 0, 5, 0, 6, 0, 7, 0, 8, 0};
    static const struct {
        TofEpc660Layout layout;
        guint16 even[10], odd[10];
    } cases[] = {
        {{1, 4}, {7, 5, 3, 1, 2, 4, 6, 8}},
        {{1, 4, .gap = 2}, {7, 5, 3, 1, 2048, 2048, 2, 4, 6, 8}},
        {{1, 4, .paired = TRUE}, {7, 3, 2, 6}, {5, 1, 4, 8}},
        {{1, 4, .gap = 1, .paired = TRUE}, {7, 3, 2048, 2, 6}, {5, 1, 2048, 4, 8}},
        {{1, 4, .top_only = TRUE}, {7, 5, 3, 1}},
        /* Section 11.4.3. */
        {{1, 8, .top_only = TRUE, .sends_top_only = TRUE}, {8, 7, 6, 5, 4, 3, 2, 1}},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        guint16 even[10] = {0}, odd[10] = {0};

        g_assert_true(tof_epc660_decode(wire, sizeof wire, &(TofEpc660Encoding){0},
                                        &cases[i].layout, (guint16 *const[]){even, odd}));
        g_assert_cmpmem(even, sizeof even, cases[i].even, sizeof even);
        g_assert_cmpmem(odd, sizeof odd, cases[i].odd, sizeof odd);
    }
}

/* Buffers are of exactly their size, so that the sanitizers see any step beyond them. */
static void decode_at_random(GRand *random)
{
    static const guint16 masks[] = {0, 0x0001, 0x1000, 0x8000};
    const TofEpc660Encoding encoding = {g_rand_int_range(random, 0, 4), g_rand_boolean(random),
                                        masks[g_rand_int_range(random, 0, 4)],
                                        g_rand_boolean(random)};
    const int halves = g_rand_int_range(random, 0, 3);
    const TofEpc660Layout layout = {g_rand_int_range(random, 1, 70),
                                    2 * g_rand_int_range(random, 1, 5),
                                    g_rand_int_range(random, 0, 3),
                                    g_rand_boolean(random),
                                    halves > 0,
                                    halves > 1};
    const gsize right_size = (gsize)layout.width * tof_epc660_count_lines(&layout) *
                             tof_epc660_bytes_per_pixel(encoding.packing);
    const gsize size = g_rand_boolean(random) ? right_size : (gsize)g_rand_int_range(random, 0, 99);
    const gsize n_samples = (gsize)layout.width * tof_epc660_count_rows(&layout);
    g_autofree guint8 *bytes = g_malloc(size);
    g_autofree guint16 *even = g_new0(guint16, n_samples);
    g_autofree guint16 *odd = g_new0(guint16, n_samples);

    for (gsize i = 0; i < size; i++)
        bytes[i] = g_rand_int(random);
    g_assert_cmpint(
        tof_epc660_decode(bytes, size, &encoding, &layout, (guint16 *const[]){even, odd}), ==,
        size == right_size);
    for (gsize i = 0; i < n_samples; i++)
        g_assert_true((even[i] <= 4095 || even[i] == 65400) && (odd[i] <= 4095 || odd[i] == 65400));
}

static void test_any_bytes(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(660);

    for (int i = 0; i < (g_test_thorough() ? 200000 : 3000); i++)
        decode_at_random(random);
}

/* The vendor's angles for its standard-field lens, at radii of 1 to 4 mm on the 20 um grid. */
static void test_lens(void)
{
    static const double degrees[] = {10.81, 21.62, 32.50, 43.55};
    const TofLens lens = tof_epc660_centred_lens(320, 240);

    for (int mm = 1; mm <= 4; mm++) {
        double ray[3];

        tof_lens_unproject(&lens, 159.5 + 40 * mm, 119.5 - 30 * mm, ray);
        g_assert_cmpfloat_with_epsilon(acos(ray[2]) * 180 / G_PI, degrees[mm - 1], 0.03);
        g_assert_true(ray[0] > 0 && ray[1] < 0);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/epc660/decoder/row-order", test_row_order);
    g_test_add_func("/epc660/decoder/bytes", test_bytes);
    g_test_add_func("/epc660/decoder/formats", test_formats);
    g_test_add_func("/epc660/decoder/layouts", test_layouts);
    g_test_add_func("/epc660/decoder/any-bytes", test_any_bytes);
    g_test_add_func("/epc660/decoder/lens", test_lens);
    return g_test_run();
}
