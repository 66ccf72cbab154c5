/* Long work on a source, such as a sweep or a calibration. It runs on the source's thread: the
 * command line's own, or a session's, whose picture and recording go on meanwhile. */
#pragma once

#include <stdatomic.h>

#include "processor.h"
#include "source.h"

typedef struct {
    TofSource *source;
    const atomic_bool *cancelled; /* set by a signal or by another thread; may be NULL */

    /* `fraction` runs from 0 to 1, and `text` says what is being done. May be NULL. */
    void (*progress)(double fraction, const char *text, gpointer user_data);
    gpointer user_data;
} TofJob;

/* Fails with TOF_ERROR_CANCELLED once the user has asked to stop. */
gboolean tof_job_check(const TofJob *job, GError **error);

void tof_job_report(const TofJob *job, double fraction, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Starts the source if need be, leaves it running, and processes its next `count` frames. A
 * recording that ends first gives fewer. */
gboolean tof_job_take_frames(const TofJob *job, guint count, TofDepthFrameFunc func,
                             gpointer user_data, GError **error);

/* The same for as long as `func` returns TRUE. A `processor` that is kept between calls spares each
 * the lens's rays. NULL takes a new one, as above, in which a temporal filter starts afresh. */
typedef gboolean (*TofJobFrameFunc)(TofDepthFrame *frame, gpointer user_data);
gboolean tof_job_take_frames_while(const TofJob *job, TofProcessor *processor, TofJobFrameFunc func,
                                   gpointer user_data, GError **error);
