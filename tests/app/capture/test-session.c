#include "recording-reader.h"
#include "ros-messages.h"
#include "session.h"
#include "support.h"

typedef struct {
    TofSession *session;
    gboolean answered;
    GError *answer, *failure;
    guint n_recorded;
} Fixture;

static void on_answer(GObject *session, GAsyncResult *result, gpointer user_data)
{
    Fixture *fixture = user_data;

    tof_session_finish(TOF_SESSION(session), result, &fixture->answer);
    fixture->answered = TRUE;
}

static gboolean await(Fixture *fixture)
{
    UNTIL(fixture->answered);
    fixture->answered = FALSE;
    return !fixture->answer;
}

static void on_failed(TofSession *session, const GError *error, Fixture *fixture)
{
    g_clear_error(&fixture->failure);
    fixture->failure = g_error_copy(error);
}

static void on_recorded(TofSession *session, const TofRecordingReport *report, const GError *error,
                        Fixture *fixture)
{
    g_assert_null(error);
    fixture->n_recorded++;
}

static void open_source(Fixture *fixture, const char *name)
{
    g_clear_object(&fixture->session);
    fixture->session = tof_session_new(TOF_SESSION_LIVE);
    g_signal_connect(fixture->session, "failed", G_CALLBACK(on_failed), fixture);
    g_signal_connect(fixture->session, "recorded", G_CALLBACK(on_recorded), fixture);
    tof_session_open(fixture->session, name, NULL, on_answer, fixture);
    g_assert_true(await(fixture));
}

static void tear_down(Fixture *fixture, gconstpointer unused)
{
    /* A request that no one waited for holds the session until it is answered. */
    g_object_add_weak_pointer(G_OBJECT(fixture->session), (gpointer *)&fixture->session);
    g_object_unref(fixture->session);
    UNTIL(!fixture->session);
    g_assert_no_error(fixture->failure);
}

static TofSessionStatus status_of(const Fixture *fixture)
{
    TofSessionStatus status;

    tof_session_get_status(fixture->session, &status);
    return status;
}

static gboolean apply(Fixture *fixture, const char *assignment)
{
    g_autoptr(TofChanges) changes = tof_changes_new();

    g_assert_true(
        tof_changes_parse(changes, tof_session_get_map(fixture->session), assignment, NULL));
    tof_session_apply(fixture->session, changes, FALSE, on_answer, fixture);
    return await(fixture);
}

static gboolean shows(const Fixture *fixture, const char *name, double value)
{
    g_autoptr(TofDepthFrame) frame = tof_session_ref_frame(fixture->session);

    return frame && (tof_settings_get(frame->raw->settings, name, -1) == value ||
                     tof_settings_get(frame->raw->host, name, -1) == value);
}

static gboolean shows_frame(const Fixture *fixture, guint64 sequence)
{
    g_autoptr(TofDepthFrame) frame = tof_session_ref_frame(fixture->session);

    return frame && frame->raw->sequence == sequence;
}

static void record(Fixture *fixture, const char *path, guint64 max_frames)
{
    tof_session_start_recording(fixture->session, &(TofRecordingRequest){path, FALSE, max_frames},
                                NULL, NULL);
    tof_session_start(fixture->session, on_answer, fixture);
    g_assert_true(await(fixture));
}

static void assert_finished(const char *path, guint64 n_frames)
{
    g_autoptr(TofRecordingReader) reader = tof_recording_reader_open(path, NULL);

    g_assert_true(tof_recording_reader_get_info(reader)->finished);
    g_assert_cmpuint(tof_recording_reader_get_info(reader)->n_frames, ==, n_frames);
}

static void test_live_changes(Fixture *fixture, gconstpointer unused)
{
    open_source(fixture, "virtual:epc660,scene=wall");
    tof_session_start(fixture->session, NULL, NULL);
    g_assert_true(apply(fixture, "integration_time=200us"));
    UNTIL(shows(fixture, "integration_time", 200));

    g_assert_false(apply(fixture, "integration_time=1s"));
    tof_assert_error(&fixture->answer, TOF_ERROR_REFUSED, "out of range");
    g_assert_true(status_of(fixture).running);

    tof_session_stop(fixture->session, on_answer, fixture);
    g_assert_true(await(fixture));
    g_assert_false(status_of(fixture).running);
}

