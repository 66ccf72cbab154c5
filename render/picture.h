/* One plane as a view shows it. A plain value that points into memory owned by someone else. */
#pragma once

#include <glib.h>

#define TOF_PICTURE_MAX_SAMPLES 8192

typedef enum {
    TOF_PICTURE_VALUES,   /* float; NaN where there is none */
    TOF_PICTURE_WORDS,    /* guint16 */
    TOF_PICTURE_STATUSES, /* guint8, each a TofPixelStatus */
    TOF_PICTURE_COLOURS,  /* guint8 red, green and blue */
} TofPictureKind;

typedef struct {
    TofPictureKind kind;
    guint width, height;
    gconstpointer pixels;
    const guint8 *statuses; /* for values, to mark the pixels that are clipped */
} TofPicture;

/* Whether its pixels are numbers, which a colour scale turns into colours. */
static inline gboolean tof_picture_kind_has_scale(TofPictureKind kind)
{
    return kind == TOF_PICTURE_VALUES || kind == TOF_PICTURE_WORDS;
}

/* The calls below are for a picture that has a scale. */
float tof_picture_get_value(const TofPicture *picture, guint column, guint row);

/* Takes values evenly from all over the picture, leaving out NaNs. Returns how many. */
gsize tof_picture_sample(const TofPicture *picture, float samples[TOF_PICTURE_MAX_SAMPLES]);
