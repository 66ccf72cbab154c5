#include "picture.h"

#include <math.h>

static float value_at(const TofPicture *picture, gsize pixel)
{
    if (picture->kind == TOF_PICTURE_WORDS)
        return ((const guint16 *)picture->pixels)[pixel];
    return ((const float *)picture->pixels)[pixel];
}

float tof_picture_get_value(const TofPicture *picture, guint column, guint row)
{
    return value_at(picture, (gsize)row * picture->width + column);
}

gsize tof_picture_sample(const TofPicture *picture, float samples[TOF_PICTURE_MAX_SAMPLES])
{
    gsize n_pixels = (gsize)picture->width * picture->height, n_samples = 0;
    /* Odd, so as to meet every colour of a mosaic. */
    gsize step = (n_pixels / TOF_PICTURE_MAX_SAMPLES + (n_pixels > TOF_PICTURE_MAX_SAMPLES)) | 1;

    for (gsize i = 0; i < n_pixels; i += step) {
        float value = value_at(picture, i);

        if (isfinite(value))
            samples[n_samples++] = value;
    }
    return n_samples;
}
