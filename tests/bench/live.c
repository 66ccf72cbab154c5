/* Runs cameras as the window does, each in a live session that records, and prints JSON.
 *
 *     bench-live SECONDS FOLDER "SOURCE NAME=VALUE..."...
 */
#include <json-glib/json-glib.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "large-allocations.h"
#include "session.h"

#define IDLE_SECONDS 3

typedef struct {
    TofBridgeOps ops; /* the bridge's own, but for a read that is timed */
    const TofBridgeOps *plain_ops;
    double reading_seconds; /* of processor time: what the virtual camera itself costs */

    TofSession *session;
    GArray *latencies_ms; /* double */
} Camera;

static guint n_unanswered;

static double read_clock(clockid_t clock)
{
    struct timespec time;

    clock_gettime(clock, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static void give_up(const GError *error)
{
    if (error) {
        fprintf(stderr, "bench-live: %s\n", error->message);
        exit(1);
    }
}

static void on_answer(GObject *session, GAsyncResult *result, gpointer unused)
{
    g_autoptr(GError) error = NULL;

    tof_session_finish(TOF_SESSION(session), result, &error);
    give_up(error);
    n_unanswered--;
}

static GAsyncReadyCallback expect_answer(void)
{
    n_unanswered++;
    return on_answer;
}

static void await_answers(void)
{
    while (n_unanswered > 0)
        g_main_context_iteration(NULL, TRUE);
}

static void on_timeout(gpointer unused)
{
    n_unanswered--;
}

static void let_pass(double seconds)
{
    n_unanswered++;
    g_timeout_add_once((guint)(1000 * seconds), on_timeout, NULL);
    await_answers();
}

static gboolean read_timed(TofBridge *bridge, gint64 deadline_ns, TofWireFrame *frame,
                           GError **error)
{
    Camera *camera = (Camera *)bridge->ops;
    double start = read_clock(CLOCK_THREAD_CPUTIME_ID);
    gboolean done = camera->plain_ops->read(bridge, deadline_ns, frame, error);

    camera->reading_seconds += read_clock(CLOCK_THREAD_CPUTIME_ID) - start;
    return done;
}

static gboolean time_the_bridge(const TofJob *job, gpointer data, GError **error)
{
    Camera *camera = data;
    TofBridge *bridge = job->source->camera->bridge;

    camera->plain_ops = bridge->ops;
    camera->ops = *bridge->ops;
    camera->ops.read = read_timed;
    bridge->ops = &camera->ops;
    return TRUE;
}

/* This includes the wait for the main loop, so the cloud was finished no later. */
static void on_frame(TofSession *session, Camera *camera)
{
    g_autoptr(TofDepthFrame) frame = tof_session_ref_frame(session);
    double latency_ms = 1e3 * read_clock(CLOCK_MONOTONIC) - (double)frame->raw->monotonic_ns / 1e6;

    g_array_append_val(camera->latencies_ms, latency_ms);
}

static void on_failed(TofSession *session, const GError *error, gpointer unused)
{
    give_up(error);
}

static void on_recorded(TofSession *session, const TofRecordingReport *report, const GError *error,
                        gpointer unused)
{
    give_up(error);
}

static void open_camera(Camera *camera, const char *description, double seconds)
{
    g_auto(GStrv) words = g_strsplit(description, " ", -1);

    camera->session = tof_session_new(TOF_SESSION_LIVE);
    camera->latencies_ms = g_array_sized_new(FALSE, FALSE, sizeof(double), (guint)(3000 * seconds));
    g_signal_connect(camera->session, "frame", G_CALLBACK(on_frame), camera);
    g_signal_connect(camera->session, "failed", G_CALLBACK(on_failed), NULL);
    g_signal_connect(camera->session, "recorded", G_CALLBACK(on_recorded), NULL);
    tof_session_open(camera->session, words[0], &(TofSourceSetup){.assignments = words + 1},
                     expect_answer(), NULL);
    tof_session_run(camera->session, time_the_bridge, camera, expect_answer(), NULL);
}

static int compare(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static JsonObject *report_camera(const Camera *camera, double seconds)
{
    JsonObject *report = json_object_new();
    GArray *latencies = camera->latencies_ms;
    TofSessionStatus status;

    tof_session_get_status(camera->session, &status);
    g_array_sort(latencies, compare);
    json_object_set_int_member(report, "frames", (gint64)status.recorded.frames);
    json_object_set_double_member(report, "frame_rate",
                                  (double)(status.recorded.frames - 1) / status.recorded.seconds);
    json_object_set_int_member(
        report, "dropped",
        (gint64)(tof_drops_count_unrecorded(&status.drops) + status.drops.workers));
    json_object_set_int_member(report, "dropped_by_workers", (gint64)status.drops.workers);
    json_object_set_double_member(report, "file_mb_per_s",
                                  (double)status.recorded.bytes / seconds / 1e6);
    json_object_set_double_member(report, "virtual_camera_cores",
                                  camera->reading_seconds / seconds);
    json_object_set_int_member(report, "latency_samples", latencies->len);
    json_object_set_double_member(report, "latency_median_ms",
                                  g_array_index(latencies, double, latencies->len / 2));
    json_object_set_double_member(report, "latency_p99_ms",
                                  g_array_index(latencies, double, latencies->len * 99 / 100));
    return report;
}

static void run(Camera *cameras, int n_cameras, double seconds, const char *folder,
                JsonObject *result)
{
    for (int i = 0; i < n_cameras; i++) {
        g_autofree char *path = g_strdup_printf("%s/live-%d.mcap", folder, i);

        tof_session_start_recording(cameras[i].session, &(TofRecordingRequest){path, TRUE},
                                    expect_answer(), NULL);
        tof_session_start(cameras[i].session, expect_answer(), NULL);
    }
    await_answers();

    double start = read_clock(CLOCK_PROCESS_CPUTIME_ID);

    let_pass(seconds / 2);

    guint n_large = bench_count_large_allocations();

    let_pass(seconds / 2);
    json_object_set_int_member(result, "large_allocations_in_second_half",
                               bench_count_large_allocations() - n_large);
    json_object_set_double_member(result, "cores",
                                  (read_clock(CLOCK_PROCESS_CPUTIME_ID) - start) / seconds);

    for (int i = 0; i < n_cameras; i++) {
        tof_session_stop(cameras[i].session, expect_answer(), NULL);
        tof_session_stop_recording(cameras[i].session, expect_answer(), NULL);
    }
    await_answers();
    start = read_clock(CLOCK_PROCESS_CPUTIME_ID);
    let_pass(IDLE_SECONDS);
    json_object_set_double_member(result, "cores_when_stopped",
                                  (read_clock(CLOCK_PROCESS_CPUTIME_ID) - start) / IDLE_SECONDS);
}

int main(int argc, char **argv)
{
    if (argc < 4)
        return 2;

    const double seconds = g_ascii_strtod(argv[1], NULL);
    const int n_cameras = argc - 3;
    g_autofree Camera *cameras = g_new0(Camera, n_cameras);
    g_autoptr(JsonObject) result = json_object_new();
    g_autoptr(JsonNode) root = json_node_init_object(json_node_alloc(), result);
    JsonArray *reports = json_array_new();

    for (int i = 0; i < n_cameras; i++)
        open_camera(&cameras[i], argv[3 + i], seconds);
    await_answers();
    run(cameras, n_cameras, seconds, argv[2], result);
    for (int i = 0; i < n_cameras; i++) {
        json_array_add_object_element(reports, report_camera(&cameras[i], seconds));
        g_object_unref(cameras[i].session);
        g_array_unref(cameras[i].latencies_ms);
    }
    json_object_set_array_member(result, "cameras", reports);

    g_autofree char *text = json_to_string(root, FALSE);

    puts(text);
    return 0;
}
