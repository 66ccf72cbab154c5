#include <math.h>
#include <string.h>

#include "calibration-file.h"
#include "calibration/phase-correction.h"
#include "calibration/series-fit.h"
#include "recording-reader.h"
#include "recording-writer.h"
#include "source.h"
#include "support.h"

#define RANGE_MM 12491.352416666667 /* at 12 MHz */
#define N_PIXELS 2000

/* What four samples read of a triangular correlation, whose wiggle is 141 mm at 12 MHz. */
static float read_triangle(double true_mm)
{
    const double phase = 2 * G_PI * true_mm / RANGE_MM;
    const double turns = atan2(asin(sin(phase)), asin(cos(phase))) / (2 * G_PI);

    return (float)((turns - floor(turns)) * RANGE_MM);
}

static void test_sweep_finds_wiggle_and_step(void)
{
    g_autoptr(TofSeries) series = tof_series_new(N_PIXELS);
    g_autoptr(TofBand) band = tof_band_new(12);
    float distance[N_PIXELS];

    for (int step = 0; step <= 40; step++) {
        for (int i = 0; i < N_PIXELS; i++)
            distance[i] = i % 100 == step ? NAN : read_triangle(1000 + 0.2 * i + 333 * step);
        tof_series_add(series, step, distance);
    }
    g_assert_true(tof_series_fit_wiggle(series, 315, band));
    g_assert_cmpfloat_with_epsilon(band->delay_step_mm, 333, 0.05);
    for (int mm = 100; mm < 12400; mm += 97) {
        const double read = read_triangle(mm);

        g_assert_cmpfloat_with_epsilon(read - tof_band_get_wiggle(band, read), mm, 5);
    }
}

static void test_correction_wraps_alike_everywhere(void)
{
    g_autoptr(TofBand) band = tof_band_new(12);
    float offsets[N_PIXELS], first[N_PIXELS];

    tof_band_set_wiggle(band, &(TofWiggle){.sine[3] = 70});
    for (TofIsa isa = 0; isa <= tof_isa_best(); isa++) {
        float distance[N_PIXELS];

        for (int i = 0; i < N_PIXELS; i++) {
            distance[i] = i == 5 ? NAN : (float)(RANGE_MM * i / N_PIXELS);
            offsets[i] = (float)(i % 3);
        }
        tof_correct_phase(isa, &(TofPhaseCorrectionJob){band, 300, 0, offsets, N_PIXELS, distance});
        g_assert_true(isnan(distance[5]));
        g_assert_cmpfloat_with_epsilon(distance[0], RANGE_MM - 300, 0.3);
        g_assert_cmpfloat_with_epsilon(distance[125], RANGE_MM / 16 - 300 - 2 - 70, 0.3);
        if (isa == 0)
            memcpy(first, distance, sizeof first);
        g_assert_cmpmem(first, sizeof first, distance, sizeof distance);
    }
}

static TofCalibration *make_calibration(double offset_mm)
{
    TofCalibration *calibration = tof_calibration_new();
    g_autoptr(TofBand) band = tof_band_new(12);

    g_strlcpy(calibration->model, "epc660", sizeof calibration->model);
    calibration->lens = (TofLens){320, 240, 300, 300, 160, 120};
    band->offset_mm = offset_mm;
    band->width = band->height = 2;
    band->pixel_offsets_mm = g_new0(float, 4);
    tof_calibration_put_band(calibration, band);
    return calibration;
}

static void test_file_refuses_damage(void)
{
    g_autoptr(TofCalibration) calibration = make_calibration(10);
    gsize size;
    g_autofree guint8 *bytes = g_bytes_unref_to_data(tof_calibration_encode(calibration), &size);
    g_autoptr(GError) error = NULL;

    for (gsize i = 0; i < size; i++) {
        g_assert_null(tof_calibration_decode("c", bytes, i, NULL));
        bytes[i] ^= 0x10;
        g_assert_null(tof_calibration_decode("c", bytes, size, NULL));
        bytes[i] ^= 0x10;
    }
    g_assert_null(tof_calibration_decode("c", bytes, size - 1, &error));
    tof_assert_error(&error, TOF_ERROR_FORMAT, "c is damaged or cut off");
    bytes[8] = 2;
    g_assert_null(tof_calibration_decode("c", bytes, size, &error));
    tof_assert_error(&error, TOF_ERROR_FORMAT, "format version 2");
}

