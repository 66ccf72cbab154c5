#include "ros-point-cloud.h"

#include "cdr.h"
#include "ros-header.h"

#define DATATYPE_FLOAT32 7

#define FIELD_DEFINITION                                                                           \
    TOF_ROS_USED_TYPE("sensor_msgs/PointField")                                                    \
    "string name\n"                                                                                \
    "uint32 offset\n"                                                                              \
    "uint8 datatype\n"                                                                             \
    "uint32 count\n"

const TofRosType tof_ros_point_cloud_type = {
    "sensor_msgs/msg/PointCloud2",
    "std_msgs/Header header\n"
    "uint32 height\n"
    "uint32 width\n"
    "sensor_msgs/PointField[] fields\n"
    "bool is_bigendian\n"
    "uint32 point_step\n"
    "uint32 row_step\n"
    "uint8[] data\n"
    "bool is_dense\n" TOF_ROS_HEADER_DEFINITION FIELD_DEFINITION,
};

static void put_fields(GByteArray *payload, const TofPointRecords *records)
{
    tof_cdr_put_u32(payload, records->n_fields);
    for (guint i = 0; i < records->n_fields; i++) {
        tof_cdr_put_string(payload, records->fields[i]);
        tof_cdr_put_u32(payload, i * sizeof(float));
        tof_put_u8(payload, DATATYPE_FLOAT32);
        tof_cdr_put_u32(payload, 1);
    }
}

void tof_ros_point_cloud_encode(GByteArray *payload, const TofRosHeader *header,
                                const TofPointRecords *records)
{
    guint32 point_step = records->n_fields * sizeof(float);
    gsize size = tof_point_records_count_bytes(records);

    tof_cdr_begin(payload);
    tof_ros_put_header(payload, header);
    tof_cdr_put_u32(payload, records->height);
    tof_cdr_put_u32(payload, records->width);
    put_fields(payload, records);
    tof_put_u8(payload, FALSE); /* is_bigendian */
    tof_cdr_put_u32(payload, point_step);
    tof_cdr_put_u32(payload, point_step * records->width);
    tof_cdr_put_u32(payload, size);
    tof_put_bytes(payload, records->data, size);
    tof_put_u8(payload, records->is_dense != FALSE);
}
