#include <stdlib.h>

#include "demosaic.h"

static void test_literal_mosaic(void)
{
    static const guint16 mosaic[] = {
        0x100, 0x200, 0x300, 0x400, /* R G R G */
        0x500, 0x600, 0x700, 0x800, /* G B G B */
        0x900, 0xA00, 0xB00, 0xFFF, /* R G R G */
    };
    static const guint8 expected[3][4][3] = {
        {{0x10, 0x38, 0x60}, {0x20, 0x20, 0x60}, {0x30, 0x50, 0x70}, {0x30, 0x40, 0x80}},
        {{0x50, 0x50, 0x60}, {0x60, 0x60, 0x60}, {0x70, 0x70, 0x70}, {0x70, 0x87, 0x80}},
        {{0x90, 0x78, 0x60}, {0xA0, 0xA0, 0x60}, {0xB0, 0x9F, 0x70}, {0xB0, 0xFF, 0x80}},
    };
    guint8 color[sizeof expected];

    tof_demosaic(tof_isa_best(), &(TofDemosaicJob){mosaic, 4, 3, color});
    g_assert_cmpmem(color, sizeof color, expected, sizeof expected);
}

static int mirror(int i, int size)
{
    return i < size ? abs(i) : 2 * size - 2 - i;
}

/* The pixel's own sample, or else the mean of the adjacent samples of that colour. */
static guint8 reference(const TofDemosaicJob *job, int x, int y, int channel)
{
    int width = (int)job->width, sum = 0, count = 0;

    if (x % 2 + y % 2 == channel)
        return job->mosaic[y * width + x] / 16;
    for (int i = 0; i < 9; i++) {
        int u = mirror(x + i % 3 - 1, width), v = mirror(y + i / 3 - 1, (int)job->height);

        if (u % 2 + v % 2 == channel) {
            sum += job->mosaic[v * width + u];
            count++;
        }
    }
    return count ? sum / count / 16 : 0;
}

static void test_matches_the_reference(void)
{
    static const int sizes[][2] = {{2, 2}, {3, 3}, {4, 2}, {67, 5}, {130, 4}, {640, 7}};
    g_autoptr(GRand) random = g_rand_new_with_seed(1);

    for (gsize n = 0; n < G_N_ELEMENTS(sizes); n++) {
        const int width = sizes[n][0], height = sizes[n][1];
        g_autofree guint16 *mosaic = g_new(guint16, width * height);

        for (int i = 0; i < width * height; i++)
            mosaic[i] = g_rand_boolean(random) ? 4095 : g_rand_int_range(random, 0, 4096);

        for (TofIsa isa = TOF_ISA_BASELINE; isa <= tof_isa_best(); isa++) {
            g_autofree guint8 *color = g_malloc0(3 * width * height);
            const TofDemosaicJob job = {mosaic, width, height, color};

            tof_demosaic(isa, &job);
            for (int i = 0; i < 3 * width * height; i++)
                g_assert_cmpint(color[i], ==, reference(&job, i / 3 % width, i / 3 / width, i % 3));
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/demosaic/literal-mosaic", test_literal_mosaic);
    g_test_add_func("/demosaic/matches-the-reference", test_matches_the_reference);
    return g_test_run();
}
