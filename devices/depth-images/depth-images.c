#include "depth-images.h"

#include <math.h>
#include <string.h>

#include "errors.h"
#include "isa.h"

/* A plane for each 16 bits of a pixel, the highest first. */
static const struct {
    guint n_planes;
    const char *names[2];
} layouts[] = {
    [TOF_DEPTH_MILLIMETRES] = {1, {"z"}},
    [TOF_DEPTH_METRES] = {2, {"z_high", "z_low"}},
};

typedef struct {
    const guint16 *high, *low; /* millimetres have no low half */
    TofDepthFrame *frame;
} MeasureJob;

gsize tof_depth_encoding_count_bytes(TofDepthEncoding encoding)
{
    return layouts[encoding].n_planes * sizeof(guint16);
}

TofSettings *tof_depth_encoding_describe(TofDepthEncoding encoding)
{
    TofSettings *settings = tof_settings_new();

    tof_settings_set(settings, "encoding", encoding);
    return settings;
}

static TofDepthEncoding get_encoding(const TofRawFrame *frame)
{
    return tof_settings_get(frame->settings, "encoding", 0) == TOF_DEPTH_METRES
               ? TOF_DEPTH_METRES
               : TOF_DEPTH_MILLIMETRES;
}

/* Takes the word that lies `offset` bytes into each pixel. */
static void fill_plane(TofPlane *plane, const TofDepthImage *image, gsize offset)
{
    const gsize pixel_size = tof_depth_encoding_count_bytes(image->encoding);
    const gsize high = image->big_endian ? 0 : 1;
    guint16 *sample = plane->samples;

    for (gsize row = 0; row < image->height; row++) {
        const guint8 *word = image->data + row * image->step + offset;

        for (gsize at = 0; at < image->width * pixel_size; at += pixel_size)
            *sample++ = word[at + high] << 8 | word[at + 1 - high];
    }
}

TofRawFrame *tof_depth_image_to_frame(const TofDepthImage *image, TofPool *pool)
{
    const guint n_planes = layouts[image->encoding].n_planes;
    TofPlane shapes[G_N_ELEMENTS(layouts->names)] = {0};

    for (guint i = 0; i < n_planes; i++) {
        shapes[i] = (TofPlane){.width = image->width, .height = image->height};
        g_strlcpy(shapes[i].name, layouts[image->encoding].names[i], TOF_NAME_SIZE);
    }

    TofRawFrame *frame = tof_raw_frame_new(pool, shapes, n_planes);

    for (guint i = 0; i < n_planes; i++)
        fill_plane(&frame->planes[i], image,
                   (image->big_endian ? i : n_planes - 1 - i) * sizeof(guint16));
    return frame;
}

static gboolean check_frame(const TofRawFrame *frame, GError **error)
{
    const TofDepthEncoding encoding = get_encoding(frame);

    for (guint i = 0; i < layouts[encoding].n_planes; i++) {
        const TofPlane *plane = tof_raw_frame_find_plane(frame, layouts[encoding].names[i]);

        if (!plane || plane->width != frame->lens.width || plane->height != frame->lens.height)
            return tof_fail(error, TOF_ERROR_FORMAT, "it has no plane %s of %ux%u pixels",
                            layouts[encoding].names[i], frame->lens.width, frame->lens.height);
    }
    return TRUE;
}

/* REP 117 has an infinity for too near or too far, and NaN for no measurement. */
TOF_KERNEL_BODY void put_depth(const TofDepthFrame *out, gsize i, float mm)
{
    gboolean is_valid = (mm > 0) & (mm < INFINITY);
    gint32 reason = tof_pick((mm < 0) | (mm > 0), TOF_PIXEL_OUT_OF_RANGE, TOF_PIXEL_NO_RETURN);

    out->depth[i] = tof_pick_float(is_valid, mm, NAN);
    out->amplitude[i] = 0;
    out->status[i] = tof_pick(is_valid, TOF_PIXEL_VALID, reason);
}

TOF_KERNEL_BODY void measure_pixels(const MeasureJob *job)
{
    const TofDepthFrame out = *job->frame;
    const gsize n_pixels = tof_depth_frame_count_pixels(&out);
    const guint16 *high = job->high, *low = job->low;

    if (!low) {
        TOF_NO_ALIASING
        for (gsize i = 0; i < n_pixels; i++)
            put_depth(&out, i, high[i]);
        return;
    }

    TOF_NO_ALIASING
    for (gsize i = 0; i < n_pixels; i++) {
        guint32 bits = (guint32)high[i] << 16 | low[i];
        float metres;

        memcpy(&metres, &bits, sizeof metres);
        put_depth(&out, i, metres * 1000);
    }
}

static void run_measure(TofIsa isa, const MeasureJob *job);
TOF_DEFINE_KERNEL(run_measure, MeasureJob, measure_pixels)

static TofMeasured measure(TofDepthFrame *frame)
{
    const char *const *names = layouts[get_encoding(frame->raw)].names;
    const MeasureJob job = {
        .high = tof_raw_frame_find_plane(frame->raw, names[0])->samples,
        .low = names[1] ? tof_raw_frame_find_plane(frame->raw, names[1])->samples : NULL,
        .frame = frame,
    };

    run_measure(tof_isa_best(), &job);
    frame->amplitude_full_scale = 0;
    return TOF_MEASURED_DEPTH;
}

const TofDriver tof_depth_images_driver = {
    .model = "depth",
    .check_frame = check_frame,
    .measure = measure,
};
