/* The planes that can be exported, as arrays. Any thread may call this. */
#pragma once

#include "depth-frame.h"
#include "npy-file.h"

/* A view into a frame. Its elements are those of each piece in turn. */
typedef struct {
    TofNpyType type;
    gsize shape[3];
    guint n_dimensions;
    gconstpointer pieces[TOF_MAX_PLANES];
    guint n_pieces;
    gsize piece_bytes;
} TofExportArray;

/* The plane's name as the other functions take it, which is static. Ignores case. */
const char *tof_export_plane_find(const char *name, GError **error);

/* Refuses a plane that other frames have, but that the camera did not send with this one. The
 * message lacks its subject, for the caller to name the frame. */
gboolean tof_export_plane_check_measured(const TofDepthFrame *frame, const char *name,
                                         GError **error);

/* The frame has passed that check. */
TofExportArray tof_export_plane_view(const TofDepthFrame *frame, const char *name);

/* Pieces go one below another. Numbers are rounded to 16 bits, with 0 for NaN and for whatever does
 * not fit, which `n_too_large` counts. */
gboolean tof_export_array_write_png(TofOutput *output, const TofExportArray *array,
                                    guint64 *n_too_large, GError **error);

/* For any plane but color and cloud. Pieces go one below another. */
gboolean tof_export_plane_write_csv(TofOutput *output, const TofDepthFrame *frame, const char *name,
                                    GError **error);
