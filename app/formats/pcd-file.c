#include "pcd-file.h"

#include "point-records.h"

/* With no `word`, each field gives its name. */
static void append_field_line(GString *header, const TofPointRecords *records, const char *key,
                              const char *word)
{
    g_string_append(header, key);
    for (guint i = 0; i < records->n_fields; i++)
        g_string_append_printf(header, " %s", word ? word : records->fields[i]);
    g_string_append_c(header, '\n');
}

gboolean tof_pcd_write(TofOutput *output, const TofDepthFrame *frame, GError **error)
{
    g_auto(TofPointRecords) records = tof_point_records_pack(frame);
    g_autoptr(GString) header =
        g_string_new("# .PCD v0.7\n"
                     "# x, y and z are in metres, and NaN where the pixel is invalid\n"
                     "# optical frame: x right, y down, z forward\n"
                     "# intensity is the amplitude in the camera's counts\n"
                     "VERSION 0.7\n");

    append_field_line(header, &records, "FIELDS", NULL);
    append_field_line(header, &records, "SIZE", "4");
    append_field_line(header, &records, "TYPE", "F");
    append_field_line(header, &records, "COUNT", "1");
    g_string_append_printf(header,
                           "WIDTH %u\n"
                           "HEIGHT %u\n"
                           "VIEWPOINT 0 0 0 1 0 0 0\n"
                           "POINTS %" G_GSIZE_FORMAT "\n"
                           "DATA binary\n",
                           frame->width, frame->height, tof_depth_frame_count_pixels(frame));
    return tof_output_write(output, header->str, header->len, error) &&
           tof_output_write(output, records.data, tof_point_records_count_bytes(&records), error);
}
