/* The frames that a V4L2 capture device can make. Private to v4l2-video.c. */
#pragma once

#include <linux/videodev2.h>

#include "bridges/paths.h"

typedef struct {
    int descriptor;
    enum v4l2_buf_type type; /* single- or multi-planar capture */
} TofV4l2Queue;

/* The sizes that the device lists, and for a format without a list, the size that it has now. Only
 * uncompressed formats of one plane count. */
GArray *tof_v4l2_list_formats(const TofV4l2Queue *queue);

/* Adds each raw format that the device would make at that size. */
void tof_v4l2_try_size(const TofV4l2Queue *queue, guint width, guint height, GArray *formats);

/* Gives the bytes from one line to the next. Leaves errno set if it returns FALSE. */
gboolean tof_v4l2_set_format(const TofV4l2Queue *queue, const TofVideoFormat *format,
                             gsize *stride);
