/* The epc660's video interface (TCMI, chapter 6) as a pure function of bytes. */
#pragma once

#include "raw-frame.h"

/* Fills `plane` from one DCS frame of 12-bit mode: little-endian words with DATA[11:0] in the low
 * bits, and rows in pairs from the centre outward. `saturation_mask` is the bit of a word that
 * carries the saturation flag, and the other high bits are ignored. Returns FALSE, having written
 * nothing, if the size is not the plane's. */
gboolean tof_epc660_decode(const guint8 *bytes, gsize size, guint16 saturation_mask,
                           TofPlane *plane);

/* The picture row that is sent as the `line`th of `height`, which is even. */
guint tof_epc660_row_of_line(guint line, guint height);
