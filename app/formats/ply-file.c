#include "ply-file.h"

/* Vertices go to the file as they lie in memory. */
G_STATIC_ASSERT(G_BYTE_ORDER == G_LITTLE_ENDIAN);

typedef struct {
    float x, y, z, intensity;
} Vertex;

static char *format_header(gsize n_vertices)
{
    return g_strdup_printf("ply\n"
                           "format binary_little_endian 1.0\n"
                           "comment x, y and z are in metres\n"
                           "comment optical frame: x right, y down, z forward\n"
                           "comment intensity is the amplitude in the camera's counts\n"
                           "element vertex %" G_GSIZE_FORMAT "\n"
                           "property float x\n"
                           "property float y\n"
                           "property float z\n"
                           "property float intensity\n"
                           "end_header\n",
                           n_vertices);
}

gboolean tof_ply_write(TofOutput *output, const TofDepthFrame *frame, GError **error)
{
    gsize pixels = tof_depth_frame_count_pixels(frame);
    g_autofree Vertex *vertices = g_new(Vertex, pixels);
    gsize n_vertices = 0;

    for (gsize i = 0; i < pixels; i++) {
        const float *point = &frame->cloud[3 * i];

        if (frame->status[i] == TOF_PIXEL_VALID)
            vertices[n_vertices++] = (Vertex){point[0], point[1], point[2], frame->amplitude[i]};
    }

    g_autofree char *header = format_header(n_vertices);

    return tof_output_write(output, header, strlen(header), error) &&
           tof_output_write(output, vertices, n_vertices * sizeof(Vertex), error);
}
