#include "ply-file.h"

#include <string.h>

/* Vertices go to the file as they lie in memory. */
G_STATIC_ASSERT(G_BYTE_ORDER == G_LITTLE_ENDIAN);

typedef struct {
    float x, y, z, intensity;
} Vertex;

static char *format_header(gsize n_vertices, gboolean has_color)
{
    return g_strdup_printf(
        "ply\n"
        "format binary_little_endian 1.0\n"
        "comment x, y and z are in metres\n"
        "comment optical frame: x right, y down, z forward\n"
        "comment intensity is the amplitude in the camera's counts\n"
        "element vertex %" G_GSIZE_FORMAT "\n"
        "property float x\n"
        "property float y\n"
        "property float z\n"
        "property float intensity\n"
        "%s"
        "end_header\n",
        n_vertices,
        has_color ? "property uchar red\nproperty uchar green\nproperty uchar blue\n" : "");
}

gboolean tof_ply_write(TofOutput *output, const TofDepthFrame *frame, GError **error)
{
    gsize pixels = tof_depth_frame_count_pixels(frame);
    gsize stride = sizeof(Vertex) + (frame->color ? 3 : 0);
    g_autofree guint8 *vertices = g_malloc_n(pixels, stride);
    gsize n_vertices = 0;

    for (gsize i = 0; i < pixels; i++) {
        const float *point = &frame->cloud[3 * i];

        if (frame->status[i] != TOF_PIXEL_VALID)
            continue;

        const Vertex vertex = {point[0], point[1], point[2], frame->amplitude[i]};
        guint8 *bytes = vertices + stride * n_vertices++;

        memcpy(bytes, &vertex, sizeof vertex);
        if (frame->color)
            memcpy(bytes + sizeof vertex,
                   tof_depth_frame_get_color(frame, i % frame->width, i / frame->width), 3);
    }

    g_autofree char *header = format_header(n_vertices, frame->color != NULL);

    return tof_output_write(output, header, strlen(header), error) &&
           tof_output_write(output, vertices, n_vertices * stride, error);
}
