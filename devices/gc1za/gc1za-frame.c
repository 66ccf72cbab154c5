#include "gc1za-frame.h"

#include <math.h>

#include "demosaic.h"
#include "errors.h"

#define WIDTH TOF_GC1ZA_WIDTH
#define HEIGHT TOF_GC1ZA_HEIGHT
#define IR_MAX 0xFF
#define BAYER_MAX 0xFFF

/* 3.66 mm over pairs of 5.6 um pixels. The coefficient gives the distortion of -5.1 % and the field
 * of 54.6 by 41.4 degrees (1.1.1). */
#define FOCAL_LENGTH_PX 326.8
#define LENS_K1 (-0.193)

enum {
    DEPTH,
    IR,
    BAYER,
    N_PLANES
};

/* The values of out_of_depth_range. */
enum {
    MISSING_AS_ZERO,
    MISSING_AS_FULL_SCALE,
    MISSING_AS_NEAR
};

static const TofPlane shapes[N_PLANES] = {
    [DEPTH] = {"depth", WIDTH, HEIGHT},
    [IR] = {"ir", WIDTH, HEIGHT},
    [BAYER] = {TOF_PLANE_BAYER, 2 * WIDTH, 2 * HEIGHT},
};

TofRawFrame *tof_gc1za_frame_new(TofPool *pool, gboolean has_color)
{
    TofRawFrame *frame = tof_raw_frame_new(pool, shapes, has_color ? N_PLANES : BAYER);

    frame->lens = (TofLens){
        .width = WIDTH,
        .height = HEIGHT,
        .fx = FOCAL_LENGTH_PX,
        .fy = FOCAL_LENGTH_PX,
        .cx = (WIDTH - 1) / 2.0,
        .cy = (HEIGHT - 1) / 2.0,
        .model = TOF_LENS_PLUMB_BOB,
        .distortion = {LENS_K1},
    };
    return frame;
}

static void put_depth(TofRawFrame *frame, const TofGc1zaPicture *picture, gboolean flip)
{
    const guint16 first_mask = picture->ir_first ? IR_MAX : G_MAXUINT16;
    const guint16 second_mask = picture->ir_first ? G_MAXUINT16 : IR_MAX;

    for (gsize row = 0; row < HEIGHT; row++) {
        const guint16 *line = picture->words + (flip ? HEIGHT - 1 - row : row) * 2 * WIDTH;
        guint16 *first = frame->planes[picture->ir_first ? IR : DEPTH].samples + row * WIDTH;
        guint16 *second = frame->planes[picture->ir_first ? DEPTH : IR].samples + row * WIDTH;

        TOF_NO_ALIASING
        for (gsize i = 0; i < WIDTH; i++) {
            first[i] = line[2 * i] & first_mask;
            second[i] = line[2 * i + 1] & second_mask;
        }
    }
}

/* A flipped picture also moves up by one line, so that it still starts with red. */
static void put_bayer(TofPlane *plane, const TofGc1zaPicture *picture, gboolean flip)
{
    for (int row = 0; row < 2 * HEIGHT; row++) {
        const guint16 *line = picture->words + (flip ? ABS(2 * HEIGHT - 2 - row) : row) * 2 * WIDTH;
        guint16 *samples = plane->samples + row * 2 * WIDTH;

        TOF_NO_ALIASING
        for (int i = 0; i < 2 * WIDTH; i++)
            samples[i] = line[i] & BAYER_MAX;
    }
}

void tof_gc1za_frame_put(TofRawFrame *frame, const TofGc1zaPicture *picture,
                         const TofSettings *switches)
{
    if (picture->is_bayer)
        put_bayer(&frame->planes[BAYER], picture, tof_settings_get(switches, "flip_color", 0) != 0);
    else
        put_depth(frame, picture, tof_settings_get(switches, "flip_depth", 0) != 0);
}

