#include "s110d-frame.h"

#include <math.h>

#include "errors.h"

/* The datasheet gives no scale. This is the range of the sensor's 10-bit converter (3.1). */
#define FULL_AMPLITUDE 1024

static const char *const plane_names[TOF_S110D_N_MODES][TOF_S110D_MAX_WORDS] = {
    {"x", "y", "z", "a"}, {"z", "a"}, {"z"}};

/* The camera zeroes a depth without saying why (8.2), so the reason has to be inferred. */
typedef struct {
    gint32 too_dark_below, too_bright_above;
    gint32 if_lit, if_unlit; /* otherwise, for an amplitude above 0 and for the rest */
} Reasons;

typedef struct {
    gsize n_pixels;
    const guint16 *x, *y, *z, *a;
    gboolean radial;
    Reasons reasons;
    TofDepthFrame *frame;
} MeasureJob;

TofRawFrame *tof_s110d_frame_decode(TofPool *pool, const TofS110dLayout *layout,
                                    const guint8 *bytes)
{
    guint n_planes = tof_s110d_count_words(layout->mode);
    TofPlane shapes[TOF_S110D_MAX_WORDS] = {0};
    TofS110dUnpackJob job = {*layout, bytes};

    for (guint i = 0; i < n_planes; i++) {
        shapes[i] = (TofPlane){.width = TOF_S110D_WIDTH, .height = TOF_S110D_HEIGHT};
        g_strlcpy(shapes[i].name, plane_names[layout->mode][i], TOF_NAME_SIZE);
    }

    TofRawFrame *frame = tof_raw_frame_new(pool, shapes, n_planes);

    for (guint i = 0; i < n_planes; i++)
        job.planes[i] = frame->planes[i].samples;
    tof_s110d_unpack(tof_isa_best(), &job);
    return frame;
}

static const guint16 *find_samples(const TofRawFrame *frame, const char *name)
{
    const TofPlane *plane = tof_raw_frame_find_plane(frame, name);

    return plane && plane->width == frame->lens.width && plane->height == frame->lens.height
               ? plane->samples
               : NULL;
}

gboolean tof_s110d_check_frame(const TofRawFrame *frame, GError **error)
{
    double mode = tof_settings_get(frame->settings, "mode", -1);

    if (mode != 0 && mode != 1 && mode != 2)
        return tof_fail(error, TOF_ERROR_FORMAT, "it does not say whether its mode is 0, 1 or 2");
    for (guint i = 0; i < tof_s110d_count_words((guint)mode); i++) {
        const char *name = plane_names[(guint)mode][i];

        if (!find_samples(frame, name))
            return tof_fail(error, TOF_ERROR_FORMAT, "it has no plane %s of %ux%u pixels", name,
                            frame->lens.width, frame->lens.height);
    }
    return TRUE;
}

/* A limit that the frame does not report, or that no word could hold, counts as open. */
static gint32 get_limit(const TofSettings *settings, const char *name, gint32 open)
{
    double limit = tof_settings_get(settings, name, open);

    return limit >= 0 && limit <= G_MAXUINT16 ? (gint32)limit : open;
}

static gboolean has_other_gates(const TofSettings *settings)
{
    return get_limit(settings, "scat_threshold", 0) > 0 ||
           tof_settings_get(settings, "depth_error_threshold", G_MAXUINT32) < G_MAXUINT32 ||
           tof_settings_get(settings, "illumination", TRUE) == FALSE ||
           (tof_settings_get(settings, "remove_flying_pixel", FALSE) != FALSE &&
            get_limit(settings, "flying_pixel_threshold", G_MAXUINT16) < G_MAXUINT16);
}

/* The depth limits get the blame only when nothing else that is switched on could be at work. */
static Reasons find_reasons(const TofSettings *settings, gboolean has_ir)
{
    gint32 low = get_limit(settings, "amp_min_limit", 0);
    gint32 high = get_limit(settings, "amp_max_limit", G_MAXUINT16);
    gboolean shows_amplitude = has_ir && tof_settings_get(settings, "ir_output", 0) == 0;
    gboolean is_range = (get_limit(settings, "depth_min_limit", 0) > 0 ||
                         get_limit(settings, "depth_max_limit", G_MAXUINT16) < G_MAXUINT16) &&
                        (shows_amplitude || (low == 0 && high == G_MAXUINT16)) &&
                        !has_other_gates(settings);
    TofPixelStatus otherwise = is_range ? TOF_PIXEL_OUT_OF_RANGE : TOF_PIXEL_NO_RETURN;

    return shows_amplitude ? (Reasons){low, high, otherwise, TOF_PIXEL_NO_RETURN}
                           : (Reasons){G_MININT32, G_MAXINT32, otherwise, otherwise};
}

