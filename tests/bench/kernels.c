#include "kernels.h"

#include "demosaic.h"
#include "filters/bilateral.h"
#include "filters/median.h"
#include "phase.h"
#include "s110d/s110d-decoder.h"

void bench_phase(TofIsa isa, const guint16 *dcs, guint n_pixels, float *distance, float *amplitude,
                 guint8 *status)
{
    const gsize n = n_pixels;

    tof_phase_from_4dcs(isa, &(TofPhaseJob){.dcs = {dcs, dcs + n, dcs + 2 * n, dcs + 3 * n},
                                            .n_pixels = n,
                                            .modulation_hz = 12e6,
                                            .min_amplitude = 25,
                                            .distance = distance,
                                            .amplitude = amplitude,
                                            .status = status});
}

TofRayTable *bench_make_rays(guint width, guint height, guint focal_length, double k1)
{
    return tof_ray_table_get(&(TofLens){width, height, focal_length, focal_length,
                                        (width - 1) / 2.0, (height - 1) / 2.0, .distortion = {k1}});
}

void bench_cloud(TofIsa isa, const TofRayTable *rays, float *depth, float *distance, float *cloud)
{
    tof_cloud_from_depth(isa, &(TofCloudJob){rays, distance, depth, cloud});
}

void bench_median(TofIsa isa, const float *input, float *output, guint width, guint height)
{
    tof_filter_median(isa, &(TofMedianJob){input, output, width, height});
}

void bench_bilateral(TofIsa isa, const float *input, float *output, guint width, guint height,
                     guint sigma)
{
    tof_filter_bilateral(isa, &(TofBilateralJob){input, output, width, height, (float)sigma});
}

void bench_demosaic(TofIsa isa, const guint16 *mosaic, guint8 *color, guint width, guint height)
{
    tof_demosaic(isa, &(TofDemosaicJob){mosaic, width, height, color});
}

void bench_unpack(TofIsa isa, const guint8 *bytes, guint16 *planes)
{
    const gsize n = (gsize)TOF_S110D_WIDTH * TOF_S110D_HEIGHT;

    tof_s110d_unpack(isa,
                     &(TofS110dUnpackJob){{.mode = 0, .packed = TRUE},
                                          bytes,
                                          {planes, planes + n, planes + 2 * n, planes + 3 * n}});
}

const char *bench_name_isa(TofIsa isa)
{
    return isa <= tof_isa_best() ? tof_isa_name(isa) : NULL;
}
