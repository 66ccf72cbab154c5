#include "point-records.h"

#include <string.h>

/* Records go to the file as they lie in memory. */
G_STATIC_ASSERT(G_BYTE_ORDER == G_LITTLE_ENDIAN);

typedef struct {
    float x, y, z, intensity;
    guint32 rgb;
} Record;

static const char *const fields[] = {"x", "y", "z", "intensity", "rgb"};

TofPointRecords tof_point_records_pack(const TofDepthFrame *frame)
{
    guint n_fields = G_N_ELEMENTS(fields) - (frame->color ? 0 : 1);
    gsize step = n_fields * sizeof(float);
    TofPointRecords records = {frame->width, frame->height, fields, n_fields, .is_dense = TRUE};

    records.data = g_malloc(tof_point_records_count_bytes(&records));
    for (gsize i = 0; i < tof_depth_frame_count_pixels(frame); i++) {
        const float *point = &frame->cloud[3 * i];
        Record record = {point[0], point[1], point[2], frame->amplitude[i]};

        if (frame->color) {
            const guint8 *rgb =
                tof_depth_frame_get_color(frame, i % frame->width, i / frame->width);

            record.rgb = rgb[0] << 16 | rgb[1] << 8 | rgb[2];
        }
        memcpy(records.data + i * step, &record, step);
        records.is_dense &= frame->status[i] == TOF_PIXEL_VALID;
    }
    return records;
}

void tof_point_records_clear(TofPointRecords *records)
{
    g_clear_pointer(&records->data, g_free);
}
