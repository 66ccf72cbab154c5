#include "command.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "result.h"

atomic_bool tof_interrupted;

/* A failed write is reported when the trace is committed. */
void tof_call_trace(double seconds, const TofI2cTransaction *transaction, gboolean acknowledged,
                    gpointer call)
{
    g_autofree char *text = tof_trace_format(seconds, transaction, acknowledged);
    g_autofree char *line = g_strconcat(text, "\n", NULL);

    tof_output_write(((TofCall *)call)->trace, line, strlen(line), NULL);
}

TofSource *tof_call_open_named(TofCall *call, const char *name, GError **error)
{
    const TofSourceOptions options = {
        .setup = &call->setup,
        .unpaced = TRUE,
        .trace = call->trace ? tof_call_trace : NULL,
        .trace_data = call,
    };

    call->source = tof_source_open(name, &options, error);
    if (call->source && call->source->warning)
        tof_warn("%s", call->source->warning);
    return call->source;
}

TofSource *tof_call_open_source(TofCall *call, GError **error)
{
    return tof_call_open_named(call, call->arguments[0], error);
}

TofCamera *tof_call_open_camera(TofCall *call, GError **error)
{
    if (tof_source_name_is_file(call->arguments[0])) {
        g_set_error(
            error, TOF_ERROR, TOF_ERROR_USAGE,
            "this command needs a camera, not a recording; export takes host settings with --set");
        return NULL;
    }
    return tof_call_open_source(call, error) ? call->source->camera : NULL;
}

static void show_progress(double fraction, const char *text, gpointer unused)
{
    if (isatty(STDERR_FILENO))
        fprintf(stderr, "\r%3.0f%% %.70s\033[K", 100 * fraction, text);
}

TofJob tof_call_make_job(TofCall *call)
{
    call->shows_progress = isatty(STDERR_FILENO);
    return (TofJob){call->source, &tof_interrupted, show_progress};
}

void tof_call_begin_line(const TofCall *call)
{
    if (call->shows_progress)
        fputs("\r\033[K", stderr);
}

gboolean tof_call_close_source(TofCall *call, GError **error)
{
    tof_call_begin_line(call);

    g_autoptr(TofSource) source = g_steal_pointer(&call->source);
    gboolean stopped = !source || source->ops->stop(source, error);

    for (char *notice; source && (notice = source->ops->take_notice(source)); g_free(notice))
        tof_warn("%s", notice);
    return stopped;
}

gboolean tof_parse_count(const char *option, const char *text, guint64 min, guint64 *count,
                         GError **error)
{
    if (g_ascii_string_to_unsigned(text, 10, min, G_MAXUINT32, count, NULL))
        return TRUE;
    return tof_fail(error, TOF_ERROR_USAGE,
                    "%s takes a whole number from %" G_GUINT64_FORMAT " to %u, not \"%s\"", option,
                    min, G_MAXUINT32, text);
}

void tof_warn(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    fprintf(stderr, "tofscope-cli: warning: %s\n", message);
}

void tof_warn_of_damage(const TofMcapContents *contents)
{
    for (guint i = 0; i < contents->damage->len; i++)
        tof_warn("%s", (const char *)contents->damage->pdata[i]);
    if (!contents->finished)
        tof_warn(
            "%s was cut off%s; \"tofscope-cli recover\" makes a finished copy of what is whole",
            contents->path, contents->damage->len > 0 ? " or damaged" : "");
}

void tof_call_warn_of_all(TofCall *call, const GPtrArray *warnings)
{
    JsonArray *listed = call->json ? tof_result_add_array(call->result, "warnings") : NULL;

    for (guint i = 0; i < warnings->len; i++) {
        g_autofree char *text = g_utf8_make_valid(warnings->pdata[i], -1);

        tof_warn("%s", text);
        if (listed)
            json_array_add_string_element(listed, text);
    }
}
