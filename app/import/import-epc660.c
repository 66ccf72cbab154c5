/* Raw epc660 files: whole planes of little-endian words, one after another, with rows in picture
 * order as the evaluation kit saves them, or in the order in which the chip sends them. */
#include "epc660/epc660-frame.h"
#include "epc660/epc660-geometry.h"
#include "import-format.h"
#include "phase.h"
#include "quantity.h"
#include "suggest.h"

#define DEFAULT_MHZ 12

/* Wider than the chip's own dividers give, because kits and MODCLK use other clocks. */
#define MIN_MHZ 0.1
#define MAX_MHZ 100

static TofEpc660Contents list_contents(const TofImportLayout *layout)
{
    return tof_epc660_list_contents(
        tof_epc660_find_mode(tof_settings_get(layout->settings, "mode", 0)), 0, 0);
}

/* The other modes need more than a file's size to make sense of their planes. */
static gboolean parse_mode(const char *text, TofSettings *settings, GError **error)
{
    static const char *const modes[] = {"4dcs", "2dcs", "grayscale", NULL};
    const TofField *field =
        tof_register_map_find(tof_driver_get_map(&tof_epc660_driver), "mode", NULL);
    int index = text ? tof_choose("mode", text, modes, error) : 0;
    double value;

    if (index < 0 || !tof_field_parse(field, modes[index], &value, error))
        return FALSE;
    tof_settings_set(settings, field->name, value);
    return TRUE;
}

static gboolean lay_out(const TofImportRequest *request, TofImportLayout *layout, GError **error)
{
    double mhz = DEFAULT_MHZ;

    layout->width = TOF_EPC660_WIDTH;
    layout->height = TOF_EPC660_HEIGHT;
    if (!tof_import_parse_size(request->size, layout, error) ||
        !parse_mode(request->mode, layout->settings, error) ||
        (request->modulation && !tof_quantity_parse(request->modulation, "MHz", &mhz, error)))
        return FALSE;
    if (mhz < MIN_MHZ || mhz > MAX_MHZ)
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "the modulation frequency %s is out of range; it takes %g to %d MHz",
                        request->modulation, MIN_MHZ, MAX_MHZ);

    const guint n_planes = list_contents(layout).n_planes;

    if (n_planes == 1 && request->modulation)
        return tof_fail(error, TOF_ERROR_USAGE, "a grayscale frame takes no --modulation");
    layout->frame_bytes = (gsize)n_planes * layout->width * layout->height * sizeof(guint16);
    tof_settings_set(layout->settings, "modulation_frequency", mhz);
    tof_settings_set(layout->settings, "unambiguous_range", tof_phase_unambiguous_range(mhz * 1e6));
    return TRUE;
}

static gboolean lay_out_tcmi(const TofImportRequest *request, TofImportLayout *layout,
                             GError **error)
{
    return lay_out(request, layout, error) &&
           (layout->height % 2 == 0 ||
            tof_fail(error, TOF_ERROR_USAGE,
                     "the chip sends rows in pairs, so the height of epc660-tcmi must be even"));
}

static TofRawFrame *decode(const TofImportLayout *layout, const guint8 *bytes, TofPool *pool,
                           gboolean from_centre, guint64 *n_strange)
{
    const TofEpc660Contents contents = list_contents(layout);
    const TofLens lens = tof_epc660_centred_lens(layout->width, layout->height);
    TofRawFrame *frame = tof_epc660_frame_new(pool, &contents, &lens);

    for (guint k = 0; k < frame->n_planes; k++) {
        for (guint line = 0; line < layout->height; line++) {
            gsize row = from_centre ? tof_epc660_row_of_line(line, layout->height) : line;

            for (gsize column = 0; column < layout->width; column++, bytes += 2) {
                guint16 word = bytes[0] | bytes[1] << 8;

                frame->planes[k].samples[row * layout->width + column] = word;
                *n_strange +=
                    word > TOF_DCS_MAX && word != TOF_DCS_SATURATED && word != TOF_DCS_OVERFLOW;
            }
        }
    }
    return frame;
}

static TofRawFrame *decode_sorted(const TofImportLayout *layout, const guint8 *bytes, TofPool *pool,
                                  guint64 *n_strange)
{
    return decode(layout, bytes, pool, FALSE, n_strange);
}

static TofRawFrame *decode_tcmi(const TofImportLayout *layout, const guint8 *bytes, TofPool *pool,
                                guint64 *n_strange)
{
    return decode(layout, bytes, pool, TRUE, n_strange);
}

const TofImportFormat tof_import_epc660_dcs = {"epc660-dcs", "epc660", lay_out, decode_sorted};
const TofImportFormat tof_import_epc660_tcmi = {"epc660-tcmi", "epc660", lay_out_tcmi, decode_tcmi};
