/* Writes frames of a source to files, through the same workers that feed the window. */
#pragma once

#include <stdatomic.h>

#include "export-file.h"
#include "source.h"

typedef struct {
    const atomic_bool *interrupted; /* may be set from a signal handler */

    /* Hears how many frames of the range are done. It is called on the workers, one at a time. */
    void (*on_progress)(guint64 n_done, gpointer user_data);
    gpointer user_data;
} TofExportWatcher;

/* Counts from 0: in a recording from its start, and from a camera from now. The source is stopped
 * before and after. A recording's damaged frames are passed over, unless there is no other. */
gboolean tof_export(TofSource *source, guint64 first, TofExportFile *file,
                    const TofExportWatcher *watcher, GError **error);
