#include "ros-messages.h"

#include "cdr.h"
#include "ros-header.h"

#define NS_PER_SECOND G_GINT64_CONSTANT(1000000000)

#define REGION_DEFINITION                                                                          \
    TOF_ROS_USED_TYPE("sensor_msgs/RegionOfInterest")                                              \
    "uint32 x_offset\n"                                                                            \
    "uint32 y_offset\n"                                                                            \
    "uint32 height\n"                                                                              \
    "uint32 width\n"                                                                               \
    "bool do_rectify\n"

const TofRosType tof_ros_string_type = {"std_msgs/msg/String", "string data\n"};

const TofRosType tof_ros_image_type = {
    "sensor_msgs/msg/Image",
    "std_msgs/Header header\n"
    "uint32 height\n"
    "uint32 width\n"
    "string encoding\n"
    "uint8 is_bigendian\n"
    "uint32 step\n"
    "uint8[] data\n" TOF_ROS_HEADER_DEFINITION,
};

const TofRosType tof_ros_camera_info_type = {
    "sensor_msgs/msg/CameraInfo",
    "std_msgs/Header header\n"
    "uint32 height\n"
    "uint32 width\n"
    "string distortion_model\n"
    "float64[] d\n"
    "float64[9] k\n"
    "float64[9] r\n"
    "float64[12] p\n"
    "uint32 binning_x\n"
    "uint32 binning_y\n"
    "sensor_msgs/RegionOfInterest roi\n" TOF_ROS_HEADER_DEFINITION REGION_DEFINITION,
};

void tof_ros_put_header(GByteArray *payload, const TofRosHeader *header)
{
    /* The nanoseconds count forwards even before 1970. */
    gint64 nanoseconds = (header->stamp_ns % NS_PER_SECOND + NS_PER_SECOND) % NS_PER_SECOND;
    gint64 seconds = header->stamp_ns / NS_PER_SECOND - (header->stamp_ns % NS_PER_SECOND < 0);

    tof_cdr_put_u32(payload, seconds);
    tof_cdr_put_u32(payload, nanoseconds);
    tof_cdr_put_string(payload, header->frame_id);
}

static TofRosHeader take_header(TofCdrReader *reader)
{
    gint32 seconds = (gint32)tof_cdr_take_u32(reader);
    guint32 nanoseconds = tof_cdr_take_u32(reader);

    return (TofRosHeader){seconds * NS_PER_SECOND + nanoseconds, tof_cdr_take_string(reader)};
}

static gboolean check_decoded(const TofCdrReader *reader, const TofRosType *type, GError **error)
{
    if (reader->cursor.failed)
        return tof_fail(error, TOF_ERROR_FORMAT, "a message is not a whole %s in little-endian CDR",
                        type->name);
    return TRUE;
}

void tof_ros_string_encode(GByteArray *payload, const char *text)
{
    tof_cdr_begin(payload);
    tof_cdr_put_string(payload, text);
}

const char *tof_ros_string_decode(const guint8 *payload, gsize size, GError **error)
{
    TofCdrReader reader = tof_cdr_open(payload, size);
    const char *text = tof_cdr_take_string(&reader);

    return check_decoded(&reader, &tof_ros_string_type, error) ? text : NULL;
}

void tof_ros_image_encode_head(GByteArray *payload, const TofRosImage *image)
{
    tof_cdr_begin(payload);
    tof_ros_put_header(payload, &image->header);
    tof_cdr_put_u32(payload, image->height);
    tof_cdr_put_u32(payload, image->width);
    tof_cdr_put_string(payload, image->encoding);
    tof_put_u8(payload, image->big_endian != FALSE);
    tof_cdr_put_u32(payload, image->step);
    tof_cdr_put_u32(payload, image->step * image->height);
}

