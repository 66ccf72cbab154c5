#include "colour-scale.h"

#include <math.h>

/* Amplitude falls with the square of distance, so a linear scale would leave most of it black. */
#define AMPLITUDE_GAMMA 2

static float encode_srgb(double linear)
{
    linear = CLAMP(linear, 0, 1);
    return (float)(linear <= 0.0031308 ? 12.92 * linear : 1.055 * pow(linear, 1 / 2.4) - 0.055);
}

/* Equal steps in Oklab look equal. The matrices are those that define it in CSS Color 4. */
static TofColour from_oklch(double lightness, double chroma, double hue_degrees)
{
    double a = chroma * cos(hue_degrees * G_PI / 180);
    double b = chroma * sin(hue_degrees * G_PI / 180);
    double l = pow(lightness + 0.3963378 * a + 0.2158038 * b, 3);
    double m = pow(lightness - 0.1055613 * a - 0.0638542 * b, 3);
    double s = pow(lightness - 0.0894842 * a - 1.2914855 * b, 3);

    return (TofColour){
        encode_srgb(4.0767417 * l - 3.3077116 * m + 0.2309699 * s),
        encode_srgb(-1.2684380 * l + 2.6097574 * m - 0.3413194 * s),
        encode_srgb(-0.0041961 * l - 0.7034186 * m + 1.7076147 * s),
    };
}

TofColour tof_palette_sample(TofPalette palette, float position)
{
    if (palette == TOF_PALETTE_GREY)
        return (TofColour){position, position, position};

    /* Chroma dips around cyan, where sRGB has least of it. The far end stays clear of black. */
    double from_cyan = position - 0.55;

    return from_oklch(0.93 - 0.52 * position, 0.11 + 0.22 * from_cyan * from_cyan,
                      100 + 190 * position);
}

void tof_palette_fill(TofPalette palette, TofColour colours[TOF_PALETTE_SIZE])
{
    for (int i = 0; i < TOF_PALETTE_SIZE; i++)
        colours[i] = tof_palette_sample(palette, i / (TOF_PALETTE_SIZE - 1.0f));
}

TofColourScale tof_colour_scale_for_depth(float low, float high)
{
    return (TofColourScale){TOF_PALETTE_DEPTH, low, high, 1};
}

TofColourScale tof_colour_scale_for_amplitude(float low, float high)
{
    return (TofColourScale){TOF_PALETTE_GREY, low, high, AMPLITUDE_GAMMA};
}

float tof_colour_scale_value_at(const TofColourScale *scale, float position)
{
    return scale->low + (scale->high - scale->low) * powf(position, scale->gamma);
}
