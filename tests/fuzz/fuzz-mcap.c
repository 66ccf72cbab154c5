/* An MCAP file: its records, its frames through the workers' arithmetic, its events and recovery.
 */
#include "event-reader.h"
#include "fuzz.h"
#include "processor.h"
#include "recording-reader.h"
#include "recovery.h"

#define MAX_FRAMES 4

static void read_records(TofMcapReader *mcap)
{
    const TofMcapContents *contents = tof_mcap_reader_get_contents(mcap);
    GError *error = NULL;

    for (guint i = 0; i < contents->n_chunks; i++) {
        TofMcapChunk chunk;

        if (!tof_fuzz_check(tof_mcap_reader_read_chunk(mcap, i, &chunk, &error), &error))
            continue;
        for (guint k = 0; k < chunk.n_messages; k++) {
            g_assert_nonnull(tof_mcap_reader_get_channel(mcap, chunk.messages[k].channel_id));
            tof_fuzz_touch(chunk.messages[k].data, chunk.messages[k].size);
        }
    }
    for (guint i = 0; i < contents->n_attachments; i++) {
        TofMcapAttachment attachment;

        if (tof_fuzz_check(tof_mcap_reader_read_attachment(mcap, i, &attachment, &error), &error))
            tof_fuzz_touch(attachment.data, attachment.size);
    }
}

static void read_frames(TofMcapReader *mcap)
{
    GError *error = NULL;
    g_autoptr(TofRecordingReader) reader = tof_recording_reader_new(mcap, &error);

    if (!tof_fuzz_check(reader != NULL, &error))
        return;

    const TofRecordingInfo *info = tof_recording_reader_get_info(reader);
    g_autoptr(TofProcessor) processor = tof_processor_new(info->driver);

    for (guint64 i = 0; i < MIN(info->n_frames, MAX_FRAMES); i++) {
        g_autoptr(TofRawFrame) raw = tof_recording_reader_read(reader, i, &error);

        if (tof_fuzz_check(raw != NULL, &error))
            tof_depth_frame_unref(tof_processor_run(processor, raw));
    }
}

static void on_event(const TofEvent *event, guint64 frame, gpointer unused)
{
    g_assert_true(g_utf8_validate(event->text, -1, NULL));
}

static void recover(const char *path)
{
    static const atomic_bool interrupted;
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    const TofRecoveryRequest request = {path, "/dev/null", .interrupted = &interrupted};
    TofRecoveryReport report;
    GError *error = NULL;

    tof_fuzz_check(tof_recover(&request, &report, warnings, &error), &error);
}

void tof_fuzz(TofCursor input)
{
    const char *path = tof_fuzz_make_file(input);
    GError *error = NULL;
    g_autoptr(TofMcapReader) mcap = tof_mcap_reader_open(path, &error);

    if (!tof_fuzz_check(mcap != NULL, &error))
        return;
    read_records(mcap);
    read_frames(mcap);
    tof_recording_read_events(mcap, (1u << TOF_N_EVENT_KINDS) - 1, on_event, NULL, NULL);
    recover(path);
}
