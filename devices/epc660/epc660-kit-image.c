#include "epc660-kit-image.h"

#include "epc660-geometry.h"
#include "epc660-registers.h"
#include "phase.h"

/* Saturation, on older evaluation kits and on older and newer TOFcams. */
#define OLD_EVALKIT_SATURATED 32600
#define OLD_TOFCAM_SATURATED 16003
#define TOFCAM_SATURATED 64003

/* Equidistant fits, within 0.2 px, to the tables of ESPROS's lenses P100 596, P100 506 and
 * P101 152. The standard one is the bare chip's. */
static const struct {
    double focal_length_px, k1, k2;
} lenses[] = {
    [TOF_KIT_LENS_NARROW] = {567.50, 0.37657, 1.46239},
    [TOF_KIT_LENS_WIDE] = {184.26, -0.07911, -0.01180},
    [TOF_KIT_LENS_WIDE_WIDE] = {164.34, -0.05589, -0.00972},
};

static TofLens get_lens(const TofConfiguration *configuration, TofKitLens kind)
{
    TofLens lens = tof_epc660_get_lens(configuration);

    if (kind != TOF_KIT_LENS_STANDARD) {
        double scale = lenses[kind].focal_length_px /
                       tof_epc660_centred_lens(TOF_EPC660_WIDTH, TOF_EPC660_HEIGHT).fx;

        lens.fx *= scale;
        lens.fy *= scale;
        lens.distortion[0] = lenses[kind].k1;
        lens.distortion[1] = lenses[kind].k2;
    }
    return lens;
}

TofEpc660Contents tof_kit_list_contents(const TofConfiguration *configuration)
{
    return tof_epc660_list_contents(tof_epc660_get_mode(configuration), 0, GET("ambient_time"));
}

TofWireFormat tof_kit_wire_format(const TofConfiguration *configuration)
{
    const TofEpc660Layout layout = tof_epc660_get_layout(configuration);

    return (TofWireFormat){layout.width * sizeof(guint16), tof_epc660_count_lines(&layout)};
}

/* The dual modes send two planes as one, on alternate rows. */
static guint count_sent_planes(const TofConfiguration *configuration)
{
    const TofEpc660Mode *mode = tof_epc660_get_mode(configuration);

    return (mode->dual_phase ? mode->n_planes / 2 : mode->n_planes) +
           tof_kit_list_contents(configuration).has_ambient;
}

gsize tof_kit_count_bytes(const TofConfiguration *configuration)
{
    const TofWireFormat format = tof_kit_wire_format(configuration);

    return (gsize)format.line_bytes * format.lines * count_sent_planes(configuration);
}

/* No sample reaches any code, so those of every firmware can be told apart at once. */
static void decode_row(const guint8 *restrict bytes, gsize width, guint16 *restrict samples)
{
    for (gsize i = 0; i < width; i++) {
        guint16 word = bytes[2 * i] | bytes[2 * i + 1] << 8;
        gboolean saturated = (word == TOF_DCS_SATURATED) | (word == TOFCAM_SATURATED) |
                             (word == OLD_EVALKIT_SATURATED) | (word == OLD_TOFCAM_SATURATED);
        guint16 code = saturated ? TOF_DCS_SATURATED : TOF_DCS_OVERFLOW;

        samples[i] = word <= TOF_DCS_MAX ? word : code;
    }
}

/* `planes` take the even rows and the odd rows if those are paired. */
static void decode_plane(const guint8 *bytes, const TofEpc660Layout *layout, gboolean bottom_first,
                         guint16 *const planes[2])
{
    const gsize width = layout->width;
    const guint n_lines = tof_epc660_count_lines(layout);

    for (guint line = 0; line < n_lines; line++) {
        guint16 *row =
            tof_epc660_find_row(layout, bottom_first ? n_lines - 1 - line : line, planes);

        if (row)
            decode_row(bytes + line * width * sizeof(guint16), width, row);
    }
    tof_epc660_fill_gap(layout, planes);
}

TofRawFrame *tof_kit_decode(TofPool *pool, const TofConfiguration *configuration,
                            const TofKitOptics *optics, const TofKitPlanes *planes)
{
    if (!planes->bytes || planes->size != tof_kit_count_bytes(configuration))
        return NULL;

    const TofEpc660Mode *mode = tof_epc660_get_mode(configuration);
    const TofEpc660Contents contents = tof_kit_list_contents(configuration);
    const TofEpc660Layout layout = tof_epc660_get_layout(configuration);
    const TofLens lens = get_lens(configuration, optics->lens);
    const guint n_sent = count_sent_planes(configuration);
    const gboolean swapped = mode->dual_time && optics->length_1_on_odd_rows;
    TofRawFrame *frame = tof_epc660_frame_new(pool, &contents, &lens);

    for (guint i = 0; i < n_sent; i++) {
        guint even = mode->dual_phase ? 2 * i : i, odd = even + (mode->dual_time ? n_sent : 1);
        guint16 *into[2] = {NULL};

        into[swapped] = frame->planes[even].samples;
        into[!swapped] = layout.paired ? frame->planes[odd].samples : NULL;
        decode_plane(planes->bytes + i * (planes->size / n_sent), &layout, optics->bottom_first,
                     into);
    }
    return frame;
}
