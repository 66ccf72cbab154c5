/* What the virtual CDM-GCGC1ZA's registers make of a frame, and the bytes of its three buses. */
#pragma once

#include "gc1za-pixels.h"

/* One of the two pictures of a frame. */
typedef struct {
    TofGc1zaShot shot;
    guint8 output_sel;
    gboolean is_bayer;
} TofGc1zaExposure;

static inline guint tof_gc1za_twin_pair(const guint8 *registers, guint address)
{
    return registers[address] * 256u + registers[address + 1];
}

/* Fills in all that the registers decide. Both auto exposures settle at once. The shot's time is
 * set already. */
void tof_gc1za_video_plan(const TofGc1zaPixels *pixels, const guint8 *registers,
                          TofGc1zaExposure *exposure);

void tof_gc1za_video_send(TofGc1zaPixels *pixels, const TofGc1zaExposure *exposure,
                          GByteArray *bytes);
