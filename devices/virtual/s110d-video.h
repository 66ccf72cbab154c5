/* The MIPI port of the virtual S110D: packed RAW10, with the embedded line first (appendix A). */
#pragma once

#include "s110d-pixels.h"

typedef struct {
    TofS110dShot shot;
    guint n_words; /* of a pixel: 4, 2 or 1 */
    guint16 frame_count;
    guint data_format_sel, mci_thresh, firm_rev_no;
    gboolean overheated;
} TofS110dExposure;

/* What the last frame leaves for the next (8.2.8). It starts as zeros. */
typedef struct {
    guint averages[4];
    guint mci_flag;
} TofS110dInterference;

void tof_s110d_video_render(TofS110dPixels *pixels, const TofS110dExposure *exposure,
                            TofS110dInterference *interference, GByteArray *bytes);
