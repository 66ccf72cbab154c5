/* Reads a lens as ROS, OpenCV or ESPROS saves it. Any thread may call these. Errors are
 * TOF_ERROR_FILE, and TOF_ERROR_FORMAT by file and line. */
#pragma once

#include "lens.h"

typedef struct {
    char *name;         /* for messages */
    const char *format; /* for people */
    TofLens lens;       /* of size 0 if the file gives none */
    guint size_line, matrix_line, distortion_line;

    /* For an angle table: how closely the lens follows it, and how far out it goes. Else 0. */
    double table_miss_px, table_radius_px;
} TofLensFile;

/* `file` starts as zeros, and needs clearing whatever the result. Doubts are added to `warnings`,
 * which owns them. */
gboolean tof_lens_file_read(TofLensFile *file, const char *path, GPtrArray *warnings,
                            GError **error);
void tof_lens_file_clear(TofLensFile *file);

/* The file's lens for a sensor of that size, unless it cannot be meant for one. */
gboolean tof_lens_file_fit(const TofLensFile *file, guint width, guint height, TofLens *lens,
                           GPtrArray *warnings, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TofLensFile, tof_lens_file_clear)
