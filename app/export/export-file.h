/* Writes one plane of depth frames in the format that a file's extension names.
 *
 * A range of frames is stacked along a first axis in .npy. In the other formats each frame gets its
 * own file, with its number before the extension. One thread at a time may use it. */
#pragma once

#include "depth-frame.h"
#include "errors.h"

typedef struct {
    const char *path;
    const char *plane; /* NULL for the cloud in .ply, and for depth otherwise */
    gboolean overwrite;
    gboolean is_range;
    guint64 first, n_frames;
} TofExportRequest;

typedef struct {
    const char *plane;
    GPtrArray *paths; /* of the files that are complete */
    guint width, height;
    guint64 pixels[TOF_N_PIXEL_STATUSES];
    guint64 n_too_large; /* for a PNG's 16 bits, and so written as 0 */
} TofExportReport;

typedef struct TofExportFile TofExportFile;

/* Refuses now what it can foresee: a wrong extension, or a file in the way. */
TofExportFile *tof_export_file_new(const TofExportRequest *request, GError **error);

/* An incomplete file vanishes. */
void tof_export_file_free(TofExportFile *file);

/* Call it once for each frame that was asked for. The last call completes the export. */
gboolean tof_export_file_add(TofExportFile *file, const TofDepthFrame *frame, GError **error);

guint64 tof_export_file_count_frames(const TofExportFile *file);
const TofExportReport *tof_export_file_get_report(const TofExportFile *file);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofExportFile, tof_export_file_free)
