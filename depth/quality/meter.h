/* Gathers the quality figures of a region, frame by frame. It keeps no frame, and may be read after
 * any of them. One thread at a time may use it. */
#pragma once

#include "depth-frame.h"
#include "figures.h"

typedef struct TofMeter TofMeter;

/* The region has at least one pixel. */
TofMeter *tof_meter_new(TofRegion region);
void tof_meter_free(TofMeter *meter);

/* Returns FALSE, and adds nothing, if the region does not fit the frame or the frame has another
 * size than the first. */
gboolean tof_meter_add(TofMeter *meter, const TofDepthFrame *frame);

guint64 tof_meter_count_frames(const TofMeter *meter);

/* `distance_mm` is the target's known Z, or 0. */
TofQuality tof_meter_read(const TofMeter *meter, double distance_mm);

/* The standard deviation of the depth of each of the region's pixels, in mm and in picture order.
 * NaN for one that was valid less than twice. The caller frees it. */
float *tof_meter_make_noise_plane(const TofMeter *meter);

/* Likewise each pixel's mean point, as x, y, z in metres. NaN for one that was never valid. */
float *tof_meter_make_mean_cloud(const TofMeter *meter);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofMeter, tof_meter_free)
