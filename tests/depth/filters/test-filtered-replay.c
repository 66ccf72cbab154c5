/* With every filter on, a recorded frame gives the same bytes however it is reached. */
#include <string.h>

#include "job.h"
#include "mcap-reader.h"
#include "pipeline.h"
#include "recording-writer.h"
#include "rig.h"
#include "ros-messages.h"
#include "support.h"
#include "words.h"

#define FILTERS "host.flying_pixels=on host.median=on host.bilateral=on host.temporal=on"

typedef struct {
    char *path;
    GPtrArray *live; /* TofDepthFrame, by position, from one processor that saw each frame once */
    TofSource *source;
    TofPipeline *pipeline;
    GAsyncQueue *shown; /* TofDepthFrame */
    guint n_history;
} Fixture;

/* It starts within a period, lacks a few frames and then two whole periods, and has changes. */
static TofRig *film(void)
{
    TofRig *rig = tof_rig_new("epc660");

    tof_rig_set(rig, "roi=epc635 binning=both integration_time=200 rate_quality=on " FILTERS);
    tof_rig_run(rig, 190);
    tof_rig_set(rig, "integration_time=150");
    tof_rig_run(rig, 20);
    tof_rig_set(rig, "host.temporal=off");
    tof_rig_run(rig, 3);
    tof_rig_set(rig, "host.temporal=on");
    tof_rig_run(rig, 10);
    tof_rig_set(rig, "binning=vertical");
    tof_rig_run(rig, 5);
    g_ptr_array_remove_range(rig->frames, 110, 70);
    g_ptr_array_remove_range(rig->frames, 62, 4);
    g_ptr_array_remove_range(rig->frames, 0, 5);
    return rig;
}

static void set_up(Fixture *f, gconstpointer data)
{
    g_autoptr(TofRig) rig = film();
    const TofRecordingOrigin origin = {rig->camera->driver, "test", rig->camera->identity};

    f->path = tof_test_scratch("filtered.mcap");
    f->live = g_ptr_array_new_with_free_func((GDestroyNotify)tof_depth_frame_unref);
    f->shown = g_async_queue_new_full((GDestroyNotify)tof_depth_frame_unref);

    g_autoptr(TofRecordingWriter) writer = tof_recording_writer_new(
        tof_output_new(f->path, TOF_OUTPUT_GROWING, FALSE, NULL), &origin, FALSE, NULL);

    for (guint i = 0; i < rig->frames->len; i++) {
        g_ptr_array_add(f->live, tof_processor_run(rig->processor, rig->frames->pdata[i]));
        g_assert_true(tof_recording_writer_add(writer, rig->frames->pdata[i], NULL));
        g_assert_true(i % 5 != 4 || tof_recording_writer_flush(writer, NULL));
    }
    g_assert_true(tof_recording_writer_finish(writer, &(TofDrops){0}, NULL));
}

static void close_replay(Fixture *f)
{
    g_clear_pointer(&f->source, tof_source_free);
    g_clear_pointer(&f->pipeline, tof_pipeline_free);
}

static void tear_down(Fixture *f, gconstpointer data)
{
    close_replay(f);
    g_assert_cmpint(g_async_queue_length(f->shown), ==, 0);
    g_async_queue_unref(f->shown);
    g_ptr_array_unref(f->live);
    g_free(f->path);
}

static void on_raw_frame(TofRawFrame *frame, gpointer user_data)
{
    Fixture *f = user_data;

    f->n_history += frame->is_history;
    g_assert_true(tof_pipeline_push(f->pipeline, frame, TRUE));
}

static void on_depth_frame(TofDepthFrame *frame, gpointer shown)
{
    g_async_queue_push(shown, tof_depth_frame_ref(frame));
}

static void open_replay(Fixture *f, guint n_workers)
{
    close_replay(f);
    f->source = tof_source_open(f->path, &(TofSourceOptions){.unpaced = TRUE}, NULL);
    f->pipeline = tof_pipeline_new(f->source->driver, n_workers, on_depth_frame, f->shown);
    f->source->sink = on_raw_frame;
    f->source->sink_data = f;
}

static gboolean are_the_same(const TofDepthFrame *a, const TofDepthFrame *b)
{
    const gsize n = tof_depth_frame_count_pixels(a);

    return a->raw->sequence == b->raw->sequence && memcmp(a->status, b->status, n) == 0 &&
           memcmp((const void *)a->distance, (const void *)b->distance, 4 * n) == 0 &&
           memcmp((const void *)a->cloud, (const void *)b->cloud, 12 * n) == 0;
}

static void expect_shown(Fixture *f, const TofDepthFrame *expected)
{
    g_autoptr(TofDepthFrame) frame = g_async_queue_pop(f->shown);

    g_assert_true(are_the_same(frame, expected));
}

static void seek(Fixture *f, guint position)
{
    g_assert_true(f->source->ops->seek(f->source, position, NULL));
}

