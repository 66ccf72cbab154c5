/* The images of the ESPROS kits: whole planes of little-endian samples, with the chip's
 * centre-outward order already undone. Pure functions. */
#pragma once

#include "epc660-frame.h"

typedef enum {
    TOF_KIT_LENS_NARROW,
    TOF_KIT_LENS_STANDARD,
    TOF_KIT_LENS_WIDE,
    TOF_KIT_LENS_WIDE_WIDE,
} TofKitLens;

/* What no kit reports of itself. */
typedef struct {
    TofKitLens lens;
    gboolean bottom_first;
    gboolean length_1_on_odd_rows; /* as the bridge switch of epc660.h */
} TofKitOptics;

typedef struct {
    const guint8 *bytes;
    gsize size;
    gboolean was_probe; /* the image only showed how to ask for the right one, and is no loss */
} TofKitPlanes;

TofEpc660Contents tof_kit_list_contents(const TofConfiguration *configuration);

/* Of one plane as it is sent. */
TofWireFormat tof_kit_wire_format(const TofConfiguration *configuration);

/* Of all the planes of one image. */
gsize tof_kit_count_bytes(const TofConfiguration *configuration);

/* Returns NULL unless the planes have that size. */
TofRawFrame *tof_kit_decode(TofPool *pool, const TofConfiguration *configuration,
                            const TofKitOptics *optics, const TofKitPlanes *planes);
