/* The drivers' own kernels, which have no header, on each instruction set and at odd sizes. */
#include <math.h>
#include <string.h>

#include "depth-images/depth-images.h"
#include "gc1za/gc1za-frame.h"
#include "processor.h"

enum {
    WIDTH = 67,
    HEIGHT = 5,
    OFFSET_MM = 40
};

/* What the words of one pixel say, or NaN. */
typedef double (*Reference)(const TofRawFrame *raw, gsize i);

typedef struct {
    const char *name, *model;
    const char *planes[5];
    TofSetting settings[2];
    Reference read;
    gboolean is_radial;
} Case;

static double read_word(const TofRawFrame *raw, gsize i)
{
    const guint16 word = raw->planes[0].samples[i];

    return word > 0 ? word : NAN;
}

static double read_below_far_code(const TofRawFrame *raw, gsize i)
{
    return read_word(raw, i) < 0x3FFF ? read_word(raw, i) : NAN;
}

static double read_signed_word(const TofRawFrame *raw, gsize i)
{
    return read_word(raw, i) <= G_MAXINT16 ? read_word(raw, i) : NAN;
}

static double read_metres(const TofRawFrame *raw, gsize i)
{
    const guint32 bits = (guint32)raw->planes[0].samples[i] << 16 | raw->planes[1].samples[i];
    float metres;

    memcpy(&metres, &bits, sizeof metres);
    return metres > 0 && isfinite(metres * 1000) ? metres * 1000 : NAN;
}

#define SETTING(name, value)                                                                       \
    {                                                                                              \
        (char *)(name), value                                                                      \
    }

static const Case cases[] = {
    {"s110d-points", "s110d", {"z", "x", "y", "a"}, {SETTING("mode", 0)}, read_signed_word},
    {"s110d-depth", "s110d", {"z", "a"}, {SETTING("mode", 1)}, read_word},
    {"s110d-radial",
     "s110d",
     {"z"},
     {SETTING("mode", 2), SETTING("depth_output", 1)},
     read_word,
     TRUE},
    {"gc1za", "gc1za", {"depth", "ir"}, {{0}}, read_below_far_code},
    {"millimetres", NULL, {"z"}, {SETTING("encoding", TOF_DEPTH_MILLIMETRES)}, read_word},
    {"metres", NULL, {"z_high", "z_low"}, {SETTING("encoding", TOF_DEPTH_METRES)}, read_metres},
};

static TofRawFrame *make_frame(const Case *it, TofPool *pool)
{
    const gboolean is_fixed = g_strcmp0(it->model, "gc1za") == 0;
    const guint width = is_fixed ? TOF_GC1ZA_WIDTH : WIDTH;
    const guint height = is_fixed ? TOF_GC1ZA_HEIGHT : HEIGHT;
    g_autoptr(GRand) random = g_rand_new_with_seed(8);
    TofPlane shapes[G_N_ELEMENTS(it->planes)];
    guint n_planes = 0;

    for (; it->planes[n_planes]; n_planes++) {
        shapes[n_planes] = (TofPlane){.width = width, .height = height};
        g_strlcpy(shapes[n_planes].name, it->planes[n_planes], TOF_NAME_SIZE);
    }

    TofRawFrame *raw = tof_raw_frame_new(pool, shapes, n_planes);

    /* Of every size, down to 0. */
    for (guint plane = 0; plane < n_planes; plane++) {
        for (gsize i = 0; i < (gsize)width * height; i++) {
            const guint shift = g_rand_int_range(random, 0, 17);

            raw->planes[plane].samples[i] = (g_rand_int(random) & G_MAXUINT16) >> shift;
        }
    }
    raw->lens = (TofLens){width, height, width, width, width / 2.0, height / 2.0};
    raw->host = tof_settings_new();
    raw->settings = tof_settings_new();
    for (guint i = 0; i < G_N_ELEMENTS(it->settings) && it->settings[i].name; i++)
        tof_settings_set(raw->settings, it->settings[i].name, it->settings[i].value);
    return raw;
}

static void add_offset(TofRawFrame *raw)
{
    g_autoptr(TofBand) band = tof_band_new(0);

    band->offset_mm = OFFSET_MM;
    raw->calibration = tof_calibration_new();
    tof_calibration_put_band(raw->calibration, band);
}

/* The pixel's distance over its depth. */
static double get_stretch(const TofRawFrame *raw, gsize i)
{
    const TofPlane *x = tof_raw_frame_find_plane(raw, "x"), *y = tof_raw_frame_find_plane(raw, "y");
    const TofLens *lens = &raw->lens;
    const gsize column = i % lens->width, row = i / lens->width;

    if (x)
        return hypot(hypot((gint16)x->samples[i], (gint16)y->samples[i]) / read_word(raw, i), 1);
    return hypot(hypot((column - lens->cx) / lens->fx, (row - lens->cy) / lens->fy), 1);
}

static void check(const Case *it, const TofDepthFrame *frame)
{
    gsize n_valid = 0;

    for (gsize i = 0; i < tof_depth_frame_count_pixels(frame); i++) {
        const double stretch = get_stretch(frame->raw, i);
        const double distance = it->read(frame->raw, i) * (it->is_radial ? 1 : stretch) -
                                (frame->raw->calibration ? OFFSET_MM : 0);

        /* Rounding decides these. */
        if (fabs(distance) < 1e-3)
            continue;
        g_assert_cmpint(frame->status[i] == TOF_PIXEL_VALID, ==, distance > 0);
        if (distance > 0) {
            const double tolerance = 1e-4 + 1e-5 * distance;

            g_assert_cmpfloat_with_epsilon(frame->distance[i], distance, tolerance);
            g_assert_cmpfloat_with_epsilon(frame->depth[i], distance / stretch, tolerance);
            g_assert_cmpfloat_with_epsilon(1000.0 * frame->cloud[3 * i + 2], distance / stretch,
                                           tolerance);
            n_valid++;
        } else {
            g_assert_true(isnan(frame->depth[i]) && isnan(frame->cloud[3 * i]));
        }
    }
    g_assert_cmpuint(n_valid, >, 5);
}

static void test_case(gconstpointer data)
{
    const Case *it = data;
    const TofDriver *driver =
        it->model ? tof_driver_find(it->model, NULL) : &tof_depth_images_driver;
    g_autoptr(TofProcessor) processor = tof_processor_new(driver);
    g_autoptr(TofPool) pool = tof_pool_new();
    g_autoptr(TofRawFrame) plain = make_frame(it, pool), calibrated = make_frame(it, pool);
    const TofIsa best = tof_isa_best();

    add_offset(calibrated);
    for (TofIsa isa = TOF_ISA_BASELINE; isa <= best; isa++) {
        tof_isa_limit(isa);
        g_assert_cmpint(tof_isa_best(), ==, isa);

        g_autoptr(TofDepthFrame) first = tof_processor_run(processor, plain);
        g_autoptr(TofDepthFrame) second = tof_processor_run(processor, calibrated);

        check(it, first);
        check(it, second);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/variants/", cases[i].name, NULL);

        g_test_add_data_func(path, &cases[i], test_case);
    }
    return g_test_run();
}
