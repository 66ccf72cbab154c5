#include "calibration-file.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "byte-fields.h"

#define MAGIC "\x89TOFCAL\n"
#define MAGIC_SIZE (sizeof MAGIC - 1)
#define DIGEST_SIZE 32
#define MAX_SIZE ((gsize)TOF_MAX_CALIBRATION_MIB << 20)

/* No figure of a real camera comes near this, and sums of them stay well within a float. */
#define MAX_NUMBER 1e9
#define MIN_MHZ 0.01

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FILE, fclose)

static void find_digest(const guint8 *bytes, gsize size, guint8 digest[DIGEST_SIZE])
{
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    gsize length = DIGEST_SIZE;

    g_checksum_update(checksum, bytes, (gssize)size);
    g_checksum_get_digest(checksum, digest, &length);
}

static void put_numbers(GByteArray *bytes, const double *numbers, gsize count)
{
    for (gsize i = 0; i < count; i++) {
        guint64 bits;

        memcpy(&bits, &numbers[i], sizeof bits);
        tof_put_u64(bytes, bits);
    }
}

static void put_text(GByteArray *bytes, const char *text)
{
    tof_put_u8(bytes, strlen(text));
    tof_put_bytes(bytes, text, strlen(text));
}

static void put_lens(GByteArray *bytes, const TofLens *lens)
{
    tof_put_u16(bytes, lens->width);
    if (lens->width == 0)
        return;
    tof_put_u16(bytes, lens->height);
    put_text(bytes, tof_lens_model_name(lens->model));
    put_numbers(bytes, (double[]){lens->fx, lens->fy, lens->cx, lens->cy}, 4);
    put_numbers(bytes, lens->distortion, tof_lens_model_count_coefficients(lens->model));
}

static void put_band(GByteArray *bytes, const TofBand *band)
{
    put_numbers(
        bytes,
        (double[]){band->modulation_mhz, band->celsius, band->offset_mm, band->delay_step_mm}, 4);
    put_numbers(bytes, band->wiggle.cosine, TOF_WIGGLE_ORDERS);
    put_numbers(bytes, band->wiggle.sine, TOF_WIGGLE_ORDERS);
    tof_put_u16(bytes, band->width);
    tof_put_u16(bytes, band->height);
    for (gsize i = 0; i < (gsize)band->width * band->height; i++)
        tof_put_u16(bytes, (guint16)(gint16)(band->pixel_offsets_mm[i] / TOF_PIXEL_OFFSET_STEP_MM));
}

GBytes *tof_calibration_encode(const TofCalibration *calibration)
{
    GByteArray *bytes = g_byte_array_new();
    guint8 digest[DIGEST_SIZE];

    tof_put_bytes(bytes, MAGIC, MAGIC_SIZE);
    tof_put_u32(bytes, TOF_CALIBRATION_VERSION);
    put_text(bytes, calibration->model);
    put_text(bytes, calibration->serial);
    put_numbers(bytes, &calibration->drift_mm_per_kelvin, 1);
    tof_put_u8(bytes, calibration->drift_is_measured);
    put_lens(bytes, &calibration->lens);
    put_lens(bytes, &calibration->camera_lens);
    tof_put_u8(bytes, calibration->bands->len);
    for (guint i = 0; i < calibration->bands->len; i++)
        put_band(bytes, calibration->bands->pdata[i]);
    find_digest(bytes->data, bytes->len, digest);
    tof_put_bytes(bytes, digest, sizeof digest);
    return g_byte_array_free_to_bytes(bytes);
}

/* The takers leave it to the cursor to remember what is malformed, as it does what is short. */
static void demand(TofCursor *cursor, gboolean holds)
{
    cursor->failed |= !holds;
}

static double take_number_or_nan(TofCursor *cursor)
{
    guint64 bits = tof_take_u64(cursor);
    double number;

    memcpy(&number, &bits, sizeof number);
    demand(cursor, !(fabs(number) > MAX_NUMBER));
    return number;
}

static double take_number(TofCursor *cursor)
{
    double number = take_number_or_nan(cursor);

    demand(cursor, !isnan(number));
    return number;
}

static void take_numbers(TofCursor *cursor, double *numbers, gsize count)
{
    for (gsize i = 0; i < count; i++)
        numbers[i] = take_number(cursor);
}

static void take_text(TofCursor *cursor, char text[TOF_UNIT_NAME_SIZE])
{
    const guint8 length = tof_take_u8(cursor);
    const guint8 *letters = tof_take_bytes(cursor, length);

    demand(cursor, length < TOF_UNIT_NAME_SIZE);
    for (guint i = 0; !cursor->failed && i < length; i++)
        text[i] = g_ascii_isprint(letters[i]) ? (char)letters[i] : '?';
}

static void take_lens(TofCursor *cursor, TofLens *lens)
{
    char model[TOF_UNIT_NAME_SIZE] = "";

    lens->width = tof_take_u16(cursor);
    if (lens->width == 0)
        return;
    lens->height = tof_take_u16(cursor);
    take_text(cursor, model);
    while (lens->model + 1 < TOF_N_LENS_MODELS &&
           !g_str_equal(model, tof_lens_model_name(lens->model)))
        lens->model++;
    lens->fx = take_number(cursor);
    lens->fy = take_number(cursor);
    lens->cx = take_number(cursor);
    lens->cy = take_number(cursor);
    take_numbers(cursor, lens->distortion, tof_lens_model_count_coefficients(lens->model));
    demand(cursor, g_str_equal(model, tof_lens_model_name(lens->model)) && lens->height > 0 &&
                       lens->fx > 0 && lens->fy > 0);
}

