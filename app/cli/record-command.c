/* Records through a session, exactly as the window does. */
#include <stdio.h>
#include <unistd.h>

#include "command.h"
#include "marker-input.h"
#include "quantity.h"
#include "result.h"
#include "session.h"

#define TICK_MS 100

static char *frames_option, *seconds_option, *markers_option;
static gboolean raw_only_option, wire_option;

typedef struct {
    TofSession *session;
    TofMarkerInput *markers; /* or NULL */
    gboolean answered, recorded;
    GError *error; /* the first */
} Run;

static void keep_error(Run *run, const GError *error)
{
    if (error && !run->error)
        run->error = g_error_copy(error);
}

static void on_answer(GObject *session, GAsyncResult *result, gpointer user_data)
{
    Run *run = user_data;
    g_autoptr(GError) error = NULL;

    tof_session_finish(run->session, result, &error);
    keep_error(run, error);
    run->answered = TRUE;
}

static gboolean await_answer(Run *run)
{
    while (!run->answered)
        g_main_context_iteration(NULL, TRUE);
    run->answered = FALSE;
    return !run->error;
}

static void on_failed(TofSession *session, const GError *error, Run *run)
{
    keep_error(run, error);
}

static void on_notice(TofSession *session, const char *text, gpointer unused)
{
    tof_warn("%s", text);
}

static void on_recorded(TofSession *session, const TofRecordingReport *report, const GError *error,
                        Run *run)
{
    keep_error(run, error);
    run->recorded = TRUE;
}

/* Also wakes the loop, so that it notices a signal. */
static gboolean show_progress(gpointer session)
{
    TofSessionStatus status;

    tof_session_get_status(session, &status);
    if (isatty(STDERR_FILENO)) {
        fprintf(stderr, "\r%" G_GUINT64_FORMAT " frames, %.1f s, %.1f MB; Ctrl-C stops\033[K",
                status.recorded.frames, status.recorded.seconds,
                (double)status.recorded.bytes / 1e6);
    }
    return G_SOURCE_CONTINUE;
}

static void record(Run *run, const TofRecordingRequest *request)
{
    if (tof_session_get_warning(run->session))
        tof_warn("%s", tof_session_get_warning(run->session));

    if (tof_interrupted) {
        g_set_error(&run->error, TOF_ERROR, TOF_ERROR_FILE,
                    "interrupted before the recording began; nothing was recorded");
        return;
    }
    tof_session_start_recording(run->session, request, on_answer, run);
    if (!await_answer(run))
        return;
    if (run->markers)
        tof_marker_input_connect(run->markers, run->session);
    tof_session_start(run->session, on_answer, run);
    if (!await_answer(run))
        return;

    guint ticker = g_timeout_add(TICK_MS, show_progress, run->session);

    while (!run->recorded && !tof_interrupted)
        g_main_context_iteration(NULL, TRUE);
    g_source_remove(ticker);
    if (isatty(STDERR_FILENO))
        fputs("\r\033[K", stderr);
}

static gboolean parse_limits(TofRecordingRequest *request, GError **error)
{
    if (frames_option && seconds_option)
        return tof_fail(error, TOF_ERROR_USAGE, "give --frames or --seconds, not both");
    if (frames_option)
        return tof_parse_count("--frames", frames_option, 1, &request->max_frames, error);
    if (seconds_option && !(tof_quantity_parse(seconds_option, "s", &request->max_seconds, NULL) &&
                            request->max_seconds > 0))
        return tof_fail(error, TOF_ERROR_USAGE, "--seconds takes a time above 0, not \"%s\"",
                        seconds_option);
    return TRUE;
}

static gboolean run_record(TofCall *call, GError **error)
{
    TofRecordingRequest request = {call->output, call->overwrite, .raw_only = raw_only_option,
                                   .wire = wire_option};

    if (!parse_limits(&request, error))
        return FALSE;

    g_autoptr(TofSession) session = tof_session_new(TOF_SESSION_HEADLESS);
    g_autoptr(TofMarkerInput) markers =
        markers_option ? tof_marker_input_open(markers_option, error) : NULL;
    Run run = {session, markers};
    TofSessionStatus status;

    if (markers_option && !markers)
        return FALSE;
    g_signal_connect(session, "failed", G_CALLBACK(on_failed), &run);
    g_signal_connect(session, "notice", G_CALLBACK(on_notice), NULL);
    g_signal_connect(session, "recorded", G_CALLBACK(on_recorded), &run);
    tof_session_set_trace(session, call->trace ? tof_call_trace : NULL, call);
    tof_session_open(session, call->arguments[0], &call->setup, on_answer, &run);
    if (await_answer(&run))
        record(&run, &request);
    if (markers)
        tof_marker_input_disconnect(markers);
    tof_session_close(session, on_answer, &run);
    await_answer(&run);
    tof_session_get_status(session, &status);
    if (run.error) {
        if (status.recorded.frames > 0 && run.error->code != TOF_ERROR_FILE)
            tof_warn("%s was closed early; frames in it: %" G_GUINT64_FORMAT, call->output,
                     status.recorded.frames);
        g_propagate_error(error, run.error);
        return FALSE;
    }

    tof_result_add_path(call->result, "output", call->output);
    json_object_set_int_member(call->result, "frames", (gint64)status.recorded.frames);
    tof_result_add_number(call->result, "seconds", status.recorded.seconds);
    json_object_set_int_member(call->result, "bytes", (gint64)status.recorded.bytes);
    tof_result_add_drops(call->result, &status.recorded.drops);
    if (wire_option) {
        json_object_set_int_member(call->result, "wire_frames",
                                   (gint64)status.recorded.wire_frames);
        json_object_set_int_member(call->result, "wire_dropped",
                                   (gint64)status.recorded.wire_dropped);
    }
    return TRUE;
}

const TofCommand tof_command_record = {
    .name = "record",
    .usage = "SOURCE -o FILE.mcap",
    .summary = "Record raw frames with their settings, until a limit or Ctrl-C",
    .min_arguments = 1,
    .max_arguments = 1,
    .shared = TOF_TAKES_SOURCE | TOF_TAKES_OUTPUT | TOF_WRITES_MCAP,
    .options =
        (const GOptionEntry[]){
            {"frames", 0, 0, G_OPTION_ARG_FILENAME, &frames_option, "Stop after this many frames",
             "N"},
            {"seconds", 0, 0, G_OPTION_ARG_FILENAME, &seconds_option, "Stop after this long", "S"},
            {"raw-only", 0, 0, G_OPTION_ARG_NONE, &raw_only_option,
             "Leave out what can be computed again"},
            {"wire", 0, 0, G_OPTION_ARG_NONE, &wire_option,
             "Also keep the undecoded bytes, for a bug report"},
            {"markers", 0, 0, G_OPTION_ARG_FILENAME, &markers_option,
             "Make a marker of each line as it comes from this pipe; - is the keyboard", "FILE"},
            {NULL},
        },
    .input_option = &markers_option,
    .run = run_record,
};
