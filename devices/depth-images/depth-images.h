/* Z images that another program made, as raw frames. The driver has frames and no camera, and its
 * frames have no amplitude. Pure functions, which any thread may call. */
#pragma once

#include "driver.h"

extern const TofDriver tof_depth_images_driver;

/* The two of ROS's REP 118, with the numbers that the setting "encoding" gives them. */
typedef enum {
    TOF_DEPTH_MILLIMETRES, /* 16 bits, 0 where invalid; kept as the plane "z" */
    TOF_DEPTH_METRES,      /* a float; its bits are kept as the planes "z_high" and "z_low" */
} TofDepthEncoding;

typedef struct {
    TofDepthEncoding encoding;
    gboolean big_endian;
    guint width, height; /* 1 to TOF_MAX_PLANE_SIDE */
    gsize step;          /* bytes from one row to the next */
    const guint8 *data;  /* need not be aligned */
} TofDepthImage;

gsize tof_depth_encoding_count_bytes(TofDepthEncoding encoding);

/* The camera settings of a frame in that encoding. */
TofSettings *tof_depth_encoding_describe(TofDepthEncoding encoding);

/* A frame that holds every bit of the image, and as yet nothing else. */
TofRawFrame *tof_depth_image_to_frame(const TofDepthImage *image, TofPool *pool);
