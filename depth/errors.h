/* The one error domain. A message says what failed, why, and what to do. */
#pragma once

#include <glib.h>

#define TOF_ERROR (tof_error_quark())

typedef enum {
    /* The caller asked for something wrong, and nothing was changed. */
    TOF_ERROR_USAGE,   /* an unknown name or a malformed argument */
    TOF_ERROR_REFUSED, /* a value that the camera does not allow */
    TOF_ERROR_UNSAFE,  /* a write that can harm the camera, and was not confirmed */
    TOF_ERROR_EXISTS,  /* an output that would replace a file, and was not confirmed */

    /* A device or a file failed. */
    TOF_ERROR_DEVICE, /* the camera answered, but not as its datasheet says */
    TOF_ERROR_NACK,   /* an I2C transaction was not acknowledged */
    TOF_ERROR_GONE,   /* the camera was disconnected */
    TOF_ERROR_FILE,   /* the system could not read or write a file */
    TOF_ERROR_FORMAT, /* a file does not hold what it should */

    TOF_ERROR_CANCELLED, /* the user stopped a long job */
} TofError;

GQuark tof_error_quark(void);

/* Whether asking differently would help, as opposed to mending a device or a file. */
gboolean tof_error_is_callers_fault(const GError *error);

/* Sets `error` and returns FALSE, so that a check can end in `return tof_fail(...)`. */
#define tof_fail(error, code, ...) (g_set_error((error), TOF_ERROR, (code), __VA_ARGS__), FALSE)
