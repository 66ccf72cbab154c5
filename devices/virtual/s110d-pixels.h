/* The light, the lens, the sensor and the depth engine of the virtual S110D. */
#pragma once

#include "virtual-options.h"

#define TOF_S110D_TWIN_COLUMNS 640
#define TOF_S110D_TWIN_ROWS 480

typedef struct TofS110dPixels TofS110dPixels;

typedef struct {
    float fx, fy, cx, cy, k1, k2, k3, p1, p2;
} TofS110dOptics;

extern const TofS110dOptics tof_s110d_optics;

/* All that decides a picture, under the datasheet's names (8.2). */
typedef struct {
    gboolean lit, auto_exposure;
    gboolean radial, intensity;
    gboolean filter1, filter2, filter3, gaussian, remove_flying_pixel;
    guint amp_min_limit, amp_max_limit, depth_min_limit, depth_max_limit;
    guint scat_threshold, depth_error_threshold, flying_pixel_threshold;
    guint temporal_mblur, multi_freq_ctrl;
    int g_offset;

    double seconds;       /* spent active so far */
    guint64 frame_number; /* chooses the noise */
} TofS110dShot;

/* X, Y, Z and A of each pixel of a row, as two words to a number, the first in the low half. */
typedef struct {
    guint32 xy[TOF_S110D_TWIN_COLUMNS], za[TOF_S110D_TWIN_COLUMNS];
} TofS110dRow;

typedef void (*TofS110dRowFunc)(guint row, const TofS110dRow *words, gpointer user_data);

TofS110dPixels *tof_s110d_pixels_new(const TofVirtualOptions *options);
void tof_s110d_pixels_free(TofS110dPixels *pixels);

double tof_s110d_pixels_get_celsius(const TofS110dPixels *pixels, double seconds);

/* Passes on each row in turn, and gives the average amplitude of each quarter in reading order. */
void tof_s110d_pixels_expose(TofS110dPixels *pixels, const TofS110dShot *shot, TofS110dRowFunc send,
                             gpointer user_data, guint averages[4]);
