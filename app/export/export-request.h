/* What to export, and whether it makes sense. Plain values. */
#pragma once

#include "colour-scale.h"
#include "errors.h"

typedef struct {
    const char *path;
    const char *plane; /* NULL for the cloud in the formats that hold nothing else, else depth */
    gboolean overwrite;
    gboolean is_range;
    guint64 first, n_frames;

    gboolean colour_map;                /* a PNG in the window's colours */
    const char *colour_range;           /* "MIN:MAX" with units, or NULL for the window's own */
    const TofColourScale *colour_scale; /* goes over both; read only as the file is made */
} TofExportRequest;

typedef enum {
    TOF_EXPORT_NPY,
    TOF_EXPORT_PNG,
    TOF_EXPORT_CSV,
    TOF_EXPORT_PLY,
    TOF_EXPORT_PCD,
    TOF_EXPORT_MCAP,
} TofExportFormat;

/* Whether the name ends in the extension of a format. */
gboolean tof_export_format_from_path(const char *path, TofExportFormat *format);

/* Finds the format and the plane's name, which is static. Refuses whatever does not go together. */
gboolean tof_export_request_resolve(const TofExportRequest *request, TofExportFormat *format,
                                    const char **plane, GError **error);
