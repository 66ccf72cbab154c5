/* NumPy's .npy format, version 1.0. Any thread may call this. */
#pragma once

#include "output-file.h"

typedef enum {
    TOF_NPY_UINT8,
    TOF_NPY_UINT16,
    TOF_NPY_FLOAT32,
} TofNpyType;

/* Starts an array. The caller then writes the elements with tof_output_write(), as they lie in
 * memory and last dimension fastest, so that frames can be stacked one at a time. */
gboolean tof_npy_write_header(TofOutput *output, TofNpyType type, const gsize *shape,
                              guint n_dimensions, GError **error);
