/* This does without row-window.h, whose copying would make so light a kernel half as slow again. */
#include "median.h"

#include <string.h>

#include "raw-frame.h"

/* Floats from 0 up sort as their bits do, with NaN above infinity, and processors compare whole
 * numbers faster. */
typedef guint32 __attribute__((may_alias)) Bits;
#define INFINITY_BITS 0x7F800000u

/* A row and its padding, in whole cache lines. */
#define ROOM (TOF_MAX_PLANE_SIDE + TOF_POOL_ALIGNMENT)

typedef struct {
    Bits low, middle, high;
} Sorted;

/* Each pixel of a row with its two neighbours, sorted once for the three results that use them. */
typedef struct {
    Bits low[ROOM], middle[ROOM], high[ROOM];
} SortedRow;

typedef struct {
    _Alignas(TOF_POOL_ALIGNMENT) SortedRow sorted[2]; /* the last two, in turn */

    /* Bits that make a neighbour invalid where it belongs to another row, and otherwise none. */
    Bits left_edge[ROOM], right_edge[ROOM];

    Bits padded[ROOM]; /* the first or the last row, which has no other row on one side */
} Work;

TOF_KERNEL_BODY Bits lesser(Bits a, Bits b)
{
    return MIN(a, b);
}

TOF_KERNEL_BODY Bits greater(Bits a, Bits b)
{
    return MAX(a, b);
}

TOF_KERNEL_BODY Sorted sort(Bits a, Bits b, Bits c)
{
    Bits low = lesser(a, b), high = greater(a, b), rest = lesser(high, c);

    return (Sorted){lesser(low, rest), greater(low, rest), greater(high, c)};
}

TOF_KERNEL_BODY Bits valid_or(Bits value, Bits fallback)
{
    return value < INFINITY_BITS ? value : fallback;
}

/* Round an invalid pixel there is no middle, and the low and the high lose to any other row's. */
TOF_KERNEL_BODY Sorted sort_three(const Work *work, const Bits *row, gssize i)
{
    Bits centre = row[i];
    Sorted three = sort(valid_or(row[i - 1] | work->left_edge[i], centre), centre,
                        valid_or(row[i + 1] | work->right_edge[i], centre));

    return (Sorted){centre < INFINITY_BITS ? three.low : 0,
                    centre < INFINITY_BITS ? three.middle : centre, three.high};
}

/* The median is among the greatest low, the middle one of the middles and the least high. */
TOF_KERNEL_BODY Bits merge(Sorted above, Sorted here, Sorted below)
{
    Bits own = here.middle;
    Sorted middles = sort(valid_or(above.middle, own), own, valid_or(below.middle, own));
    Sorted candidates = sort(greater(greater(above.low, here.low), below.low),
                             lesser(lesser(above.high, here.high), below.high), middles.middle);

    return own < INFINITY_BITS ? candidates.middle : own;
}

TOF_KERNEL_BODY Sorted get(const SortedRow *row, gssize i)
{
    return (Sorted){row->low[i], row->middle[i], row->high[i]};
}

TOF_KERNEL_BODY void put(SortedRow *row, gssize i, Sorted three)
{
    row->low[i] = three.low;
    row->middle[i] = three.middle;
    row->high[i] = three.high;
}

/* The row, with something to read on either side of it. */
static const Bits *find_row(Work *work, const TofMedianJob *job, gsize row)
{
    const Bits *pixels = (const Bits *)job->input + row * job->width;

    if (row > 0 && row + 1 < job->height)
        return pixels;
    work->padded[0] = work->padded[job->width + 1] = 0;
    return memcpy(work->padded + 1, pixels, job->width * sizeof(Bits));
}

/* A row is read before the one above it is written, so the output may be the input. */
TOF_KERNEL_BODY void median_plane(const TofMedianJob *job)
{
    const gssize width = job->width, last = (gssize)job->height - 1;
    Bits *output = (Bits *)job->output;
    Work work;
    SortedRow *above = &work.sorted[0], *here = &work.sorted[1];

    g_assert(width > 0 && width <= TOF_MAX_PLANE_SIDE && last >= 0);
    for (gssize i = 0; i < width; i++)
        work.left_edge[i] = work.right_edge[i] = 0;
    work.left_edge[0] = work.right_edge[width - 1] = INFINITY_BITS;

    const Bits *pixels = find_row(&work, job, 0);

    TOF_NO_ALIASING
    for (gssize i = 0; i < width; i++) {
        put(here, i, sort_three(&work, pixels, i));
        put(above, i, get(here, i));
    }

    for (gssize row = 0; row < last; row++, output += width) {
        pixels = find_row(&work, job, row + 1);

        TOF_NO_ALIASING
        for (gssize i = 0; i < width; i++) {
            Sorted below = sort_three(&work, pixels, i);

            output[i] = merge(get(above, i), get(here, i), below);
            put(above, i, below);
        }
        above = here;
        here = &work.sorted[row % 2];
    }

    TOF_NO_ALIASING
    for (gssize i = 0; i < width; i++)
        output[i] = merge(get(above, i), get(here, i), get(here, i));
}

TOF_DEFINE_KERNEL(tof_filter_median, TofMedianJob, median_plane)
