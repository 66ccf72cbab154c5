/* A frame's cloud in the layout that PCD and ROS share. Any thread may call this. */
#pragma once

#include "depth-frame.h"

/* One record for each pixel, in picture order, with NaN coordinates where it is invalid.
 *
 * Every field is declared as a float32: x, y and z in metres, the amplitude as `intensity`, and
 * `rgb` if the frame has colour. By PCL's convention, that last has the bits 0x00RRGGBB. */
typedef struct {
    guint width, height;
    const char *const *fields;
    guint n_fields;
    gboolean is_dense; /* no point is invalid */
    guint8 *data;      /* little-endian; owned */
} TofPointRecords;

TofPointRecords tof_point_records_pack(const TofDepthFrame *frame);
void tof_point_records_clear(TofPointRecords *records);

static inline gsize tof_point_records_count_bytes(const TofPointRecords *records)
{
    return sizeof(float) * records->n_fields * records->width * records->height;
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TofPointRecords, tof_point_records_clear)
