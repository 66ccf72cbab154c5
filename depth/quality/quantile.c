#include "quantile.h"

#include <math.h>

/* Hoare's selection, which also splits runs of equal values evenly. */
float tof_select_rank(float *values, gsize count, gsize rank)
{
    const gssize wanted = (gssize)rank;

    for (gssize low = 0, high = (gssize)count - 1; low < high;) {
        const float pivot = values[wanted];
        gssize left = low, right = high;

        while (left <= right) {
            while (values[left] < pivot)
                left++;
            while (values[right] > pivot)
                right--;
            if (left <= right) {
                float swapped = values[left];

                values[left++] = values[right];
                values[right--] = swapped;
            }
        }
        low = right < wanted ? left : low;
        high = left > wanted ? right : high;
    }
    return values[rank];
}

double tof_select_median(float *values, gsize count)
{
    if (count == 0)
        return NAN;

    double upper = tof_select_rank(values, count, count / 2);

    return count % 2 ? upper : (upper + tof_select_rank(values, count, count / 2 - 1)) / 2;
}