static void take_pixel_offsets(TofCursor *cursor, TofBand *band)
{
    const guint width = tof_take_u16(cursor), height = tof_take_u16(cursor);
    const gsize count = (gsize)width * height;

    demand(cursor, count <= cursor->left / sizeof(gint16));
    if (cursor->failed || count == 0)
        return;
    band->width = width;
    band->height = height;
    band->pixel_offsets_mm = g_new(float, count);
    for (gsize i = 0; i < count; i++)
        band->pixel_offsets_mm[i] = (float)(gint16)tof_take_u16(cursor) * TOF_PIXEL_OFFSET_STEP_MM;
}

static void take_band(TofCursor *cursor, TofCalibration *calibration)
{
    g_autoptr(TofBand) band = tof_band_new(take_number(cursor));
    TofWiggle wiggle;

    demand(cursor, band->modulation_mhz == 0 || band->modulation_mhz >= MIN_MHZ);
    band->celsius = take_number_or_nan(cursor);
    band->offset_mm = take_number(cursor);
    band->delay_step_mm = take_number(cursor);
    take_numbers(cursor, wiggle.cosine, TOF_WIGGLE_ORDERS);
    take_numbers(cursor, wiggle.sine, TOF_WIGGLE_ORDERS);
    take_pixel_offsets(cursor, band);
    if (cursor->failed)
        return;
    tof_band_set_wiggle(band, &wiggle);
    tof_calibration_put_band(calibration, band);
}

static gboolean take_calibration(TofCursor *cursor, TofCalibration *calibration)
{
    take_text(cursor, calibration->model);
    take_text(cursor, calibration->serial);
    calibration->drift_mm_per_kelvin = take_number(cursor);
    calibration->drift_is_measured = tof_take_u8(cursor) != 0;
    take_lens(cursor, &calibration->lens);
    take_lens(cursor, &calibration->camera_lens);

    const guint n_bands = tof_take_u8(cursor);

    demand(cursor, n_bands <= TOF_MAX_BANDS);
    for (guint i = 0; !cursor->failed && i < n_bands; i++)
        take_band(cursor, calibration);
    return !cursor->failed && cursor->left == 0;
}

/* Leaves the cursor on what lies between the version and the digest. */
static gboolean check_envelope(const char *name, TofCursor *cursor, GError **error)
{
    const TofCursor whole = *cursor;
    const guint8 *magic = tof_take_bytes(cursor, MAGIC_SIZE);
    const guint32 version = tof_take_u32(cursor);
    guint8 digest[DIGEST_SIZE];

    if (!magic || memcmp(magic, MAGIC, MAGIC_SIZE) != 0)
        return tof_fail(error, TOF_ERROR_FORMAT, "%s is not a calibration", name);
    if (whole.left > MAX_SIZE)
        return tof_fail(error, TOF_ERROR_FORMAT,
                        "%s is larger than the limit of %d MiB for a calibration", name,
                        TOF_MAX_CALIBRATION_MIB);
    if (version > TOF_CALIBRATION_VERSION)
        return tof_fail(
            error, TOF_ERROR_FORMAT,
            "%s has format version %u, and this Tofscope reads up to %d; use a newer one", name,
            version, TOF_CALIBRATION_VERSION);
    if (!cursor->failed && cursor->left >= DIGEST_SIZE) {
        cursor->left -= DIGEST_SIZE;
        find_digest(whole.next, whole.left - DIGEST_SIZE, digest);
        if (memcmp(digest, cursor->next + cursor->left, DIGEST_SIZE) == 0)
            return TRUE;
    }
    return tof_fail(error, TOF_ERROR_FORMAT,
                    "%s is damaged or cut off: its checksum is wrong; use another copy, or "
                    "calibrate again",
                    name);
}

TofCalibration *tof_calibration_decode(const char *name, const guint8 *bytes, gsize size,
                                       GError **error)
{
    g_autoptr(TofCalibration) calibration = tof_calibration_new();
    TofCursor cursor = {bytes, size};

    if (!check_envelope(name, &cursor, error))
        return NULL;
    if (take_calibration(&cursor, calibration))
        return g_steal_pointer(&calibration);
    g_set_error(error, TOF_ERROR, TOF_ERROR_FORMAT, "%s is malformed; calibrate again", name);
    return NULL;
}

/* A pipe could not be read a second time, and so is left to the reader of text. */
gboolean tof_is_calibration_file(const char *path)
{
    g_autoptr(FILE) file = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? fopen(path, "rbe") : NULL;
    char start[MAGIC_SIZE];

    return file && fread(start, MAGIC_SIZE, 1, file) == 1 && memcmp(start, MAGIC, MAGIC_SIZE) == 0;
}

TofCalibration *tof_calibration_read(const char *path, GError **error)
{
    g_autofree char *name = g_filename_display_name(path);
    g_autofree guint8 *bytes = g_malloc(MAX_SIZE + 1);
    g_autoptr(FILE) file = fopen(path, "rbe");
    const gsize size = file ? fread(bytes, 1, MAX_SIZE + 1, file) : 0;

    if (file && !ferror(file))
        return tof_calibration_decode(name, bytes, size, error);
    g_set_error(error, TOF_ERROR, TOF_ERROR_FILE, "cannot read %s: %s", name, g_strerror(errno));
    return NULL;
}

gboolean tof_calibration_write(const TofCalibration *calibration, TofOutput *output, GError **error)
{
    g_autoptr(GBytes) bytes = tof_calibration_encode(calibration);

    return tof_output_write(output, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes),
                            error) &&
           tof_output_commit(output, error);
}
