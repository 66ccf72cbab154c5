/* The ROS 2 messages that recordings use. Any thread may call these.
 *
 * Encoding replaces the contents of `payload`, so that one array serves every message. Decoding
 * gives pointers into the payload, or TOF_ERROR_FORMAT. */
#pragma once

#include "errors.h"
#include "lens.h"

/* What the ros2 profile of MCAP asks for. rosbag2 also wants the key in each channel's metadata,
 * where the empty string is a valid value. */
#define TOF_ROS_PROFILE "ros2"
#define TOF_ROS_SCHEMA_ENCODING "ros2msg"
#define TOF_ROS_MESSAGE_ENCODING "cdr"
#define TOF_ROS_QOS_KEY "offered_qos_profiles"

/* The name of our one coordinate frame. Its ending tells ROS that x is right, y down, z forward. */
#define TOF_ROS_OPTICAL_FRAME "tofscope_optical"

typedef struct {
    const char *name;
    const char *definition; /* with those of the types that it uses */
} TofRosType;

extern const TofRosType tof_ros_string_type;      /* std_msgs/msg/String */
extern const TofRosType tof_ros_image_type;       /* sensor_msgs/msg/Image */
extern const TofRosType tof_ros_camera_info_type; /* sensor_msgs/msg/CameraInfo */

typedef struct {
    gint64 stamp_ns; /* Unix time; ROS keeps the seconds in 32 signed bits */
    const char *frame_id;
} TofRosHeader;

typedef struct {
    TofRosHeader header;
    guint32 height, width;
    const char *encoding; /* such as "16UC1" */
    gboolean big_endian;
    guint32 step;       /* bytes per row */
    const guint8 *data; /* step * height bytes; not aligned */
} TofRosImage;

/* As far as a single camera needs it. A plain value, unlike the others. */
typedef struct {
    gint64 stamp_ns;
    char frame_id[64]; /* cut short, like the next */
    char distortion_model[32];
    guint32 height, width;
    double d[TOF_LENS_COEFFICIENTS]; /* filled up with zeros */
    guint32 n_coefficients; /* up to the last that is not zero; may be more than `d` holds */
    double k[9], p[12];
    guint32 binning_x, binning_y;
    struct {
        guint32 x_offset, y_offset, height, width;
    } roi;
} TofRosCameraInfo;

void tof_ros_string_encode(GByteArray *payload, const char *text);
const char *tof_ros_string_decode(const guint8 *payload, gsize size, GError **error);

/* Encodes all but `image->data`, whose step * height bytes the caller sends after the payload. */
void tof_ros_image_encode_head(GByteArray *payload, const TofRosImage *image);

/* Checks that there are step * height bytes. Whether the step suits the width depends on the
 * encoding, and is for the caller to check. */
gboolean tof_ros_image_decode(const guint8 *payload, gsize size, TofRosImage *image,
                              GError **error);

void tof_ros_camera_info_encode(GByteArray *payload, const TofRosHeader *header,
                                const TofLens *lens);
gboolean tof_ros_camera_info_decode(const guint8 *payload, gsize size, TofRosCameraInfo *info,
                                    GError **error);
