#include "pipeline.h"
#include "rig.h"

static void hash_frame(TofDepthFrame *frame, gpointer checksum)
{
    gssize pixels = (gssize)tof_depth_frame_count_pixels(frame);

    g_checksum_update(checksum, frame->status, pixels);
    g_checksum_update(checksum, (const guchar *)frame->cloud, pixels * 12);
}

static void test_any_number_of_workers(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("epc660");
    g_autofree char *expected = NULL;

    tof_rig_run(rig, 20);
    for (guint n_workers = 1; n_workers <= 7; n_workers += 3) {
        g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_MD5);
        TofPipeline *pipeline =
            tof_pipeline_new(rig->camera->driver, n_workers, hash_frame, checksum);

        for (guint i = 0; i < rig->frames->len; i++)
            g_assert_true(tof_pipeline_push(pipeline, rig->frames->pdata[i], TRUE));
        tof_pipeline_free(pipeline);

        if (!expected)
            expected = g_strdup(g_checksum_get_string(checksum));
        g_assert_cmpstr(g_checksum_get_string(checksum), ==, expected);
    }
}

typedef struct {
    GMutex gate;
    guint count;
    guint64 last_sequence;
} Viewer;

static void view_frame(TofDepthFrame *frame, gpointer user_data)
{
    Viewer *viewer = user_data;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&viewer->gate);

    viewer->count++;
    viewer->last_sequence = frame->raw->sequence;
}

/* Pushes frames of that period while the sink is stalled, and returns how many were dropped. */
static guint stall(const char *assignments, guint n_frames, gint64 period_ns)
{
    g_autoptr(TofRig) rig = tof_rig_new("epc660,scene=wall");
    Viewer viewer = {0};
    TofPipeline *pipeline = tof_pipeline_new(rig->camera->driver, 2, view_frame, &viewer);
    guint dropped = 0;

    tof_rig_set(rig, assignments);
    tof_rig_run(rig, n_frames);
    g_mutex_lock(&viewer.gate);
    for (guint i = 0; i < n_frames; i++) {
        TofRawFrame *frame = rig->frames->pdata[i];

        frame->monotonic_ns = i * period_ns;
        dropped += !tof_pipeline_push(pipeline, frame, FALSE);
    }
    g_mutex_unlock(&viewer.gate);
    tof_pipeline_free(pipeline);

    g_assert_cmpuint(viewer.count + dropped, ==, n_frames);
    g_assert_cmpuint(viewer.last_sequence, ==, n_frames - 1);
    return dropped;
}

static void test_stalled_sink_loses_the_oldest(void)
{
    g_assert_cmpuint(stall("mode=4dcs", 30, 33000000), >=, 20);
}

/* 16 MiB are 28 full frames, and each worker holds one more. */
static void test_quick_frames_wait_as_far_as_memory_allows(void)
{
    g_assert_cmpuint(stall("binning=both", 60, 1000000), ==, 0);
    g_assert_cmpuint(stall("mode=4dcs", 60, 1000000), >=, 30);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/pipeline/any-number-of-workers", test_any_number_of_workers);
    g_test_add_func("/pipeline/stalled-sink-loses-the-oldest", test_stalled_sink_loses_the_oldest);
    g_test_add_func("/pipeline/quick-frames-wait-as-far-as-memory-allows",
                    test_quick_frames_wait_as_far_as_memory_allows);
    return g_test_run();
}
