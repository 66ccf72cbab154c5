#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "recorder.h"
#include "recording-reader.h"
#include "rig.h"
#include "support.h"

static TofRecorder *start(const TofRig *rig, const char *path)
{
    const TofRecordingOrigin origin = {rig->camera->driver, "test", rig->camera->identity};
    TofRecorder *recorder = tof_recorder_start(&(TofRecordingRequest){path}, &origin, NULL);

    g_assert_nonnull(recorder);
    return recorder;
}

static void assert_same_settings(const TofSettings *a, const TofSettings *b)
{
    g_assert_cmpuint(tof_settings_count(a), ==, tof_settings_count(b));
    for (guint i = 0; i < tof_settings_count(a); i++)
        g_assert_cmpfloat(tof_settings_get(b, tof_settings_nth(a, i)->name, -1), ==,
                          tof_settings_nth(a, i)->value);
}

static void assert_same_frame(const TofRawFrame *a, const TofRawFrame *b)
{
    g_assert_true(a->sequence == b->sequence && a->device_ns == b->device_ns &&
                  a->monotonic_ns == b->monotonic_ns && a->wall_ns == b->wall_ns);
    g_assert_true(tof_lens_equal(&a->lens, &b->lens));
    assert_same_settings(a->settings, b->settings);
    assert_same_settings(a->host, b->host);
    g_assert_cmpuint(a->temperatures.count, ==, b->temperatures.count);
    for (guint i = 0; i < a->temperatures.count; i++) {
        g_assert_cmpstr(a->temperatures.readings[i].name, ==, b->temperatures.readings[i].name);
        g_assert_cmpfloat(a->temperatures.readings[i].celsius, ==,
                          b->temperatures.readings[i].celsius);
    }
    g_assert_cmpuint(a->n_planes, ==, b->n_planes);
    for (guint i = 0; i < a->n_planes; i++) {
        g_assert_cmpstr(a->planes[i].name, ==, b->planes[i].name);
        g_assert_cmpmem(a->planes[i].samples, tof_plane_count_bytes(&a->planes[i]),
                        b->planes[i].samples, tof_plane_count_bytes(&b->planes[i]));
    }
}

static void test_frames_come_back_whole(void)
{
    g_autofree char *path = tof_test_scratch("bench.mcap");
    g_autoptr(TofRig) rig = tof_rig_new("epc660,seed=77");
    TofRecorder *recorder = start(rig, path);
    TofRecordingReport report;

    tof_rig_run(rig, 2);
    tof_rig_set(rig, "integration_time=333 modulation_frequency=8");
    tof_rig_run(rig, 2);
    tof_rig_set(rig, "host.distance_offset=-12.3");
    tof_rig_run(rig, 2);

    TofRawFrame *warm = rig->frames->pdata[1];

    warm->temperatures = (TofTemperatures){1, {{"chip", 41.3}}};
    for (guint i = 0; i < rig->frames->len; i++)
        tof_recorder_push(recorder, rig->frames->pdata[i], TRUE);
    g_assert_true(tof_recorder_finish(recorder, &(TofDrops){3, 4}, &report, NULL));

    g_autoptr(TofRecordingReader) reader = tof_recording_reader_open(path, NULL);
    const TofRecordingInfo *info = tof_recording_reader_get_info(reader);

    g_assert_true(info->finished && info->drops.bridge == 3 && info->drops.decoder == 4);
    g_assert_cmpuint(info->n_frames, ==, rig->frames->len);
    g_assert_cmpstr(tof_facts_get(info->identity, "chip_id"), ==, "77");
    for (guint i = rig->frames->len; i-- > 0;) {
        g_autoptr(TofRawFrame) frame = tof_recording_reader_read(reader, i, NULL);

        assert_same_frame(frame, rig->frames->pdata[i]);
    }
}

/* The linker sends the program's calls here. */
static int n_syncs;

int __real_fdatasync(int descriptor);
int __wrap_fdatasync(int descriptor);

int __wrap_fdatasync(int descriptor)
{
    g_atomic_int_inc(&n_syncs);
    return __real_fdatasync(descriptor);
}

static guint64 count_frames_on_disk(const char *path)
{
    g_autoptr(TofRecordingReader) reader = tof_recording_reader_open(path, NULL);

    return tof_recording_reader_get_info(reader)->n_frames;
}

/* Less than a chunk, and then nothing more. */
static void test_a_lone_frame_reaches_the_disk(void)
{
    g_autofree char *path = tof_test_scratch("lone.mcap");
    g_autoptr(TofRig) rig = tof_rig_new("epc660,scene=wall");
    int syncs_before = g_atomic_int_get(&n_syncs);
    TofRecorder *recorder = start(rig, path);
    TofRecordingReport report;

    tof_rig_run(rig, 1);
    tof_recorder_push(recorder, rig->frames->pdata[0], FALSE);
    while (count_frames_on_disk(path) == 0 || g_atomic_int_get(&n_syncs) == syncs_before)
        g_usleep(10000);
    g_assert_true(tof_recorder_finish(recorder, &(TofDrops){0}, &report, NULL));
}

static gpointer empty_pipe(gpointer descriptor)
{
    static char bytes[65536];

    while (read(GPOINTER_TO_INT(descriptor), bytes, sizeof bytes) > 0)
        continue;
    return NULL;
}

/* A pipe that nobody reads is a disk that has stalled. */
static void test_stalled_disk_drops_and_counts(void)
{
    g_autofree char *path = tof_test_scratch("stalled");
    g_autoptr(TofRig) rig = tof_rig_new("epc660");
    TofRecordingReport report;

    g_assert_cmpint(mkfifo(path, 0600), ==, 0);

    int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    TofRecorder *recorder = start(rig, path);

    tof_rig_run(rig, 1);
    for (int i = 0; i < 200; i++)
        tof_recorder_push(recorder, rig->frames->pdata[0], FALSE);

    g_assert_cmpint(fcntl(descriptor, F_SETFL, 0), ==, 0);

    GThread *disk = g_thread_new("disk", empty_pipe, GINT_TO_POINTER(descriptor));

    g_assert_true(tof_recorder_finish(recorder, &(TofDrops){0}, &report, NULL));
    g_thread_join(disk);
    close(descriptor);
    g_assert_cmpuint(report.drops.recorder, >, 80);
    g_assert_cmpuint(report.frames + report.drops.recorder, ==, 200);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/recording/frames-come-back-whole", test_frames_come_back_whole);
    g_test_add_func("/recording/stalled-disk-drops-and-counts", test_stalled_disk_drops_and_counts);
    g_test_add_func("/recording/a-lone-frame-reaches-the-disk", test_a_lone_frame_reaches_the_disk);
    return g_test_run();
}
