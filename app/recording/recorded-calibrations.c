#include "recorded-calibrations.h"

#include "calibration-facts.h"
#include "calibration-file.h"
#include "recording-format.h"

#define MEDIA_TYPE "application/x-tofscope-calibration"

/* In place of a digest, in the copy of a recording that has lost its calibration. */
#define LOST "lost"

#define MAX_SUMMARISED 8

struct TofRecordedCalibrations {
    TofMcapReader *mcap;
    GHashTable *numbers; /* of the whole attachments, by digest */
    GString *summary;
    gboolean are_whole;

    char *last_digest;
    TofCalibration *last;
};

const char *tof_recording_add_calibration(TofMcapWriter *mcap, const TofCalibration *calibration,
                                          gint64 wall_ns, GHashTable *digests)
{
    g_autoptr(GBytes) bytes = tof_calibration_encode(calibration);
    g_autofree char *digest = calibration->is_lost
                                  ? g_strdup(LOST)
                                  : g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes);

    if (!g_hash_table_contains(digests, digest)) {
        g_autofree char *summary = tof_calibration_summarise(calibration);
        g_autofree char *name = g_strconcat(digest, ".tofcal", NULL);

        /* The metadata is what shows that an attachment has gone missing. */
        tof_mcap_writer_add_metadata(mcap, TOF_METADATA_CALIBRATION,
                                     (const char *const[]){digest, summary, NULL});
        if (!calibration->is_lost)
            tof_mcap_writer_add_attachment(
                mcap, &(TofMcapAttachment){name, MEDIA_TYPE, (guint64)wall_ns, 0,
                                           g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes)});
        g_hash_table_add(digests, g_strdup(digest));
    }
    return g_hash_table_lookup(digests, digest);
}

static void find_attachments(TofRecordedCalibrations *self)
{
    for (guint i = 0; i < tof_mcap_reader_get_contents(self->mcap)->n_attachments; i++) {
        TofMcapAttachment attachment;

        if (!tof_mcap_reader_read_attachment(self->mcap, i, &attachment, NULL) ||
            !g_str_equal(attachment.media_type, MEDIA_TYPE))
            continue;

        g_autoptr(TofCalibration) calibration =
            tof_calibration_decode("", attachment.data, attachment.size, NULL);

        if (calibration)
            g_hash_table_insert(
                self->numbers,
                g_compute_checksum_for_data(G_CHECKSUM_SHA256, attachment.data, attachment.size),
                GUINT_TO_POINTER(i));
    }
}

TofRecordedCalibrations *tof_recorded_calibrations_new(TofMcapReader *mcap)
{
    const GPtrArray *records = tof_mcap_reader_get_contents(mcap)->metadata;
    TofRecordedCalibrations *self = g_new(TofRecordedCalibrations, 1);

    *self = (TofRecordedCalibrations){mcap,
                                      g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                                      g_string_new(NULL), TRUE};
    find_attachments(self);
    for (guint i = 0, count = 0; i < records->len; i++) {
        const TofMcapMetadata *record = records->pdata[i];

        if (!g_str_equal(record->name, TOF_METADATA_CALIBRATION) || !record->pairs[0])
            continue;

        const gboolean is_whole = g_hash_table_contains(self->numbers, record->pairs[0]);

        self->are_whole &= is_whole;
        if (count++ < MAX_SUMMARISED)
            g_string_append_printf(self->summary, "%s%s%s", count > 1 ? "; then " : "",
                                   record->pairs[1], is_whole ? "" : " (damaged)");
        else if (count == MAX_SUMMARISED + 1)
            g_string_append(self->summary, "; and more");
    }
    return self;
}

static void forget_last(TofRecordedCalibrations *self)
{
    g_clear_pointer(&self->last_digest, g_free);
    g_clear_pointer(&self->last, tof_calibration_unref);
}

void tof_recorded_calibrations_free(TofRecordedCalibrations *calibrations)
{
    forget_last(calibrations);
    g_hash_table_unref(calibrations->numbers);
    g_string_free(calibrations->summary, TRUE);
    g_free(calibrations);
}

const char *tof_recorded_calibrations_get_summary(const TofRecordedCalibrations *calibrations)
{
    return calibrations->summary->len > 0 ? calibrations->summary->str : NULL;
}

gboolean tof_recorded_calibrations_are_whole(const TofRecordedCalibrations *calibrations)
{
    return calibrations->are_whole;
}

static TofCalibration *load(const TofRecordedCalibrations *self, const char *digest)
{
    TofCalibration *calibration = NULL;
    TofMcapAttachment attachment;
    gpointer number;

    if (g_hash_table_lookup_extended(self->numbers, digest, NULL, &number) &&
        tof_mcap_reader_read_attachment(self->mcap, GPOINTER_TO_UINT(number), &attachment, NULL))
        calibration = tof_calibration_decode("", attachment.data, attachment.size, NULL);
    if (!calibration) {
        calibration = tof_calibration_new();
        calibration->is_lost = TRUE;
    }
    return calibration;
}

TofCalibration *tof_recorded_calibrations_get(TofRecordedCalibrations *calibrations,
                                              const char *digest)
{
    if (g_strcmp0(digest, calibrations->last_digest) != 0) {
        forget_last(calibrations);
        calibrations->last_digest = g_strdup(digest);
        calibrations->last = load(calibrations, digest);
    }
    return calibrations->last;
}
