/* Reads 16-bit grey PNG images with their samples unchanged. Any thread may call this. */
#pragma once

#include "errors.h"

typedef struct {
    const char *name; /* for messages */

    /* Reads up to `*size` bytes, and sets it to how many there were. */
    gboolean (*read)(gpointer user_data, guint8 *bytes, gsize *size, GError **error);
    gpointer user_data;
} TofPngInput;

/* Returns the rows from the top, with no padding and each sample's high byte first, for g_free().
 * Any other kind of file, or a side above `max_side`, gives TOF_ERROR_FORMAT before anything is
 * allocated for the pixels. */
guint8 *tof_png_read_gray16(const TofPngInput *input, guint max_side, guint *width, guint *height,
                            GError **error);
