/* Scripts of raw I2C traffic, in the form of the epc660 datasheet (15.8). All numbers are hex:
 *
 *   i2c w BYTE...          writes the bytes, of which the first is usually a register
 *   i2c r BYTE... [COUNT]  writes the bytes and then reads; one byte alone reads a count of 1 */
#pragma once

#include <glib.h>
#include <stdatomic.h>

#define TOF_SCRIPT_MAX_BYTES 256

typedef struct {
    guint number;          /* in the file, from 1 */
    guint n_write, n_read; /* at least one byte is always written */
    guint8 write[TOF_SCRIPT_MAX_BYTES];
    guint8 read[TOF_SCRIPT_MAX_BYTES]; /* filled in by running the script */
} TofScriptLine;

typedef struct {
    char *name;
    GArray *lines; /* TofScriptLine, without comments and blank lines */

    /* If given, a signal handler may set it to end the run before the next line. */
    const atomic_bool *interrupted;
} TofScript;

/* `text` is as tof_text_file_read() gives it, and `name` is how messages refer to it. */
TofScript *tof_script_parse(const char *name, const char *text, GError **error);
void tof_script_free(TofScript *script);

/* Puts the line's place before the error's message, and returns FALSE. */
gboolean tof_script_blame(const TofScript *script, const TofScriptLine *line, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofScript, tof_script_free)
