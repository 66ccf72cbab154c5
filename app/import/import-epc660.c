/* Raw epc660 files: four whole DCS planes of little-endian words, as the evaluation kit saves. */
#include "epc660/epc660-frame.h"
#include "import-format.h"
#include "phase.h"
#include "quantity.h"

#define DEFAULT_MHZ 12

/* Wider than the chip's own dividers give, because kits and MODCLK use other clocks. */
#define MIN_MHZ 0.1
#define MAX_MHZ 100

static gboolean lay_out(const TofImportRequest *request, TofImportLayout *layout, GError **error)
{
    double mhz = DEFAULT_MHZ;

    layout->width = TOF_EPC660_WIDTH;
    layout->height = TOF_EPC660_HEIGHT;
    if (!tof_import_parse_size(request->size, layout, error) ||
        (request->modulation && !tof_quantity_parse(request->modulation, "MHz", &mhz, error)))
        return FALSE;
    if (mhz < MIN_MHZ || mhz > MAX_MHZ)
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "the modulation frequency %s is out of range; it takes %g to %d MHz",
                        request->modulation, MIN_MHZ, MAX_MHZ);

    layout->frame_bytes =
        (gsize)TOF_EPC660_N_DCS * layout->width * layout->height * sizeof(guint16);
    tof_settings_set(layout->settings, "modulation_frequency", mhz);
    tof_settings_set(layout->settings, "unambiguous_range", tof_phase_unambiguous_range(mhz * 1e6));
    return TRUE;
}

static TofRawFrame *decode(const TofImportLayout *layout, const guint8 *bytes, TofPool *pool,
                           guint64 *n_strange)
{
    TofRawFrame *frame = tof_epc660_frame_new(pool, layout->width, layout->height);

    for (guint k = 0; k < frame->n_planes; k++) {
        for (gsize i = 0; i < (gsize)layout->width * layout->height; i++, bytes += 2) {
            guint16 word = bytes[0] | bytes[1] << 8;

            frame->planes[k].samples[i] = word;
            *n_strange +=
                word > TOF_DCS_MAX && word != TOF_DCS_SATURATED && word != TOF_DCS_OVERFLOW;
        }
    }
    return frame;
}

const TofImportFormat tof_import_epc660_dcs = {"epc660-dcs", "epc660", lay_out, decode};
