/* Numbers as comma-separated text, with comments after "#". Any thread may call this.
 *
 * The decimal mark is a point in every locale, a float32 reads back exactly, and NaN is "nan". The
 * caller commits the output. */
#pragma once

#include "depth-frame.h"
#include "npy-file.h"

/* Starts an image. `meaning` is one line that says what its values are, with their unit. */
gboolean tof_csv_write_image_header(TofOutput *output, const char *meaning, GError **error);

gboolean tof_csv_write_rows(TofOutput *output, TofNpyType type, gsize width, gsize height,
                            gconstpointer elements, GError **error);

/* One row for each valid point, in picture order: x, y and z in metres and the amplitude, then red,
 * green and blue if the frame has colour. */
gboolean tof_csv_write_cloud(TofOutput *output, const TofDepthFrame *frame, GError **error);
