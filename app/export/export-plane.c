#include "export-plane.h"

#include <string.h>

#include "csv-file.h"
#include "errors.h"
#include "png-file.h"
#include "suggest.h"
#include "words.h"

const char *tof_export_plane_find(const char *name, GError **error)
{
    static const char *const names[] = {"distance", "depth", "amplitude",     "status", "cloud",
                                        "raw",      "color", TOF_PLANE_BAYER, NULL};
    int index = tof_choose("plane", name, names, error);

    return index < 0 ? NULL : names[index];
}

gboolean tof_export_plane_check_measured(const TofDepthFrame *frame, const char *name,
                                         GError **error)
{
    if (g_str_equal(name, "amplitude") && frame->amplitude_full_scale == 0)
        return tof_fail(error, TOF_ERROR_USAGE,
                        "has no amplitude, because the camera's mode sends only depth; "
                        "export another plane, or use a mode that has amplitude");
    if (!frame->color && (g_str_equal(name, "color") || g_str_equal(name, TOF_PLANE_BAYER)))
        return tof_fail(error, TOF_ERROR_USAGE,
                        "has no plane %s, because its camera sent no colour image; the "
                        "plane amplitude is its grey picture",
                        name);
    return TRUE;
}

static TofExportArray view_image(const TofDepthFrame *frame, TofNpyType type, gconstpointer data,
                                 gsize element_bytes, guint channels)
{
    return (TofExportArray){
        .type = type,
        .shape = {frame->height, frame->width, channels},
        .n_dimensions = channels > 1 ? 3 : 2,
        .pieces = {data},
        .n_pieces = 1,
        .piece_bytes = tof_depth_frame_count_pixels(frame) * channels * element_bytes,
    };
}

static TofExportArray view_color(const TofDepthFrame *frame)
{
    return (TofExportArray){TOF_NPY_UINT8,
                            {frame->color_height, frame->color_width, 3},
                            3,
                            {frame->color},
                            1,
                            (gsize)3 * frame->color_width * frame->color_height};
}

static TofExportArray view_raw_plane(const TofPlane *plane)
{
    return (TofExportArray){TOF_NPY_UINT16,
                            {plane->height, plane->width},
                            2,
                            {plane->samples},
                            1,
                            tof_plane_count_bytes(plane)};
}

/* Every raw plane of the first one's size, in the camera's order. */
static TofExportArray view_raw(const TofRawFrame *raw)
{
    const TofPlane *first = &raw->planes[0];
    TofExportArray array = {TOF_NPY_UINT16,
                            {0, first->height, first->width},
                            3,
                            .piece_bytes = tof_plane_count_bytes(first)};

    for (guint i = 0; i < raw->n_planes; i++) {
        if (raw->planes[i].width == first->width && raw->planes[i].height == first->height)
            array.pieces[array.n_pieces++] = raw->planes[i].samples;
    }
    array.shape[0] = array.n_pieces;
    return array;
}

TofExportArray tof_export_plane_view(const TofDepthFrame *frame, const char *name)
{
    if (g_str_equal(name, "distance"))
        return view_image(frame, TOF_NPY_FLOAT32, frame->distance, sizeof(float), 1);
    if (g_str_equal(name, "depth"))
        return view_image(frame, TOF_NPY_FLOAT32, frame->depth, sizeof(float), 1);
    if (g_str_equal(name, "amplitude"))
        return view_image(frame, TOF_NPY_FLOAT32, frame->amplitude, sizeof(float), 1);
    if (g_str_equal(name, "status"))
        return view_image(frame, TOF_NPY_UINT8, frame->status, 1, 1);
    if (g_str_equal(name, "cloud"))
        return view_image(frame, TOF_NPY_FLOAT32, frame->cloud, sizeof(float), 3);
    if (g_str_equal(name, "color"))
        return view_color(frame);
    if (g_str_equal(name, TOF_PLANE_BAYER))
        return view_raw_plane(tof_raw_frame_find_plane(frame->raw, name));
    return view_raw(frame->raw);
}

gboolean tof_export_array_write_png(TofOutput *output, const TofExportArray *array,
                                    guint64 *n_too_large, GError **error)
{
    if (array->type == TOF_NPY_UINT8)
        return tof_png_write(output, array->n_dimensions == 3 ? TOF_PNG_RGB8 : TOF_PNG_GRAY8,
                             array->shape[1], array->shape[0], array->pieces[0], error);
    if (array->type == TOF_NPY_UINT16 && array->n_dimensions == 2)
        return tof_png_write(output, TOF_PNG_GRAY16, array->shape[1], array->shape[0],
                             array->pieces[0], error);

    gboolean stacked = array->type == TOF_NPY_UINT16;
    gsize width = array->shape[stacked + 1], height = array->n_pieces * array->shape[stacked];
    g_autofree guint16 *pixels = g_new(guint16, width * height);

    for (guint i = 0; stacked && i < array->n_pieces; i++)
        memcpy((guint8 *)pixels + i * array->piece_bytes, array->pieces[i], array->piece_bytes);

    if (!stacked)
        *n_too_large += tof_round_to_words(array->pieces[0], width * height, pixels);
    return tof_png_write(output, TOF_PNG_GRAY16, width, height, pixels, error);
}

static char *describe_statuses(void)
{
    GString *text = g_string_new("status:");

    for (TofPixelStatus status = 0; status < TOF_N_PIXEL_STATUSES; status++)
        g_string_append_printf(text, " %u=%s", status, tof_pixel_status_name(status));
    return g_string_free(text, FALSE);
}

static char *describe(const char *name, const TofExportArray *array)
{
    if (g_str_equal(name, "distance"))
        return g_strdup("distance along the ray in millimetres; nan where invalid");
    if (g_str_equal(name, "depth"))
        return g_strdup("depth along the optical axis (z) in millimetres; nan where invalid");
    if (g_str_equal(name, "status"))
        return describe_statuses();
    if (g_str_equal(name, "raw"))
        return g_strdup_printf("raw 16-bit words; the camera's planes lie one below another and "
                               "have %" G_GSIZE_FORMAT " rows each",
                               array->shape[1]);
    return g_strdup_printf("%s in the camera's counts", name);
}

gboolean tof_export_plane_write_csv(TofOutput *output, const TofDepthFrame *frame, const char *name,
                                    GError **error)
{
    TofExportArray array = tof_export_plane_view(frame, name);
    const gsize *size = &array.shape[array.n_dimensions - 2];
    g_autofree char *meaning = describe(name, &array);
    gboolean written = tof_csv_write_image_header(output, meaning, error);

    for (guint i = 0; written && i < array.n_pieces; i++)
        written = tof_csv_write_rows(output, array.type, size[1], size[0], array.pieces[i], error);
    return written;
}