gboolean tof_gc1za_check_frame(const TofRawFrame *frame, GError **error)
{
    if (frame->lens.width != WIDTH || frame->lens.height != HEIGHT)
        return tof_fail(error, TOF_ERROR_FORMAT, "its lens is not for %dx%d pixels", WIDTH, HEIGHT);

    for (const TofPlane *shape = shapes; shape < shapes + N_PLANES; shape++) {
        const TofPlane *plane = tof_raw_frame_find_plane(frame, shape->name);

        if (plane ? plane->width != shape->width || plane->height != shape->height
                  : shape != &shapes[BAYER])
            return tof_fail(error, TOF_ERROR_FORMAT, "it has no plane %s of %ux%u pixels",
                            shape->name, shape->width, shape->height);
    }
    return TRUE;
}

typedef struct {
    const guint16 *depth, *ir;
    gint32 far_code;     /* marks a pixel beyond the far limit */
    gint32 missing_code; /* marks any other without a depth; 0 always does */
    gint32 min_ir;

    float *millimetres, *amplitude;
    guint8 *status;
} MeasureJob;

TOF_KERNEL_BODY void measure_pixels(const MeasureJob *shared)
{
    /* A copy, because a store to the status bytes could otherwise change the job itself. */
    const MeasureJob job = *shared;

    TOF_NO_ALIASING
    for (gsize i = 0; i < (gsize)WIDTH * HEIGHT; i++) {
        gint32 depth = job.depth[i], ir = job.ir[i];
        gint32 cause = tof_pick(ir >= IR_MAX, TOF_PIXEL_SATURATED, TOF_PIXEL_NO_RETURN);
        gint32 status = tof_pick(ir < job.min_ir, TOF_PIXEL_LOW_AMPLITUDE, TOF_PIXEL_VALID);

        status = tof_pick(depth >= job.far_code, TOF_PIXEL_OUT_OF_RANGE, status);
        status = tof_pick((depth == 0) | (depth == job.missing_code), cause, status);

        job.millimetres[i] = tof_pick_float(status == TOF_PIXEL_VALID, (float)depth, NAN);
        job.amplitude[i] = (float)ir;
        job.status[i] = (guint8)status;
    }
}

static void run_measure_job(TofIsa isa, const MeasureJob *job);
TOF_DEFINE_KERNEL(run_measure_job, MeasureJob, measure_pixels)

/* A recording may hold any number. */
static gint32 get_word(const TofSettings *settings, const char *name, double fallback)
{
    double value = tof_settings_get(settings, name, fallback);

    return (gint32)CLAMP(value, 0, G_MAXUINT16);
}

static gint32 get_missing_code(const TofSettings *settings, gint32 far_code)
{
    gint32 choice = get_word(settings, "out_of_depth_range", MISSING_AS_ZERO);

    if (choice == MISSING_AS_NEAR)
        return get_word(settings, "depth_range_near", 200);
    return choice == MISSING_AS_FULL_SCALE ? far_code : 0;
}

TofMeasured tof_gc1za_measure(TofDepthFrame *frame)
{
    const TofRawFrame *raw = frame->raw;
    const TofPlane *bayer = tof_raw_frame_find_plane(raw, TOF_PLANE_BAYER);
    gboolean is_z = get_word(raw->settings, "depth_coordinate_trans", 1) != 0;
    gint32 bus = get_word(raw->settings, "output_sel", TOF_GC1ZA_BUS_14BIT);
    gint32 far_code = bus == TOF_GC1ZA_BUS_14BIT ? 0x3FFF : 0xFFFF;
    const MeasureJob job = {
        .depth = tof_raw_frame_find_plane(raw, shapes[DEPTH].name)->samples,
        .ir = tof_raw_frame_find_plane(raw, shapes[IR].name)->samples,
        .far_code = far_code,
        .missing_code = get_missing_code(raw->settings, far_code),
        .min_ir = get_word(raw->host, "host.min_amplitude", 0),
        .millimetres = is_z ? frame->depth : frame->distance,
        .amplitude = frame->amplitude,
        .status = frame->status,
    };

    run_measure_job(tof_isa_best(), &job);
    frame->amplitude_full_scale = IR_MAX;
    if (bayer)
        tof_demosaic(tof_isa_best(),
                     &(TofDemosaicJob){bayer->samples, bayer->width, bayer->height, frame->color});
    return is_z ? TOF_MEASURED_DEPTH : TOF_MEASURED_DISTANCE;
}
