/* The newest lines of a log, in bounded memory. Any thread may call these. */
#pragma once

#include <glib.h>

#define TOF_LINE_LOG_SIZE 2000

typedef struct TofLineLog TofLineLog;

TofLineLog *tof_line_log_new(void);
void tof_line_log_free(TofLineLog *log);

void tof_line_log_add(TofLineLog *log, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The lines that are still kept from `*cursor` on, each ending in a line feed. A cursor starts at
 * 0, and is moved past them. */
char *tof_line_log_read(TofLineLog *log, guint64 *cursor);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofLineLog, tof_line_log_free)
