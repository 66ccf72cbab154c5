/* Which pixels are read, and where they look: the region of interest, binning, reduction and the
 * dual modes (8.2). Pure functions. */
#pragma once

#include "epc660-decoder.h"
#include "epc660.h"

/* The bits of `binning`. */
#define TOF_EPC660_BINS_COLUMNS 1
#define TOF_EPC660_BINS_ROWS 2

/* Registers that break the rules still give a layout, though a meaningless one. */
TofEpc660Layout tof_epc660_get_layout(const TofConfiguration *configuration);
TofWireFormat tof_epc660_wire_format(const TofConfiguration *configuration);

TofLens tof_epc660_get_lens(const TofConfiguration *configuration);

/* For a window of adjacent pixels in the middle of the field. */
TofLens tof_epc660_centred_lens(guint width, guint height);

/* Their shares of the driver's plan(), derive() and check(). */
void tof_epc660_plan_geometry(TofConfiguration *configuration, const TofChanges *changes);
void tof_epc660_derive_geometry(TofConfiguration *configuration);
gboolean tof_epc660_check_geometry(const TofConfiguration *configuration, GError **error);
