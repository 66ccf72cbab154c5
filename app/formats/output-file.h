/* The one way in which the program creates a file.
 *
 * A symbolic link is followed. A device or a pipe is written in place and never replaced. Errors
 * are TOF_ERROR_EXISTS and TOF_ERROR_FILE, and name the path. One thread at a time may use it. */
#pragma once

#include "errors.h"

typedef enum {
    /* For exports: nothing at the path changes until the commit. */
    TOF_OUTPUT_WHOLE,
    /* For recordings: bytes are at the path as soon as they are written, and stay there whatever
     * happens next. An old file is unlinked, so that whoever has it open can go on reading it. */
    TOF_OUTPUT_GROWING,
} TofOutputManner;

typedef struct TofOutput TofOutput;

/* Without `overwrite`, an existing file is refused, even one that appears before the commit. */
TofOutput *tof_output_new(const char *path, TofOutputManner manner, gboolean overwrite,
                          GError **error);

/* Unbuffered: hand over large pieces. After one failure, every later write and the commit fail. */
gboolean tof_output_write(TofOutput *output, gconstpointer data, gsize size, GError **error);

/* Waits until what has been written would survive a power cut. A second thread may call
 * this while the first writes. */
gboolean tof_output_sync(TofOutput *output, GError **error);

/* Syncs and closes the file, and puts a whole one in place. Only freeing may follow. */
gboolean tof_output_commit(TofOutput *output, GError **error);

/* A whole file that was not committed vanishes. */
void tof_output_free(TofOutput *output);

/* As it was given. */
const char *tof_output_get_path(const TofOutput *output);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofOutput, tof_output_free)
