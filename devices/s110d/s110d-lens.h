/* The S110D's lens. Pure functions. */
#pragma once

#include "s110d.h"

#define TOF_S110D_LENS_BLOCK_BYTES 162

/* A pinhole with the field of view of table 2. */
TofLens tof_s110d_nominal_lens(void);

/* The module's own calibration, in the layout that the vendor's library reads. Fails with
 * TOF_ERROR_DEVICE, leaving `lens` as it was. */
gboolean tof_s110d_parse_lens(const guint8 block[TOF_S110D_LENS_BLOCK_BYTES], TofLens *lens,
                              GError **error);
