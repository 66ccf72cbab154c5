#include "line-log.h"

struct TofLineLog {
    GMutex mutex;
    guint64 n_added;
    char *lines[TOF_LINE_LOG_SIZE]; /* a ring */
};

TofLineLog *tof_line_log_new(void)
{
    TofLineLog *log = g_new0(TofLineLog, 1);

    g_mutex_init(&log->mutex);
    return log;
}

void tof_line_log_free(TofLineLog *log)
{
    for (gsize i = 0; i < TOF_LINE_LOG_SIZE; i++)
        g_free(log->lines[i]);
    g_mutex_clear(&log->mutex);
    g_free(log);
}

void tof_line_log_add(TofLineLog *log, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&log->mutex);
    char **place = &log->lines[log->n_added++ % TOF_LINE_LOG_SIZE];

    g_free(*place);
    *place = g_utf8_make_valid(text, -1);
}

char *tof_line_log_read(TofLineLog *log, guint64 *cursor)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&log->mutex);
    const guint64 oldest = log->n_added - MIN(log->n_added, TOF_LINE_LOG_SIZE);
    GString *text = g_string_new(NULL);

    for (guint64 i = MAX(*cursor, oldest); i < log->n_added; i++)
        g_string_append_c(g_string_append(text, log->lines[i % TOF_LINE_LOG_SIZE]), '\n');
    *cursor = log->n_added;
    return g_string_free(text, FALSE);
}
