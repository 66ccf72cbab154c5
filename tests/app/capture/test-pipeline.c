#include "pipeline.h"
#include "rig.h"
#include "support.h"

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

static void test_stalled_sink_loses_the_oldest(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("epc660,scene=wall");
    static Viewer viewer;
    TofPipeline *pipeline = tof_pipeline_new(rig->camera->driver, 2, view_frame, &viewer);
    guint dropped = 0;

    tof_rig_run(rig, 30);
    g_mutex_lock(&viewer.gate);
    for (guint i = 0; i < 30; i++)
        dropped += !tof_pipeline_push(pipeline, rig->frames->pdata[i], FALSE);
    g_mutex_unlock(&viewer.gate);
    tof_pipeline_free(pipeline);

    g_assert_cmpuint(dropped, >=, 20);
    g_assert_cmpuint(viewer.count + dropped, ==, 30);
    g_assert_cmpuint(viewer.last_sequence, ==, 29);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/pipeline/any-number-of-workers", test_any_number_of_workers);
    g_test_add_func("/pipeline/stalled-sink-loses-the-oldest", test_stalled_sink_loses_the_oldest);
    return g_test_run();
}
