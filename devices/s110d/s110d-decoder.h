/* The S110D's RAW10 frames (chapter 7 and appendix A) as pure functions of bytes.
 *
 * Only the low 8 bits of a sample carry data, and two samples make a word, low byte first. Line 0
 * is the embedded line. Each line after it is half a picture row, a pixel's words side by side. */
#pragma once

#include "isa.h"
#include "s110d.h"

#define TOF_S110D_LINES (1 + 2 * TOF_S110D_HEIGHT)
#define TOF_S110D_MAX_WORDS 4
#define TOF_S110D_USUAL_SHIFT 6

typedef struct {
    guint mode;

    /* Four samples in five bytes, as CSI-2 sends them. Otherwise each sample is shifted left by
     * `shift` in a little-endian word of its own. */
    gboolean packed;
    guint shift;
} TofS110dLayout;

typedef struct {
    TofS110dLayout layout;
    const guint8 *bytes;                  /* a whole frame */
    guint16 *planes[TOF_S110D_MAX_WORDS]; /* one picture for each word of a pixel */
} TofS110dUnpackJob;

/* X, Y, Z and A; Z and A; or Z (table 23). */
static inline guint tof_s110d_count_words(guint mode)
{
    return TOF_S110D_MAX_WORDS >> mode;
}

static inline gsize tof_s110d_line_bytes(guint mode, gboolean packed)
{
    gsize samples = (gsize)TOF_S110D_WIDTH * tof_s110d_count_words(mode);

    return packed ? samples * 5 / 4 : samples * 2;
}

static inline gsize tof_s110d_frame_bytes(guint mode, gboolean packed)
{
    return TOF_S110D_LINES * tof_s110d_line_bytes(mode, packed);
}

/* The data of the first `count` samples, a multiple of 4. */
void tof_s110d_read_samples(const TofS110dLayout *layout, const guint8 *bytes, gsize count,
                            guint8 *data);

void tof_s110d_unpack(TofIsa isa, const TofS110dUnpackJob *job);
