/* Keeps a live session on a kit, as the window does, until the kit has gone and come back.
 *
 *   drive-session SOURCE start|stay NAME=VALUE...
 *
 * It prints "ready", the error that the kit's going gives, and then "running" or "stopped". */
#include <stdio.h>

#include "session.h"

static void on_done(GObject *session, GAsyncResult *result, gpointer done)
{
    g_autoptr(GError) error = NULL;

    tof_session_finish(TOF_SESSION(session), result, &error);
    g_assert_no_error(error);
    *(gboolean *)done = TRUE;
}

static void await(gboolean *done)
{
    while (!*done)
        g_main_context_iteration(NULL, TRUE);
    *done = FALSE;
}

static void on_failed(TofSession *session, const GError *error, gpointer unused)
{
    puts(error->message);
}

static TofSessionStatus await_plug(TofSession *session, gboolean unplugged)
{
    TofSessionStatus status;

    for (tof_session_get_status(session, &status); status.unplugged != unplugged;
         tof_session_get_status(session, &status))
        g_main_context_iteration(NULL, TRUE);
    return status;
}

int main(int argc, char **argv)
{
    g_autoptr(TofSession) session = tof_session_new(TOF_SESSION_LIVE);
    gboolean done = FALSE;

    g_assert(argc >= 3);
    setvbuf(stdout, NULL, _IOLBF, 0);
    g_signal_connect(session, "failed", G_CALLBACK(on_failed), NULL);
    tof_session_open(session, argv[1], NULL, on_done, &done);
    await(&done);

    g_autoptr(TofChanges) changes =
        tof_changes_parse_all(tof_session_get_map(session), (const char *const *)argv + 3, NULL);

    tof_session_apply(session, changes, FALSE, on_done, &done);
    await(&done);
    if (g_str_equal(argv[2], "start")) {
        tof_session_start(session, on_done, &done);
        await(&done);
    }
    puts("ready");
    await_plug(session, TRUE);
    puts(await_plug(session, FALSE).running ? "running" : "stopped");
    tof_session_close(session, on_done, &done);
    await(&done);
    return 0;
}