static void play(Fixture *f, guint n_frames)
{
    g_assert_true(f->source->ops->start(f->source, NULL));
    for (guint i = 0; i < n_frames; i++)
        g_assert_true(f->source->ops->pump(f->source, 0, NULL));
    g_assert_true(f->source->ops->stop(f->source, NULL));
}

static void apply(Fixture *f, const char *assignment)
{
    g_autoptr(TofChanges) changes = tof_changes_new();

    g_assert_true(
        tof_changes_parse(changes, tof_driver_get_map(f->source->driver), assignment, NULL));
    g_assert_true(f->source->ops->apply(f->source, changes, FALSE, NULL));
}

static void test_playing_and_looping(Fixture *f, gconstpointer data)
{
    for (guint n_workers = 1; n_workers <= 7; n_workers += 3) {
        open_replay(f, n_workers);
        f->source->ops->set_playback(f->source, 1, TRUE);
        play(f, f->live->len + 40);
        for (guint i = 0; i < f->live->len + 40; i++)
            expect_shown(f, f->live->pdata[i % f->live->len]);
    }
    g_assert_cmpuint(f->n_history, ==, 0);
}

static void test_stepping_and_seeking(Fixture *f, gconstpointer data)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(5);

    open_replay(f, 3);
    for (guint i = 0; i < f->live->len; i++) {
        seek(f, i);
        expect_shown(f, f->live->pdata[i]);
    }
    g_assert_cmpuint(f->n_history, ==, 0);

    for (guint i = 92; i > 84; i--) {
        seek(f, i);
        expect_shown(f, f->live->pdata[i]);
    }
    for (guint round = 0; round < 30; round++) {
        guint position = g_rand_int_range(random, 1, (int)f->live->len - 5);

        f->n_history = 0;
        seek(f, position);
        g_assert_cmpuint(f->n_history, <=, 63);
        play(f, 4);
        for (guint i = 0; i < 5; i++)
            expect_shown(f, f->live->pdata[position + i]);
    }
}

static void test_changing_a_setting(Fixture *f, gconstpointer data)
{
    open_replay(f, 2);
    seek(f, 80);
    expect_shown(f, f->live->pdata[80]);
    apply(f, "host.bilateral_sigma=5");

    g_autoptr(TofDepthFrame) changed = g_async_queue_pop(f->shown);

    g_assert_false(are_the_same(changed, f->live->pdata[80]));
    play(f, 10);
    for (guint i = 0; i < 10; i++)
        tof_depth_frame_unref(g_async_queue_pop(f->shown));
    seek(f, 80);
    expect_shown(f, changed);

    g_assert_true(f->source->ops->start(f->source, NULL));
    apply(f, "host.bilateral_sigma=30");
    g_assert_true(f->source->ops->pump(f->source, 0, NULL));
    expect_shown(f, f->live->pdata[81]);
}

static void calibrate(Fixture *f, double offset_mm)
{
    g_autoptr(TofCalibration) calibration = tof_calibration_new();
    g_autoptr(TofBand) band = tof_band_new(12);

    band->offset_mm = offset_mm;
    tof_calibration_put_band(calibration, band);
    g_assert_true(tof_source_set_calibration(f->source, calibration, NULL));
}

static void test_changing_the_calibration(Fixture *f, gconstpointer data)
{
    open_replay(f, 2);
    seek(f, 40);
    expect_shown(f, f->live->pdata[40]);
    g_assert_true(f->source->ops->start(f->source, NULL));
    g_assert_true(f->source->ops->pump(f->source, 0, NULL));
    expect_shown(f, f->live->pdata[41]);
    calibrate(f, 3);
    g_assert_true(f->source->ops->pump(f->source, 0, NULL));

    g_autoptr(TofDepthFrame) played = g_async_queue_pop(f->shown);

    g_assert_false(are_the_same(played, f->live->pdata[42]));
    seek(f, 42);
    expect_shown(f, played);
}

/* Whether the second of two live frames restarts the filter, with those offsets in force. */
static gboolean restarts_between(Fixture *f, double first_mm, double second_mm)
{
    g_autoptr(TofProcessor) processor = tof_processor_new(tof_driver_find("epc660", NULL));
    g_autoptr(TofProcessor) fresh = tof_processor_new(tof_driver_find("epc660", NULL));
    TofRawFrame *raw[2];

    for (guint i = 0; i < 2; i++) {
        g_autoptr(TofBand) band = tof_band_new(12);

        band->offset_mm = i == 0 ? first_mm : second_mm;
        raw[i] = ((TofDepthFrame *)f->live->pdata[i])->raw;
        g_clear_pointer(&raw[i]->calibration, tof_calibration_unref);
        raw[i]->calibration = tof_calibration_new();
        tof_calibration_put_band(raw[i]->calibration, band);
    }
    tof_depth_frame_unref(tof_processor_run(processor, raw[0]));

    g_autoptr(TofDepthFrame) second = tof_processor_run(processor, raw[1]);
    g_autoptr(TofDepthFrame) alone = tof_processor_run(fresh, raw[1]);

    return are_the_same(second, alone);
}

static void test_calibrations_compare_by_value(Fixture *f, gconstpointer data)
{
    g_assert_false(restarts_between(f, 3, 3));
    g_assert_true(restarts_between(f, 3, 4));
}

