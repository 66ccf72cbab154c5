/* One layout of raw file. import.c deals with the files; a format decodes their bytes. */
#pragma once

#include "driver.h"
#include "import.h"

/* What the user's options make of a format. */
typedef struct {
    guint width, height;
    gsize frame_bytes;
    TofSettings *settings; /* what is known of the camera's; starts empty */
    const char *warning;   /* of what had to be assumed, or NULL */

    /* For a format that takes a lens: its intrinsics, or else its field of view in degrees. */
    TofLens lens;
    double fov;
} TofImportLayout;

/* An open file of a format whose frames have no fixed size. */
typedef struct TofImportStream TofImportStream;

typedef struct {
    const char *name;
    const char *model;

    gboolean (*lay_out)(const TofImportRequest *request, TofImportLayout *layout, GError **error);

    /* Makes a frame with its planes and lens, and counts values that the format should not hold.
     * A frame that it gives no settings gets the layout's. */
    TofRawFrame *(*decode)(const TofImportLayout *layout, const guint8 *bytes, TofPool *pool,
                           guint64 *n_strange);

    /* Instead of decode(), where frames have no fixed size: reads the file and adds its frames. */
    gboolean (*split)(TofImportStream *stream, TofPool *pool, GError **error);

    /* Optional, beside decode(). The camera's 16-bit frame counter, or -1 if the frame has none. */
    int (*read_counter)(const TofImportLayout *layout, const guint8 *bytes);

    gboolean takes_lens; /* its files come from no known camera */
} TofImportFormat;

extern const TofImportFormat tof_import_depth_png;
extern const TofImportFormat tof_import_epc660_dcs, tof_import_epc660_tcmi;
extern const TofImportFormat tof_import_gc1za_14bit;
extern const TofImportFormat tof_import_s110d_raw10, tof_import_s110d_raw16;

/* Reads "WxH" into the layout, unless `text` is NULL. The layout's size on entry is the largest. */
gboolean tof_import_parse_size(const char *text, TofImportLayout *layout, GError **error);

/* For split(). The name is the file's, for messages. */
const char *tof_import_stream_get_name(const TofImportStream *stream);
TofImportLayout *tof_import_stream_get_layout(TofImportStream *stream);

/* Reads up to `*size` bytes, and sets it to how many there were: 0 at the end. */
gboolean tof_import_stream_read(TofImportStream *stream, guint8 *bytes, gsize *size,
                                GError **error);

/* Adds a frame with its planes and lens. */
gboolean tof_import_stream_add(TofImportStream *stream, TofRawFrame *frame, GError **error);

/* Counts frames that were too damaged to add. */
void tof_import_stream_drop(TofImportStream *stream, guint64 count);

/* The text follows the file's name. */
void tof_import_stream_warn(TofImportStream *stream, const char *format, ...) G_GNUC_PRINTF(2, 3);
