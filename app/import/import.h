/* Makes a recording from raw files. Any thread may call this. */
#pragma once

#include <stdatomic.h>

#include "errors.h"

typedef struct {
    const char *const *paths; /* ends in NULL */
    const char *format;

    /* As the user typed them, or NULL for the format's default. */
    const char *size;
    const char *modulation;
    const char *mode;
    const char *fov, *intrinsics;

    const char *const *assignments; /* host settings to store, as "NAME=VALUE"; may be NULL */
    const char *calibration, *lens; /* paths, or NULL */
    const char *output;
    gboolean overwrite, raw_only;
    const atomic_bool *interrupted; /* a signal handler may set it */
} TofImportRequest;

/* Nothing is written unless every file imports. Adds to `warnings` strings that it then owns. */
gboolean tof_import(const TofImportRequest *request, guint64 *n_frames, GPtrArray *warnings,
                    GError **error);