/* The main context does not run at all while these frames are recorded. */
static void test_recording_needs_no_main_loop(Fixture *fixture, gconstpointer unused)
{
    g_autofree char *path = tof_test_scratch("blocked.mcap");

    open_source(fixture, "virtual:epc660,pace=off");
    record(fixture, path, 40);
    while (status_of(fixture).recording)
        g_usleep(1000);
    assert_finished(path, 40);
    UNTIL(fixture->n_recorded == 1);
}

/* The camera keeps real time, and holds frames for only half a second. */
static void test_blocked_main_loop_loses_no_frame(Fixture *fixture, gconstpointer unused)
{
    g_autofree char *path = tof_test_scratch("paced.mcap");

    open_source(fixture, "virtual:epc660,scene=wall");
    g_assert_true(apply(fixture, "integration_time=20ms"));
    record(fixture, path, 0);

    const guint64 n_before = status_of(fixture).recorded.frames;

    g_usleep(2UL * G_USEC_PER_SEC);
    g_assert_cmpuint(status_of(fixture).recorded.frames, >, n_before);
    tof_session_stop_recording(fixture->session, on_answer, fixture);
    g_assert_true(await(fixture));

    const TofRecordingReport report = status_of(fixture).recorded;
    g_autoptr(TofRecordingReader) reader = tof_recording_reader_open(path, NULL);
    g_autoptr(TofRawFrame) last = tof_recording_reader_read(reader, report.frames - 1, NULL);

    g_assert_cmpuint(tof_drops_count_unrecorded(&report.drops), ==, 0);
    g_assert_cmpuint(last->sequence, ==, report.frames - 1);
}

static void test_closing_finishes_the_recording(Fixture *fixture, gconstpointer unused)
{
    g_autofree char *path = tof_test_scratch("closed.mcap");

    open_source(fixture, "virtual:epc660,scene=wall");
    record(fixture, path, 0);
    UNTIL(status_of(fixture).recorded.frames >= 2);
    tof_session_close(fixture->session, on_answer, fixture);
    g_assert_true(await(fixture));
    g_assert_cmpuint(fixture->n_recorded, ==, 1);
    assert_finished(path, status_of(fixture).recorded.frames);

    tof_session_start(fixture->session, on_answer, fixture);
    g_assert_false(await(fixture));
    tof_assert_error(&fixture->answer, TOF_ERROR_USAGE, "no source is open");
}

static void test_unplugging_finishes_the_recording(Fixture *fixture, gconstpointer unused)
{
    g_autofree char *path = tof_test_scratch("unplugged.mcap");

    open_source(fixture, "virtual:epc660,pace=off,fault=unplug:14");
    record(fixture, path, 0);
    UNTIL(fixture->n_recorded == 1);
    tof_assert_error(&fixture->failure, TOF_ERROR_GONE, "unplugged");
    g_assert_false(status_of(fixture).running);
    assert_finished(path, 3);
}

static gboolean shows_frame_after(const Fixture *fixture, guint64 sequence)
{
    g_autoptr(TofDepthFrame) frame = tof_session_ref_frame(fixture->session);

    return frame && frame->raw->sequence > sequence;
}

/* A virtual camera that was unplugged is found again at once, fresh from power-on. */
static void test_resuming(Fixture *fixture, gconstpointer unused)
{
    static const struct {
        const char *source, *assignment, *name;
        double value;
    } cases[] = {
        {"virtual:epc660,pace=off,fault=unplug:14", "integration_time=250us", "integration_time",
         250},
        {"virtual:epc660,pace=off,fault=unplug:14", "host.min_amplitude=77", "host.min_amplitude",
         77},
        {"virtual:s110d,pace=off,fault=unplug:6", "depth_max_limit=3000", "depth_max_limit", 3000},
        {"virtual:gc1za,pace=off,fault=unplug:6", "depth_range_far=4000", "depth_range_far", 4000},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        open_source(fixture, cases[i].source);
        g_assert_true(apply(fixture, cases[i].assignment));
        tof_session_start(fixture->session, NULL, NULL);
        UNTIL(fixture->failure);

        guint64 n_before = status_of(fixture).frames;

        UNTIL(shows_frame_after(fixture, n_before));
        g_assert_true(shows(fixture, cases[i].name, cases[i].value));
        tof_session_close(fixture->session, on_answer, fixture);
        await(fixture);
        g_clear_error(&fixture->answer);
        tof_assert_error(&fixture->failure, TOF_ERROR_GONE, "unplugged");
    }
}

