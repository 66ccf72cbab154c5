/* How values become colours, for the shaders and for the legends beside them. Plain values. */
#pragma once

#include <glib.h>

typedef struct {
    float red, green, blue; /* sRGB, 0 to 1 */
} TofColour;

/* No palette comes near this colour, which marks saturated and overflowed pixels. */
#define TOF_COLOUR_CLIPPED ((TofColour){1.0f, 0.2f, 0.4f})
#define TOF_COLOUR_INVALID ((TofColour){0.0f, 0.0f, 0.0f})

typedef enum {
    TOF_PALETTE_GREY,  /* black to white */
    TOF_PALETTE_DEPTH, /* yellow through green to blue, darkening evenly to the eye */
    TOF_N_PALETTES,
} TofPalette;

typedef struct {
    TofPalette palette;
    float low, high; /* the values at the palette's ends; low < high */
    float gamma;     /* 1 is linear; more gives more of the palette to low values */

    /* Shows the frame's colour image in place of the palette, if the frame has one. */
    gboolean true_colour;
} TofColourScale;

/* A position runs from 0 to 1 along the palette. */
TofColour tof_palette_sample(TofPalette palette, float position);
float tof_colour_scale_value_at(const TofColourScale *scale, float position);
