/* A calibration file without its checksum, which is added here since no fuzzer would find it. */
#include "calibration-file.h"
#include "fuzz.h"

#define DIGEST_SIZE 32

void tof_fuzz(TofCursor input)
{
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    guint8 digest[DIGEST_SIZE];
    GError *error = NULL;

    g_checksum_update(checksum, input.next, (gssize)input.left);
    g_checksum_get_digest(checksum, digest, &(gsize){sizeof digest});
    tof_put_bytes(bytes, input.next, input.left);
    tof_put_bytes(bytes, digest, sizeof digest);

    g_autoptr(TofCalibration) read =
        tof_calibration_decode("input", bytes->data, bytes->len, &error);

    if (!tof_fuzz_check(read != NULL, &error))
        return;

    /* A recording stores it again, and must then open. */
    g_autoptr(GBytes) stored = tof_calibration_encode(read);
    g_autoptr(TofCalibration) again = tof_calibration_decode(
        "stored", g_bytes_get_data(stored, NULL), g_bytes_get_size(stored), &error);

    g_assert_no_error(error);
    g_assert_true(again && again->bands->len == read->bands->len);
}
