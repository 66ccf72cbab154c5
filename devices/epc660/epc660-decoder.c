#include "epc660-decoder.h"

#include "phase.h"

#define SIGN_BIT 0x800

guint tof_epc660_row_of_line(guint line, guint height)
{
    return line % 2 == 0 ? height / 2 - 1 - line / 2 : height / 2 + line / 2;
}

guint tof_epc660_count_lines(const TofEpc660Layout *layout)
{
    return layout->sends_top_only ? layout->half_lines : 2 * layout->half_lines;
}

static guint count_half_rows(const TofEpc660Layout *layout)
{
    return layout->paired ? layout->half_lines / 2 : layout->half_lines;
}

guint tof_epc660_count_rows(const TofEpc660Layout *layout)
{
    return layout->top_only ? count_half_rows(layout) : 2 * count_half_rows(layout) + layout->gap;
}

TOF_KERNEL_BODY guint16 read_word(const guint8 *bytes, gsize i, TofEpc660Packing packing)
{
    if (packing == TOF_EPC660_8_BIT)
        return bytes[i] << 4;
    if (packing == TOF_EPC660_MSB_LSB)
        return bytes[2 * i] << 8 | bytes[2 * i + 1];
    return bytes[2 * i] | bytes[2 * i + 1] << 8;
}

/* `packing` is a constant wherever this is inlined, which leaves the loop without branches. */
TOF_KERNEL_BODY void decode_packed(const guint8 *restrict bytes, gsize width,
                                   const TofEpc660Encoding *encoding, TofEpc660Packing packing,
                                   guint16 *restrict samples)
{
    const guint16 flag = encoding->saturation_mask, sign = encoding->is_signed ? SIGN_BIT : 0;
    const guint16 data = (packing == TOF_EPC660_8_BIT ? 0xFF0 : TOF_DCS_MAX) & ~flag;
    const guint16 top = encoding->top_is_saturated ? TOF_DCS_SATURATED : TOF_DCS_MAX;

    /* Bits that were not sent are taken as half way, except at the ends, which mean overflow. */
    const guint16 unsent = packing == TOF_EPC660_8_BIT ? 8 : 0;

    for (gsize i = 0; i < width; i++) {
        guint16 word = read_word(bytes, i, packing), value = (word ^ sign) & data;
        guint16 sample = value == 0 ? 0 : value + unsent;

        sample = value == data ? top : sample;
        samples[i] = word & flag ? TOF_DCS_SATURATED : sample;
    }
}

static void decode_line(const guint8 *bytes, gsize width, const TofEpc660Encoding *encoding,
                        guint16 *samples)
{
    if (encoding->packing == TOF_EPC660_8_BIT)
        decode_packed(bytes, width, encoding, TOF_EPC660_8_BIT, samples);
    else if (encoding->packing == TOF_EPC660_MSB_LSB)
        decode_packed(bytes, width, encoding, TOF_EPC660_MSB_LSB, samples);
    else
        decode_packed(bytes, width, encoding, TOF_EPC660_LSB_MSB, samples);
}

guint16 *tof_epc660_find_row(const TofEpc660Layout *layout, guint place, guint16 *const planes[2])
{
    const guint n_planes = layout->paired ? 2 : 1;
    const gboolean in_bottom = place >= layout->half_lines;
    const gsize row = place / n_planes + (in_bottom ? layout->gap : 0);
    guint16 *plane = planes[place % n_planes];

    return plane && !(in_bottom && layout->top_only) ? plane + row * layout->width : NULL;
}

void tof_epc660_fill_gap(const TofEpc660Layout *layout, guint16 *const planes[2])
{
    const gsize first = (gsize)count_half_rows(layout) * layout->width;
    const gsize count = layout->top_only ? 0 : (gsize)layout->gap * layout->width;

    for (guint k = 0; k < (layout->paired ? 2 : 1); k++) {
        for (gsize i = 0; planes[k] && i < count; i++)
            planes[k][first + i] = TOF_DCS_ZERO;
    }
}

gboolean tof_epc660_decode(const guint8 *bytes, gsize size, const TofEpc660Encoding *encoding,
                           const TofEpc660Layout *layout, guint16 *const planes[2])
{
    const gsize width = layout->width;
    const gsize line_bytes = width * tof_epc660_bytes_per_pixel(encoding->packing);
    const guint n_lines = tof_epc660_count_lines(layout);

    if (size != line_bytes * n_lines)
        return FALSE;
    for (guint line = 0; line < n_lines; line++) {
        guint place =
            layout->sends_top_only ? n_lines - 1 - line : tof_epc660_row_of_line(line, n_lines);
        guint16 *row = tof_epc660_find_row(layout, place, planes);

        if (row)
            decode_line(bytes + line * line_bytes, width, encoding, row);
    }
    tof_epc660_fill_gap(layout, planes);
    return TRUE;
}