gboolean tof_ros_image_decode(const guint8 *payload, gsize size, TofRosImage *image, GError **error)
{
    TofCdrReader reader = tof_cdr_open(payload, size);

    image->header = take_header(&reader);
    image->height = tof_cdr_take_u32(&reader);
    image->width = tof_cdr_take_u32(&reader);
    image->encoding = tof_cdr_take_string(&reader);
    image->big_endian = tof_take_u8(&reader.cursor) != 0;
    image->step = tof_cdr_take_u32(&reader);

    guint32 data_size = tof_cdr_take_u32(&reader);

    image->data = tof_take_bytes(&reader.cursor, data_size);
    if (!check_decoded(&reader, &tof_ros_image_type, error))
        return FALSE;
    if (data_size != (guint64)image->step * image->height)
        return tof_fail(error, TOF_ERROR_FORMAT,
                        "an image claims %u rows of %u bytes, but holds %u bytes", image->height,
                        image->step, data_size);
    return TRUE;
}

static void put_numbers(GByteArray *payload, const double *numbers, guint count)
{
    for (guint i = 0; i < count; i++)
        tof_cdr_put_f64(payload, numbers[i]);
}

void tof_ros_camera_info_encode(GByteArray *payload, const TofRosHeader *header,
                                const TofLens *lens)
{
    const double k[] = {lens->fx, 0, lens->cx, 0, lens->fy, lens->cy, 0, 0, 1};
    const double r[] = {1, 0, 0, 0, 1, 0, 0, 0, 1};
    const double p[] = {lens->fx, 0, lens->cx, 0, 0, lens->fy, lens->cy, 0, 0, 0, 1, 0};
    guint n_coefficients = tof_lens_model_count_coefficients(lens->model);

    tof_cdr_begin(payload);
    tof_ros_put_header(payload, header);
    tof_cdr_put_u32(payload, lens->height);
    tof_cdr_put_u32(payload, lens->width);
    tof_cdr_put_string(payload, tof_lens_model_name(lens->model));
    tof_cdr_put_u32(payload, n_coefficients);
    put_numbers(payload, lens->distortion, n_coefficients);
    put_numbers(payload, k, G_N_ELEMENTS(k));
    put_numbers(payload, r, G_N_ELEMENTS(r));
    put_numbers(payload, p, G_N_ELEMENTS(p));

    /* No binning and no region: the lens describes the image as it is sent. */
    for (int i = 0; i < 6; i++)
        tof_cdr_put_u32(payload, 0);
    tof_put_u8(payload, FALSE);
}

static void take_numbers(TofCdrReader *reader, double *numbers, guint count)
{
    for (guint i = 0; i < count; i++)
        numbers[i] = tof_cdr_take_f64(reader);
}

static void take_distortion(TofCdrReader *reader, TofRosCameraInfo *info)
{
    const char *model = tof_cdr_take_string(reader);
    guint32 count = tof_cdr_take_u32(reader);

    g_strlcpy(info->distortion_model, model ? model : "", sizeof info->distortion_model);
    for (guint32 i = 0; i < count && !reader->cursor.failed; i++) {
        double coefficient = tof_cdr_take_f64(reader);

        if (i < G_N_ELEMENTS(info->d))
            info->d[i] = coefficient;
        if (coefficient != 0)
            info->n_coefficients = i + 1;
    }
}

gboolean tof_ros_camera_info_decode(const guint8 *payload, gsize size, TofRosCameraInfo *info,
                                    GError **error)
{
    TofCdrReader reader = tof_cdr_open(payload, size);
    const TofRosHeader header = take_header(&reader);
    double rotation[9];

    *info = (TofRosCameraInfo){header.stamp_ns};
    g_strlcpy(info->frame_id, header.frame_id ? header.frame_id : "", sizeof info->frame_id);
    info->height = tof_cdr_take_u32(&reader);
    info->width = tof_cdr_take_u32(&reader);
    take_distortion(&reader, info);
    take_numbers(&reader, info->k, G_N_ELEMENTS(info->k));
    take_numbers(&reader, rotation, G_N_ELEMENTS(rotation));
    take_numbers(&reader, info->p, G_N_ELEMENTS(info->p));
    info->binning_x = tof_cdr_take_u32(&reader);
    info->binning_y = tof_cdr_take_u32(&reader);
    info->roi.x_offset = tof_cdr_take_u32(&reader);
    info->roi.y_offset = tof_cdr_take_u32(&reader);
    info->roi.height = tof_cdr_take_u32(&reader);
    info->roi.width = tof_cdr_take_u32(&reader);
    return check_decoded(&reader, &tof_ros_camera_info_type, error);
}
