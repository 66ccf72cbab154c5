/* Writes frames of a source to files, through the same workers that feed the window. */
#pragma once

#include <signal.h>

#include "export-file.h"
#include "source.h"

/* Counts from 0: in a recording from its start, and from a camera from now. The source is stopped
 * before and after. `interrupted` may be set from a signal handler. */
gboolean tof_export(TofSource *source, guint64 first, TofExportFile *file,
                    const volatile sig_atomic_t *interrupted, GError **error);
