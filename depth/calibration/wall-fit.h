/* The mean of several frames of a flat wall that faces the camera, and what it says of the camera's
 * errors and of the wall. One thread at a time may use one. */
#pragma once

#include "calibration.h"
#include "cloud.h"
#include "depth-frame.h"

typedef struct TofWall TofWall;

/* Shares are of the pixels within 60 degrees of the axis: a wall is too dark for the rest. */
typedef struct {
    double valid_share, saturated_share;
    double median_amplitude, top_amplitude; /* the second leaves out the brightest hundredth */
} TofWallLight;

/* Of the wall with the offset taken out, in patches large enough to hide single pixels' offsets. */
typedef struct {
    double rms_mm, worst_mm; /* from the plane that fits best */
    double tilt_degrees;
    double tilt_rms_mm; /* how much Z varies on that plane */
} TofWallShape;

/* Of Z. The second is over pixels, and so has what noise the mean of the frames has left. */
typedef struct {
    double mean_mm, rms_mm;
} TofWallError;

/* Distances wrap round at `range_mm`, which may be infinite. The rays outlive the wall. */
TofWall *tof_wall_new(const TofRayTable *rays, double z_mm, double range_mm);
void tof_wall_free(TofWall *wall);

/* The frame has the rays' size. */
void tof_wall_add(TofWall *wall, const TofDepthFrame *frame);

TofWallLight tof_wall_get_light(const TofWall *wall);
TofWallError tof_wall_get_error(const TofWall *wall);

/* These take the band's wiggle out first. The shape is NaN if too little of the wall is valid. */
TofWallShape tof_wall_get_shape(const TofWall *wall, const TofBand *band);

/* Sets the band's offset, and if asked an offset for each pixel. */
void tof_wall_fit_offsets(const TofWall *wall, gboolean each_pixel, TofBand *band);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofWall, tof_wall_free)