TOF_KERNEL_BODY gint32 judge(Reasons reasons, gint32 z, gint32 amplitude)
{
    gint32 reason = tof_pick(amplitude > 0, reasons.if_lit, reasons.if_unlit);

    reason = tof_pick(amplitude > reasons.too_bright_above, TOF_PIXEL_SATURATED, reason);
    reason = tof_pick(amplitude < reasons.too_dark_below, TOF_PIXEL_LOW_AMPLITUDE, reason);
    return tof_pick(z == 0, reason, TOF_PIXEL_VALID);
}

/* Mode 0, whose words are signed. */
TOF_KERNEL_BODY void measure_points(const MeasureJob job)
{
    const TofDepthFrame out = *job.frame;

    TOF_NO_ALIASING
    for (gsize i = 0; i < job.n_pixels; i++) {
        gint32 word = (gint16)job.z[i], amplitude = (gint16)job.a[i];
        float x = (gint16)job.x[i], y = (gint16)job.y[i], sent = (float)word;
        float across = x * x + y * y;
        float square = sent * sent + tof_pick_float(job.radial, -across, across);
        float other = sqrtf(fabsf(square));
        gboolean is_behind = (word < 0) | ((word > 0) & (square <= 0));
        gint32 status =
            tof_pick(is_behind, TOF_PIXEL_OUT_OF_RANGE, judge(job.reasons, word, amplitude));
        float keep = tof_pick_float(status == TOF_PIXEL_VALID, 1, NAN);
        float depth = keep * tof_pick_float(job.radial, other, sent);

        out.depth[i] = depth;
        out.distance[i] = keep * tof_pick_float(job.radial, sent, other);
        out.cloud[3 * i] = keep * x * 0.001f;
        out.cloud[3 * i + 1] = keep * y * 0.001f;
        out.cloud[3 * i + 2] = depth * 0.001f;
        out.amplitude[i] = (float)amplitude;
        out.status[i] = status;
    }
}

/* Modes 1 and 2. Without an amplitude plane, Z is read in its place and masked out. */
TOF_KERNEL_BODY void measure_ranges(const MeasureJob job)
{
    const TofDepthFrame out = *job.frame;
    const guint16 *a = job.a ? job.a : job.z;
    const gint32 mask = job.a ? G_MAXUINT16 : 0;
    float *range = job.radial ? out.distance : out.depth;

    TOF_NO_ALIASING
    for (gsize i = 0; i < job.n_pixels; i++) {
        gint32 word = job.z[i], amplitude = a[i] & mask;

        range[i] = tof_pick_float(word != 0, (float)word, NAN);
        out.amplitude[i] = (float)amplitude;
        out.status[i] = judge(job.reasons, word, amplitude);
    }
}

TOF_KERNEL_BODY void measure(const MeasureJob *job)
{
    if (job->x)
        measure_points(*job);
    else
        measure_ranges(*job);
}

static void run_measure(TofIsa isa, const MeasureJob *job);
TOF_DEFINE_KERNEL(run_measure, MeasureJob, measure)

TofMeasured tof_s110d_measure(TofDepthFrame *frame)
{
    const TofRawFrame *raw = frame->raw;
    double mode = tof_settings_get(raw->settings, "mode", 0);
    const MeasureJob job = {
        .n_pixels = tof_depth_frame_count_pixels(frame),
        .x = mode == 0 ? find_samples(raw, "x") : NULL,
        .y = find_samples(raw, "y"),
        .z = find_samples(raw, "z"),
        .a = mode < 2 ? find_samples(raw, "a") : NULL,
        .radial = tof_settings_get(raw->settings, "depth_output", 0) != 0,
        .reasons = find_reasons(raw->settings, mode < 2),
        .frame = frame,
    };

    g_assert(job.z && (!job.x || (job.y && job.a)));
    run_measure(tof_isa_best(), &job);
    frame->amplitude_full_scale = job.a ? FULL_AMPLITUDE : 0;
    if (job.x)
        return TOF_MEASURED_ALL;
    return job.radial ? TOF_MEASURED_DISTANCE : TOF_MEASURED_DEPTH;
}