static void count_frame(TofDepthFrame *frame, gpointer count)
{
    ++*(guint *)count;
}

static gboolean take_frames_for_ever(const TofJob *job, gpointer count, GError **error)
{
    return tof_job_take_frames(job, G_MAXUINT, count_frame, count, error);
}

static void test_job(Fixture *fixture, gconstpointer unused)
{
    guint count = 0;

    open_source(fixture, "virtual:epc660,pace=off");
    tof_session_run(fixture->session, take_frames_for_ever, &count, on_answer, fixture);
    UNTIL(shows_frame_after(fixture, 2));
    g_assert_true(status_of(fixture).busy);
    tof_session_cancel_jobs(fixture->session);
    g_assert_false(await(fixture));
    tof_assert_error(&fixture->answer, TOF_ERROR_CANCELLED, "interrupted");
    g_assert_false(status_of(fixture).busy);
    g_assert_cmpuint(count, >, 2);
}

static void test_states(Fixture *fixture, gconstpointer unused)
{
    open_source(fixture, "virtual:gc1za,pace=off");
    tof_session_set_state(fixture->session, "run", on_answer, fixture);
    g_assert_true(await(fixture));

    TofSessionStatus status = status_of(fixture);

    g_assert_cmpstr(status.states[status.state].name, ==, "run");
    g_assert_true(status.running && status.light_on);
    tof_session_set_state(fixture->session, "error", on_answer, fixture);
    g_assert_false(await(fixture));
    tof_assert_error(&fixture->answer, TOF_ERROR_REFUSED, "cannot go from run to error");
}

static void test_replay(Fixture *fixture, gconstpointer unused)
{
    g_autofree char *path = tof_test_scratch("replay.mcap");

    open_source(fixture, "virtual:epc660,pace=off");
    record(fixture, path, 6);
    UNTIL(fixture->n_recorded == 1);

    open_source(fixture, path);
    g_assert_true(status_of(fixture).is_replay && status_of(fixture).n_frames == 6);
    UNTIL(shows_frame(fixture, 0));
    tof_session_seek(fixture->session, 3, NULL, NULL);
    UNTIL(shows_frame(fixture, 3));

    /* A host setting reprocesses the frame on show. The camera's own are history. */
    g_assert_true(apply(fixture, "host.min_amplitude=90"));
    UNTIL(shows(fixture, "host.min_amplitude", 90));
    g_assert_true(shows_frame(fixture, 3));
    g_assert_false(apply(fixture, "integration_time=90"));
    tof_assert_error(&fixture->answer, TOF_ERROR_REFUSED, "cannot change in a recording");

    guint64 before = status_of(fixture).frames;

    tof_session_start(fixture->session, on_answer, fixture);
    g_assert_true(await(fixture));
    UNTIL(shows_frame(fixture, 5) && !status_of(fixture).running);
    g_assert_cmpuint(status_of(fixture).frames - before, ==, 2);
}