static void test_jobs(Fixture *f, gconstpointer data)
{
    f->source = tof_source_open(f->path, &(TofSourceOptions){.unpaced = TRUE}, NULL);
    for (guint round = 0; round < 3; round++)
        g_assert_true(tof_job_take_frames(&(TofJob){.source = f->source}, 25, on_depth_frame,
                                          f->shown, NULL));
    for (guint i = 0; i < 75; i++)
        expect_shown(f, f->live->pdata[i]);
}

static void test_damage(Fixture *f, gconstpointer data)
{
    g_autofree char *bytes = NULL;
    gsize size;
    guint n_damaged = 0;

    g_assert_true(g_file_get_contents(f->path, &bytes, &size, NULL));
    memset(bytes + size / 4, 0x55, 4096);
    g_assert_true(g_file_set_contents(f->path, bytes, (gssize)size, NULL));
    open_replay(f, 2);
    play(f, 90);

    GAsyncQueue *played = f->shown;

    close_replay(f);
    f->shown = g_async_queue_new();
    open_replay(f, 2);
    for (guint i = 0; i < 90; i++) {
        if (!f->source->ops->seek(f->source, i, NULL)) {
            n_damaged++;
            continue;
        }

        g_autoptr(TofDepthFrame) expected = g_async_queue_pop(played);

        expect_shown(f, expected);

        /* A second seek to a frame rebuilds its history. */
        if (i % 6 == 0) {
            seek(f, i);
            expect_shown(f, expected);
        }
    }
    g_assert_cmpuint(n_damaged, >=, 5);
    g_async_queue_unref(played);
}

static void test_standard_topic(Fixture *f, gconstpointer data)
{
    g_autoptr(TofMcapReader) mcap = tof_mcap_reader_open(f->path, NULL);
    const TofMcapChannel *channel = tof_mcap_reader_find_channel(mcap, "/tofscope/depth/image_raw");

    for (guint i = 0; i < f->live->len; i++) {
        const TofDepthFrame *frame = f->live->pdata[i];
        const gsize n_pixels = tof_depth_frame_count_pixels(frame);
        g_autofree guint16 *words = g_new(guint16, n_pixels);
        TofMcapChunk chunk;
        TofRosImage image;
        guint place;

        tof_round_to_words(frame->depth, n_pixels, words);
        g_assert_true(tof_mcap_reader_read_message(mcap, channel, i, &chunk, &place, NULL));
        g_assert_true(tof_ros_image_decode(chunk.messages[place].data, chunk.messages[place].size,
                                           &image, NULL));
        g_assert_cmpmem(image.data, image.step * image.height, words, 2 * n_pixels);
    }
}

/* A frame that starts the filter again is what it would be with no past at all. Each write to the
 * camera lets one more frame out under the old settings. */
static void test_what_restarts_the_filter(Fixture *f, gconstpointer data)
{
    g_autoptr(GString) restarts = g_string_new(NULL);

    for (guint i = 0; i < f->live->len; i++) {
        const TofDepthFrame *live = f->live->pdata[i];
        g_autoptr(TofProcessor) processor = tof_processor_new(tof_driver_find("epc660", NULL));
        g_autoptr(TofDepthFrame) alone = tof_processor_run(processor, live->raw);

        if (are_the_same(alone, live))
            g_string_append_printf(restarts, " %" G_GUINT64_FORMAT, live->raw->sequence);
    }
    g_assert_cmpstr(restarts->str, ==, " 5 180 191 211 212 213 214 225");
}

/* Its player must wait for the workers, since a frame that they dropped would change the rest. */
static void test_paced_replay_is_lossless(Fixture *f, gconstpointer data)
{
    f->source = tof_source_open(f->path, &(TofSourceOptions){0}, NULL);
    g_assert_true(f->source->lossless);
    apply(f, "host.temporal=off");
    g_assert_false(f->source->lossless);
}

int main(int argc, char **argv)
{
    static const struct {
        const char *path;
        void (*func)(Fixture *, gconstpointer);
    } tests[] = {
        {"/filtered-replay/playing-and-looping", test_playing_and_looping},
        {"/filtered-replay/stepping-and-seeking", test_stepping_and_seeking},
        {"/filtered-replay/changing-a-setting", test_changing_a_setting},
        {"/filtered-replay/changing-the-calibration", test_changing_the_calibration},
        {"/filtered-replay/calibrations-compare-by-value", test_calibrations_compare_by_value},
        {"/filtered-replay/jobs", test_jobs},
        {"/filtered-replay/damage", test_damage},
        {"/filtered-replay/standard-topic", test_standard_topic},
        {"/filtered-replay/what-restarts-the-filter", test_what_restarts_the_filter},
        {"/filtered-replay/paced-replay-is-lossless", test_paced_replay_is_lossless},
    };

    g_test_init(&argc, &argv, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(tests); i++)
        g_test_add(tests[i].path, Fixture, NULL, set_up, tests[i].func, tear_down);
    return g_test_run();
}
