/* The epc660's video interface (TCMI, chapter 6) as a pure function of bytes.
 *
 * In 12-bit mode each clock is a little-endian word with DATA[11:0] in its low bits. The other
 * formats use eight lines, and each clock is a byte. */
#pragma once

#include <glib.h>

/* Register 0xCB, bits 5:4. */
typedef enum {
    TOF_EPC660_12_BIT,
    TOF_EPC660_8_BIT,
    TOF_EPC660_LSB_MSB,
    TOF_EPC660_MSB_LSB,
} TofEpc660Packing;

typedef struct {
    TofEpc660Packing packing;
    gboolean is_signed;
    guint16 saturation_mask;   /* the flag's bit in a word or a joined pair of bytes, or 0 */
    gboolean top_is_saturated; /* the chip forces a saturated pixel to the largest value */
} TofEpc660Encoding;

/* Which lines the chip sends, and where they belong in the picture. */
typedef struct {
    guint width;
    guint half_lines;        /* lines from each half of the pixel field; even if `paired` */
    guint gap;               /* picture rows between the halves, which are not read */
    gboolean paired;         /* an even and an odd line make one picture row, of two planes */
    gboolean top_only;       /* the picture leaves out the bottom half */
    gboolean sends_top_only; /* and so does the chip, which then sends from the centre upward */
} TofEpc660Layout;

guint tof_epc660_count_lines(const TofEpc660Layout *layout);
guint tof_epc660_count_rows(const TofEpc660Layout *layout);

static inline guint tof_epc660_bytes_per_pixel(TofEpc660Packing packing)
{
    return packing == TOF_EPC660_8_BIT ? 1 : 2;
}

/* Turns one DCS frame into a plane of samples as phase.h describes them, or with paired lines into
 * two, of which either may be NULL. The gap is given zero signal. Returns FALSE, having written
 * nothing, if the size is not the layout's. */
gboolean tof_epc660_decode(const guint8 *bytes, gsize size, const TofEpc660Encoding *encoding,
                           const TofEpc660Layout *layout, guint16 *const planes[2]);

/* Its parts, for lines that come in another order: where the line at `place` from the top belongs,
 * which is NULL if it is left out, and the gap. */
guint16 *tof_epc660_find_row(const TofEpc660Layout *layout, guint place, guint16 *const planes[2]);
void tof_epc660_fill_gap(const TofEpc660Layout *layout, guint16 *const planes[2]);

/* The picture row that is sent as the `line`th of `height`, which is even: pairs of rows go from
 * the centre outward. */
guint tof_epc660_row_of_line(guint line, guint height);
