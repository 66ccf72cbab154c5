#include "median.h"

#include "row-window.h"

/* Floats from 0 up sort as their bits do, with NaN above infinity, and processors compare whole
 * numbers faster. */
typedef guint32 __attribute__((may_alias)) Bits;
#define INFINITY_BITS 0x7F800000u

typedef struct {
    Bits low, middle, high;
} Sorted;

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

TOF_KERNEL_BODY Sorted sort_row(const Bits *at, Bits centre)
{
    return sort(valid_or(at[-1], centre), valid_or(at[0], centre), valid_or(at[1], centre));
}

/* With each row sorted, the median is among the greatest low, the middle one of the middles and the
 * least high. */
TOF_KERNEL_BODY void median_row(const TofRowWindow *window, Bits *output)
{
    const Bits *above = (Bits *)window->rows[0], *here = (Bits *)window->rows[1];
    const Bits *below = (Bits *)window->rows[2];
    const gsize width = window->width;

    TOF_NO_ALIASING
    for (gsize i = 0; i < width; i++) {
        Bits centre = here[i];
        Sorted a = sort_row(above + i, centre), b = sort_row(here + i, centre);
        Sorted c = sort_row(below + i, centre);
        Bits median =
            sort(greater(greater(a.low, b.low), c.low), sort(a.middle, b.middle, c.middle).middle,
                 lesser(lesser(a.high, b.high), c.high))
                .middle;

        output[i] = centre < INFINITY_BITS ? median : centre;
    }
}

TOF_KERNEL_BODY void median_plane(const TofMedianJob *job)
{
    TofRowWindow window;

    tof_row_window_init(&window, job->input, job->width, job->height, 1);
    for (gsize row = 0; row < job->height; row++) {
        tof_row_window_advance(&window);
        median_row(&window, (Bits *)job->output + row * job->width);
    }
}

TOF_DEFINE_KERNEL(tof_filter_median, TofMedianJob, median_plane)
