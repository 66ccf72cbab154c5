/* Writes one plane of depth frames in the format that a file's extension names.
 *
 * A range of frames is stacked along a first axis in .npy, and is a message for each frame in
 * .mcap. In the other formats each frame gets its own file, with its number before the extension.
 * One thread at a time may use it. */
#pragma once

#include "export-colours.h"
#include "export-request.h"

typedef struct {
    TofExportFormat format;
    const char *plane;
    GPtrArray *paths; /* of the files that are complete */
    guint64 n_frames; /* that were added */
    GArray *absent;   /* guint64: the numbers of those that were passed over, rising */
    guint width, height;
    guint64 pixels[TOF_N_PIXEL_STATUSES];
    guint64 n_too_large;      /* for a PNG's 16 bits, and so written as 0 */
    TofExportColours colours; /* of a colour map */
} TofExportReport;

typedef struct TofExportFile TofExportFile;

/* Refuses now what it can foresee: a request that makes no sense, or a file in the way. */
TofExportFile *tof_export_file_new(const TofExportRequest *request, GError **error);

/* An incomplete file vanishes. */
void tof_export_file_free(TofExportFile *file);

/* `index` counts from the start of the range. It rises, and may pass over frames. */
gboolean tof_export_file_add(TofExportFile *file, guint64 index, const TofDepthFrame *frame,
                             GError **error);

/* Completes the export, after at least one frame. */
gboolean tof_export_file_finish(TofExportFile *file, GError **error);

guint64 tof_export_file_count_frames(const TofExportFile *file);
const TofExportReport *tof_export_file_get_report(const TofExportFile *file);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofExportFile, tof_export_file_free)
