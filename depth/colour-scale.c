#include "colour-scale.h"

#include <math.h>

/* Amplitude falls with the square of distance, so a linear scale would leave most of it black. */
#define AMPLITUDE_GAMMA 2

#define N_STOPS 5

static const TofColour heat[N_STOPS] = {
    {0.10f, 0.10f, 0.32f}, {0.38f, 0.22f, 0.42f}, {0.76f, 0.40f, 0.18f},
    {0.97f, 0.68f, 0.14f}, {1.00f, 0.97f, 0.72f},
};
static const TofColour rainbow[N_STOPS] = {
    {0.72f, 0.12f, 0.02f}, {0.98f, 0.80f, 0.12f}, {0.20f, 0.80f, 0.25f},
    {0.10f, 0.75f, 0.92f}, {0.20f, 0.18f, 0.75f},
};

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

static TofColour blend(const TofColour stops[N_STOPS], float position)
{
    int piece = MIN((int)(position * (N_STOPS - 1)), N_STOPS - 2);
    float share = position * (N_STOPS - 1) - piece;
    TofColour from = stops[piece], to = stops[piece + 1];

    return (TofColour){from.red + (to.red - from.red) * share,
                       from.green + (to.green - from.green) * share,
                       from.blue + (to.blue - from.blue) * share};
}

guint32 tof_colour_pack(TofColour colour)
{
    return lroundf(255 * colour.red) << 16 | lroundf(255 * colour.green) << 8 |
           lroundf(255 * colour.blue);
}

TofColour tof_palette_sample(TofPalette palette, float position)
{
    if (palette == TOF_PALETTE_GREY)
        return (TofColour){position, position, position};
    if (palette != TOF_PALETTE_DEPTH)
        return blend(palette == TOF_PALETTE_HEAT ? heat : rainbow, position);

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

float tof_colour_scale_position_of(const TofColourScale *scale, float value)
{
    float share = fminf(fmaxf((value - scale->low) / (scale->high - scale->low), 0), 1);

    return powf(share, 1 / scale->gamma);
}
