/* How values become colours, for the shaders, the legends beside them and exports. Plain values. */
#pragma once

#include "depth-frame.h"

typedef struct {
    float red, green, blue; /* sRGB, 0 to 1 */
} TofColour;

/* No palette comes near this colour, which marks saturated and overflowed pixels. */
#define TOF_COLOUR_CLIPPED ((TofColour){1.0f, 0.2f, 0.4f})
#define TOF_COLOUR_INVALID ((TofColour){0.0f, 0.0f, 0.0f})

/* One bit for each TofPixelStatus that is shown as clipped. */
#define TOF_CLIPPED_STATUSES (1u << TOF_PIXEL_SATURATED | 1u << TOF_PIXEL_OVERFLOW)

/* So many that neighbours differ by less than one level in 255. It then hardly matters which way a
 * graphics driver rounds. */
#define TOF_PALETTE_SIZE 1024

typedef enum {
    TOF_PALETTE_GREY,    /* black to white */
    TOF_PALETTE_DEPTH,   /* yellow through green to blue, darkening evenly to the eye */
    TOF_PALETTE_HEAT,    /* dark blue through brown and orange to pale yellow */
    TOF_PALETTE_RAINBOW, /* red through green to blue: uneven, but shows the smallest steps */
    TOF_N_PALETTES,
} TofPalette;

typedef struct {
    TofPalette palette;
    float low, high; /* the values at the palette's ends; low < high */
    float gamma;     /* 1 is linear; more gives more of the palette to low values */
} TofColourScale;

/* How these are coloured unless the user chooses otherwise, in the window and in exports. */
TofColourScale tof_colour_scale_for_depth(float low, float high);
TofColourScale tof_colour_scale_for_amplitude(float low, float high);

/* As 0xRRGGBB. */
guint32 tof_colour_pack(TofColour colour);

void tof_palette_fill(TofPalette palette, TofColour colours[TOF_PALETTE_SIZE]);

/* A position runs from 0 to 1 along the palette. */
TofColour tof_palette_sample(TofPalette palette, float position);
float tof_colour_scale_value_at(const TofColourScale *scale, float position);
float tof_colour_scale_position_of(const TofColourScale *scale, float value);
