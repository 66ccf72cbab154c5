/* The frames of an export as one .npy array, written as they come. One thread at a time may use it.
 *
 * A frame that never comes keeps its place, so that the others keep their index. The place holds
 * NaN in a plane of floats, TOF_EXPORT_NO_STATUS in status, and zeros in the others. */
#pragma once

#include "export-plane.h"
#include "export-request.h"

/* Zero would call the pixel valid. */
#define TOF_EXPORT_NO_STATUS 255

/* Starts as zeros but for the first three, which outlive it. */
typedef struct {
    TofOutput *output;
    const TofExportRequest *request;
    const char *plane;

    TofExportArray layout; /* the first frame's; its pieces are gone */
    guint64 n_written;
} TofExportStack;

/* `index` counts from the start of the range, and rises. */
gboolean tof_export_stack_add(TofExportStack *stack, guint64 index, const TofExportArray *array,
                              GError **error);

/* After at least one frame. The caller then commits the output. */
gboolean tof_export_stack_finish(TofExportStack *stack, GError **error);
