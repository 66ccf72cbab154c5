#include "flaws.h"

#include <math.h>

#define ROOM_CELSIUS 27.0
#define WARM_UP_SECONDS 120.0

/* A sum of four uniform numbers is near enough to a bell, and has no far outliers. */
static double draw_deviation(GRand *random)
{
    double sum = 0;

    for (int i = 0; i < 4; i++)
        sum += g_rand_double_range(random, -1, 1);
    return sum * sqrt(3.0 / 4);
}

TofFlaws *tof_flaws_new(const TofVirtualOptions *options, const TofFlawRanges *ranges,
                        gsize n_pixels)
{
    /* The second word keeps these draws apart from the noise, which has the same seed. */
    g_autoptr(GRand) random = g_rand_new_with_seed_array((guint32[]){options->seed, 1}, 2);
    TofFlaws *flaws = g_new0(TofFlaws, 1);

    flaws->pixel_offsets_mm = g_new0(float, n_pixels);
    flaws->rise_kelvin = ranges->rise_kelvin * g_rand_double_range(random, 0.8, 1.2);
    if (!options->errors)
        return flaws;

    flaws->offset_mm = g_rand_double_range(random, ranges->min_offset_mm, ranges->max_offset_mm);
    flaws->offset_mm *= g_rand_boolean(random) ? 1 : -1;
    flaws->drift_mm_per_kelvin =
        ranges->drift_mm_per_kelvin * g_rand_double_range(random, 0.8, 1.2);
    for (gsize i = 0; i < n_pixels; i++)
        flaws->pixel_offsets_mm[i] = (float)(ranges->pixel_deviation_mm * draw_deviation(random));
    return flaws;
}

void tof_flaws_free(TofFlaws *flaws)
{
    g_free(flaws->pixel_offsets_mm);
    g_free(flaws);
}

double tof_flaws_get_celsius(const TofFlaws *flaws, double seconds)
{
    return ROOM_CELSIUS - flaws->rise_kelvin * expm1(-seconds / WARM_UP_SECONDS);
}

double tof_flaws_get_error_mm(const TofFlaws *flaws, double seconds)
{
    return flaws->offset_mm +
           flaws->drift_mm_per_kelvin * (tof_flaws_get_celsius(flaws, seconds) - ROOM_CELSIUS);
}
