/* What the virtual epc660's registers make of a frame, and its video port. `ram` is all 256 of
 * them. Its board gives MODCLK 80 MHz, and wires the saturation pin to bit 12 of each word. */
#pragma once

#include "epc660-pixels.h"

typedef struct {
    TofEpc660TwinShot shot;
    guint top, bottom; /* the ROI's rows in the top half, counted from 0 */
    guint row_step;
    gboolean dual;
    guint8 port_control, port_polarity; /* registers 0xCB and 0xCC */
    gint64 duration_ns;
} TofEpc660TwinFrame;

/* Why the datasheet forbids a frame with these registers, as a static text; else NULL. */
const char *tof_epc660_twin_find_fault(const guint8 *ram);

guint tof_epc660_twin_count_frames(const guint8 *ram);
gboolean tof_epc660_twin_senses_temperature(const guint8 *ram);

/* What the LED pins do with a wave of that kind. */
TofEpc660TwinLight tof_epc660_twin_drive(const guint8 *ram, TofEpc660TwinLight wave);

/* The `index`th frame of a measurement, but for its place in time. The registers have no fault. */
TofEpc660TwinFrame tof_epc660_twin_plan_frame(const guint8 *ram, guint index, double dll_step_ns);

void tof_epc660_twin_send(const TofEpc660TwinFrame *frame, TofEpc660Pixels *pixels,
                          GByteArray *bytes);
