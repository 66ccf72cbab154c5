#include "demosaic.h"

#include <string.h>

typedef struct {
    const guint16 *above, *here, *below;
} Rows;

typedef struct {
    guint16 red, green, blue;
} Color;

/* The mean of two and of four 12-bit samples, in 8 bits. The casts keep the vector lanes narrow. */
TOF_KERNEL_BODY guint16 mean2(guint16 a, guint16 b)
{
    return (guint16)(a + b) >> 5;
}

TOF_KERNEL_BODY guint16 mean4(guint16 a, guint16 b, guint16 c, guint16 d)
{
    return (guint16)(a + b + c + d) >> 6;
}

/* The two flags are constants in the inner loop, so only one case is left of the four. */
TOF_KERNEL_BODY Color interpolate(Rows rows, gsize left, gsize x, gsize right, gboolean odd_row,
                                  gboolean odd_column)
{
    const guint16 *above = rows.above, *here = rows.here, *below = rows.below;
    guint16 own = here[x] >> 4;
    guint16 beside = mean2(here[left], here[right]);
    guint16 upright = mean2(above[x], below[x]);
    guint16 cross = mean4(here[left], here[right], above[x], below[x]);
    guint16 corners = mean4(above[left], above[right], below[left], below[right]);

    if (odd_row)
        return odd_column ? (Color){corners, cross, own} : (Color){upright, own, beside};
    return odd_column ? (Color){beside, own, upright} : (Color){own, cross, corners};
}

TOF_KERNEL_BODY void store_two(guint8 *bytes, guint16 first, guint16 second)
{
    guint16 word = GUINT16_TO_LE((guint16)((first & 0xFF) | second << 8));

    memcpy(bytes, &word, sizeof word);
}

TOF_KERNEL_BODY void demosaic_border(Rows rows, gsize x, gsize width, gboolean odd_row, guint8 *out)
{
    Color color =
        interpolate(rows, x > 0 ? x - 1 : 1, x, x + 1 < width ? x + 1 : x - 1, odd_row, x % 2 != 0);

    store_two(out + 3 * x, color.red, color.green);
    out[3 * x + 2] = (guint8)color.blue;
}

/* Two pixels are three 16-bit words, which interleave in far fewer shuffles than six bytes do. */
TOF_KERNEL_BODY void demosaic_pairs(Rows rows, gsize count, gboolean odd_row, guint8 *out)
{
    TOF_NO_ALIASING
    for (gsize i = 0; i < count; i++) {
        gsize x = 2 * i + 1;
        Color a = interpolate(rows, x - 1, x, x + 1, odd_row, TRUE);
        Color b = interpolate(rows, x, x + 1, x + 2, odd_row, FALSE);

        store_two(out + 3 * x, a.red, a.green);
        store_two(out + 3 * x + 2, a.blue, b.red);
        store_two(out + 3 * x + 4, b.green, b.blue);
    }
}

TOF_KERNEL_BODY void demosaic_row(Rows rows, gsize width, gboolean odd_row, guint8 *out)
{
    const gsize n_pairs = (width - 2) / 2;

    demosaic_border(rows, 0, width, odd_row, out);
    demosaic_pairs(rows, n_pairs, odd_row, out);
    for (gsize x = 2 * n_pairs + 1; x < width; x++)
        demosaic_border(rows, x, width, odd_row, out);
}

TOF_KERNEL_BODY void demosaic(const TofDemosaicJob *job)
{
    const gsize width = job->width, height = job->height;

    for (gsize y = 0; y < height; y++) {
        const guint16 *here = job->mosaic + y * width;
        const Rows rows = {y > 0 ? here - width : here + width, here,
                           y + 1 < height ? here + width : here - width};

        if (y % 2)
            demosaic_row(rows, width, TRUE, job->color + 3 * y * width);
        else
            demosaic_row(rows, width, FALSE, job->color + 3 * y * width);
    }
}

TOF_DEFINE_KERNEL(tof_demosaic, TofDemosaicJob, demosaic)