static void test_step_and_loop(Fixture *fixture, gconstpointer unused)
{
    g_autofree char *path = tof_test_scratch("loop.mcap");

    open_source(fixture, "virtual:epc660,pace=off");
    tof_session_step(fixture->session, 1, on_answer, fixture);
    g_assert_false(await(fixture));
    tof_assert_error(&fixture->answer, TOF_ERROR_USAGE, "needs a recording");
    record(fixture, path, 3);
    UNTIL(fixture->n_recorded == 1);

    open_source(fixture, path);
    for (const int *step = (const int[]){1, 1, 5, 2, -1, 1, -9, 0, 0}; *step; step += 2) {
        tof_session_step(fixture->session, step[0], on_answer, fixture);
        g_assert_true(await(fixture));
        g_assert_cmpuint(status_of(fixture).position, ==, step[1]);
        UNTIL(shows_frame(fixture, step[1]));
    }

    guint64 before = status_of(fixture).frames;

    tof_session_set_playback(fixture->session, 4, TRUE, NULL, NULL);
    tof_session_start(fixture->session, NULL, NULL);
    UNTIL(status_of(fixture).frames > before + 7);
    tof_session_set_playback(fixture->session, 4, FALSE, NULL, NULL);
    UNTIL(!status_of(fixture).running);
    g_assert_cmpuint(status_of(fixture).position, ==, 2);

    /* At this speed the next frame is hours away. */
    tof_session_set_playback(fixture->session, 1e-6, FALSE, NULL, NULL);
    tof_session_start(fixture->session, NULL, NULL);
    UNTIL(shows_frame(fixture, 0));
    g_usleep(G_USEC_PER_SEC / 10);
    g_assert_cmpuint(status_of(fixture).position, ==, 0);
}

/* A write lies just before the first frame that shows it. */
static void test_events_keep_their_place(Fixture *fixture, gconstpointer unused)
{
    g_autofree char *path = tof_test_scratch("events.mcap");

    open_source(fixture, "virtual:epc660,scene=wall");
    record(fixture, path, 0);
    UNTIL(status_of(fixture).recorded.frames >= 2);
    g_assert_true(apply(fixture, "integration_time=100us"));
    UNTIL(shows(fixture, "integration_time", 100));
    tof_session_close(fixture->session, on_answer, fixture);
    g_assert_true(await(fixture));

    g_autoptr(TofMcapReader) mcap = tof_mcap_reader_open(path, NULL);
    const TofMcapChannel *writes = tof_mcap_reader_find_channel(mcap, "/tofscope/write");
    TofMcapChunk chunk;
    guint place;

    g_assert_true(tof_mcap_reader_read_message(mcap, writes, 0, &chunk, &place, NULL));

    const TofMcapMessage *write = &chunk.messages[place];
    g_autoptr(TofRecordingReader) reader = tof_recording_reader_open(path, NULL);
    g_autoptr(TofRawFrame) before = tof_recording_reader_read(reader, write->sequence - 1, NULL);
    g_autoptr(TofRawFrame) after = tof_recording_reader_read(reader, write->sequence, NULL);

    g_assert_cmpstr(tof_ros_string_decode(write->data, write->size, NULL), ==,
                    "integration_length_1=4799");
    g_assert_cmpfloat(tof_settings_get(before->settings, "integration_length_1", 0), ==, 2047);
    g_assert_cmpfloat(tof_settings_get(after->settings, "integration_length_1", 0), ==, 4799);
    g_assert_true(before->wall_ns <= (gint64)write->publish_ns &&
                  (gint64)write->publish_ns < after->wall_ns);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add("/session/live-changes", Fixture, NULL, NULL, test_live_changes, tear_down);
    g_test_add("/session/recording-needs-no-main-loop", Fixture, NULL, NULL,
               test_recording_needs_no_main_loop, tear_down);
    g_test_add("/session/blocked-main-loop-loses-no-frame", Fixture, NULL, NULL,
               test_blocked_main_loop_loses_no_frame, tear_down);
    g_test_add("/session/closing-finishes-the-recording", Fixture, NULL, NULL,
               test_closing_finishes_the_recording, tear_down);
    g_test_add("/session/unplugging-finishes-the-recording", Fixture, NULL, NULL,
               test_unplugging_finishes_the_recording, tear_down);
    g_test_add("/session/resuming", Fixture, NULL, NULL, test_resuming, tear_down);
    g_test_add("/session/job", Fixture, NULL, NULL, test_job, tear_down);
    g_test_add("/session/states", Fixture, NULL, NULL, test_states, tear_down);
    g_test_add("/session/replay", Fixture, NULL, NULL, test_replay, tear_down);
    g_test_add("/session/step-and-loop", Fixture, NULL, NULL, test_step_and_loop, tear_down);
    g_test_add("/session/events-keep-their-place", Fixture, NULL, NULL,
               test_events_keep_their_place, tear_down);
    return g_test_run();
}