/* With the checksum made good, whatever is accepted must be a calibration that can be written. */
static void test_file_checks_its_fields(void)
{
    g_autoptr(TofCalibration) calibration = make_calibration(10);
    gsize size, digest_size = 32;
    g_autofree guint8 *bytes = g_bytes_unref_to_data(tof_calibration_encode(calibration), &size);
    guint n_refused = 0;

    for (gsize i = 12; i < size - digest_size; i++) {
        g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);

        bytes[i] ^= 0x7F;
        g_checksum_update(checksum, bytes, (gssize)(size - digest_size));
        g_checksum_get_digest(checksum, bytes + size - digest_size, &digest_size);

        g_autoptr(TofCalibration) read = tof_calibration_decode("c", bytes, size, NULL);
        g_autoptr(GBytes) again = read ? tof_calibration_encode(read) : NULL;

        g_assert_true(!again || g_bytes_get_size(again) == size);
        n_refused += !read;
        bytes[i] ^= 0x7F;
    }
    g_assert_cmpuint(n_refused, >, 40);
}

static void add_frame(TofRawFrame *frame, gpointer writer)
{
    g_assert_true(tof_recording_writer_add(writer, frame, NULL));
}

static void record_with(const char *path, TofCalibration *const *calibrations, guint count)
{
    g_autoptr(TofSource) source =
        tof_source_open("virtual:epc660,pace=off", &(TofSourceOptions){0}, NULL);
    g_autoptr(TofRecordingWriter) writer = tof_recording_writer_new(
        tof_output_new(path, TOF_OUTPUT_WHOLE, FALSE, NULL),
        &(TofRecordingOrigin){source->driver, source->name, source->identity}, TRUE, NULL);

    source->sink = add_frame;
    source->sink_data = writer;
    g_assert_true(source->ops->start(source, NULL));
    for (guint i = 0; i < count; i++) {
        g_assert_true(tof_source_set_calibration(source, calibrations[i], NULL));
        while (source->camera->next_sequence == i)
            g_assert_true(source->ops->pump(source, 10000000, NULL));
    }
    source->sink = NULL;
    g_assert_true(tof_recording_writer_finish(writer, &(TofDrops){0}, NULL));
}

static void test_recording_follows_changes(void)
{
    g_autofree char *path = tof_test_scratch("changing.mcap");
    g_autoptr(TofCalibration) a = make_calibration(10), b = make_calibration(20);
    TofCalibration *const used[] = {NULL, a, a, b, NULL, a};
    const double offsets[] = {0, 10, 10, 20, 0, 10};

    record_with(path, used, G_N_ELEMENTS(used));

    g_autoptr(TofMcapReader) mcap = tof_mcap_reader_open(path, NULL);
    g_autoptr(TofRecordingReader) reader = tof_recording_reader_new(mcap, NULL);

    g_assert_cmpuint(tof_mcap_reader_get_contents(mcap)->n_attachments, ==, 2);
    for (guint i = G_N_ELEMENTS(used); i-- > 0;) {
        g_autoptr(TofRawFrame) frame = tof_recording_reader_read(reader, i, NULL);
        const TofCalibration *read = frame->calibration;

        g_assert_cmpfloat(read ? tof_calibration_find_band(read, 12)->offset_mm : 0, ==,
                          offsets[i]);
        g_assert_cmpfloat(frame->lens.cx, ==, used[i] ? 160 : 159.5);
    }

    g_autoptr(TofRawFrame) one = tof_recording_reader_read(reader, 1, NULL);
    g_autoptr(TofRawFrame) two = tof_recording_reader_read(reader, 2, NULL);

    g_assert_true(one->calibration == two->calibration);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/calibration/sweep", test_sweep_finds_wiggle_and_step);
    g_test_add_func("/calibration/correction", test_correction_wraps_alike_everywhere);
    g_test_add_func("/calibration/file/damage", test_file_refuses_damage);
    g_test_add_func("/calibration/file/fields", test_file_checks_its_fields);
    g_test_add_func("/calibration/recording", test_recording_follows_changes);
    return g_test_run();
}
