/* PNG images whose samples are stored unchanged, with no gamma. Any thread may call this. */
#pragma once

#include "output-file.h"

typedef enum {
    TOF_PNG_GRAY8,  /* a guint8 per pixel */
    TOF_PNG_GRAY16, /* a guint16 per pixel */
    TOF_PNG_RGB8,   /* three guint8 per pixel */
} TofPngFormat;

/* `pixels` has the top row first and no padding. The caller commits the output. */
gboolean tof_png_write(TofOutput *output, TofPngFormat format, guint width, guint height,
                       gconstpointer pixels, GError **error);
