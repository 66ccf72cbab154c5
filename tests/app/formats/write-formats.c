/* Writes a small file of each format into the current folder, for test_formats.py to read. */
#include <float.h>
#include <math.h>

#include "csv-file.h"
#include "npy-file.h"
#include "pcd-file.h"
#include "ply-file.h"
#include "png-file.h"

static const guint8 bytes[] = {0, 1, 2, 127, 128, 255};
static const guint16 words[] = {0, 1, 256, 1500, 0x1234, 65535};
static float floats[] = {0.5F, -1, 2, NAN, NAN, NAN, 0.25F, 0, 1.5F};

static TofOutput *create(const char *name)
{
    TofOutput *output = tof_output_new(name, TOF_OUTPUT_WHOLE, FALSE, NULL);

    g_assert_nonnull(output);
    return output;
}

static void write_npy(const char *name, TofNpyType type, const gsize *shape, guint n_dimensions,
                      gconstpointer data, gsize size)
{
    g_autoptr(TofOutput) output = create(name);

    g_assert_true(tof_npy_write_header(output, type, shape, n_dimensions, NULL));
    g_assert_true(tof_output_write(output, data, size, NULL));
    g_assert_true(tof_output_commit(output, NULL));
}

static void write_png(const char *name, TofPngFormat format, guint width, gconstpointer pixels)
{
    g_autoptr(TofOutput) output = create(name);

    g_assert_true(tof_png_write(output, format, width, 2, pixels, NULL));
    g_assert_true(tof_output_commit(output, NULL));
}

static void write_csv(const char *name)
{
    g_autoptr(TofOutput) output = create(name);
    const float values[] = {0.1F, -NAN, 1500, FLT_MAX, -FLT_TRUE_MIN, 1000.00006F};

    g_assert_true(tof_csv_write_rows(output, TOF_NPY_FLOAT32, 3, 2, values, NULL));
    g_assert_true(tof_output_commit(output, NULL));
}

static void write_cloud(const char *name,
                        gboolean (*write)(TofOutput *, const TofDepthFrame *, GError **))
{
    g_autoptr(TofOutput) output = create(name);
    const TofDepthFrame frame = {
        .width = 3,
        .height = 1,
        .amplitude = (float[]){100, 2047, 300.5F},
        .status = (guint8[]){TOF_PIXEL_VALID, TOF_PIXEL_SATURATED, TOF_PIXEL_VALID},
        .cloud = floats,
    };

    g_assert_true(write(output, &frame, NULL));
    g_assert_true(tof_output_commit(output, NULL));
}

int main(void)
{
    write_npy("uint8.npy", TOF_NPY_UINT8, (gsize[]){6}, 1, bytes, sizeof bytes);
    write_npy("uint16.npy", TOF_NPY_UINT16, (gsize[]){2, 3}, 2, words, sizeof words);
    write_npy("float32.npy", TOF_NPY_FLOAT32, (gsize[]){1, 3, 3}, 3, floats, sizeof floats);
    write_png("gray8.png", TOF_PNG_GRAY8, 3, bytes);
    write_png("gray16.png", TOF_PNG_GRAY16, 3, words);
    write_png("rgb8.png", TOF_PNG_RGB8, 1, bytes);
    write_csv("float32.csv");
    write_cloud("cloud.csv", tof_csv_write_cloud);
    write_cloud("cloud.pcd", tof_pcd_write);
    write_cloud("cloud.ply", tof_ply_write);
    return 0;
}
