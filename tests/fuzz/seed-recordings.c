/* seed-recordings FOLDER: writes recordings that a fuzzer can work on, with frames
 * of a few pixels. It is linked with --wrap, so that they have no compression and no checksums. */
#include "mcap-writer.h"
#include "recording-writer.h"
#include "rig.h"

enum {
    WIDTH = 8,
    HEIGHT = 6
};

typedef TofMcapWriter *NewWriter(TofOutput *output, const char *profile, const char *library,
                                 TofMcapCompression compression, GError **error);
NewWriter __real_tof_mcap_writer_new, __wrap_tof_mcap_writer_new;
gulong __wrap_crc32_z(gulong crc, const guint8 *bytes, gsize size);

TofMcapWriter *__wrap_tof_mcap_writer_new(TofOutput *output, const char *profile,
                                          const char *library, TofMcapCompression compression,
                                          GError **error)
{
    return __real_tof_mcap_writer_new(output, profile, library, TOF_MCAP_UNCOMPRESSED, error);
}

gulong __wrap_crc32_z(gulong crc, const guint8 *bytes, gsize size)
{
    return 0;
}

static TofRawFrame *shrink(const TofRawFrame *whole, TofPool *pool, guint sequence)
{
    TofPlane shapes[TOF_MAX_PLANES];

    for (guint i = 0; i < whole->n_planes; i++) {
        shapes[i] = whole->planes[i];
        shapes[i].width = WIDTH;
        shapes[i].height = HEIGHT;
    }

    TofRawFrame *frame = tof_raw_frame_new(pool, shapes, whole->n_planes);

    for (guint i = 0; i < whole->n_planes; i++) {
        for (gsize k = 0; k < (gsize)WIDTH * HEIGHT; k++)
            frame->planes[i].samples[k] = whole->planes[i].samples[500 * k];
    }
    frame->sequence = sequence;
    frame->settings = tof_settings_ref(whole->settings);
    frame->host = tof_settings_ref(whole->host);
    frame->lens = tof_lens_resize(&whole->lens, WIDTH, HEIGHT);
    frame->temperatures = whole->temperatures;
    if (sequence > 0) {
        g_autoptr(TofBand) band =
            tof_band_new(tof_settings_get(frame->settings, "modulation_frequency", 0));

        frame->calibration = tof_calibration_new();
        tof_calibration_put_band(frame->calibration, band);
    }
    return frame;
}

static void record(const char *folder, const char *model, const char *mode)
{
    g_autoptr(TofRig) rig = tof_rig_new(model);
    g_autoptr(TofPool) pool = tof_pool_new();
    g_autofree char *path = g_strdup_printf("%s/%s-%s.mcap", folder, model, mode + sizeof "mode");
    g_autofree TofEvent *event = tof_event_new(TOF_EVENT_WRITE, 0, mode);
    const TofRecordingOrigin origin = {rig->camera->driver, model, rig->camera->identity};
    g_autoptr(TofRecordingWriter) writer = tof_recording_writer_new(
        tof_output_new(path, TOF_OUTPUT_WHOLE, TRUE, NULL), &origin, FALSE, NULL);

    tof_rig_set(rig, mode);
    tof_rig_set(rig, "host.flying_pixels=on host.median=on host.bilateral=on host.temporal=on");
    tof_rig_run(rig, 1);
    for (guint i = 0; i < 2; i++) {
        g_autoptr(TofRawFrame) frame = shrink(rig->frames->pdata[0], pool, i);

        g_assert_true(tof_recording_writer_add_event(writer, event, NULL) &&
                      tof_recording_writer_add(writer, frame, NULL));
    }
    g_assert_true(tof_recording_writer_finish(writer, &(TofDrops){0}, NULL));
}

int main(int argc, char **argv)
{
    g_assert_cmpint(argc, ==, 2);
    record(argv[1], "epc660", "mode=4dcs");
    record(argv[1], "epc660", "mode=hdr");
    record(argv[1], "s110d", "mode=0");
    return 0;
}
