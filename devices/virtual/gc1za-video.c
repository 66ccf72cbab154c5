#include "gc1za-video.h"

#include <math.h>

#define LINE (2 * TOF_GC1ZA_TWIN_COLUMNS)
#define PAIR(address) tof_gc1za_twin_pair(r, address)

/* The figures that give the blanking are lost, so its lengths are choices. */
#define VD 0x8000
#define HD 0x4000
#define LINE_BLANKING 24
#define FRAME_BLANKING 400

/* More choices: the automatic emission for each square metre of the near limit, the RGB Exposure
 * that suits the room, the most that colour auto exposure makes up, and how its 50 Hz lamps beat
 * with exposure times meant for 60 Hz. */
#define AUTO_EMISSION_AT_1M 2000.0
#define NEUTRAL_EXPOSURE 80.0
#define MAX_COLOR_EXPOSURE 10.0
#define FLICKER_DEPTH 0.05
#define FLICKER_HZ 100

static TofGc1zaWindow get_window(const guint8 *first)
{
    return (TofGc1zaWindow){first[0], first[1], first[2], first[3]};
}

static double plan_emission(const TofGc1zaPixels *pixels, const guint8 *r)
{
    if (r[0x25] & 0x01) {
        double level = tof_gc1za_pixels_meter_ir(pixels, get_window(&r[0x26]));

        return fmax(fmin(round(PAIR(0x2A) / level), PAIR(0x40)), 10);
    }
    if (PAIR(0x15) == 0)
        return CLAMP(AUTO_EMISSION_AT_1M * pow(PAIR(0x05) / 1000.0, 2), 10, 5600);
    return PAIR(0x15);
}

static double plan_color(const TofGc1zaPixels *pixels, const guint8 *r, const TofGc1zaShot *shot)
{
    if (!(r[0x25] & 0x02))
        return (r[0x1A] + 1) / (NEUTRAL_EXPOSURE + 1);

    double level = tof_gc1za_pixels_meter_color(pixels, get_window(&r[0x35]), shot->gains);
    double flicker = r[0x3B] ? FLICKER_DEPTH * sin(2 * G_PI * FLICKER_HZ * shot->scene_seconds) : 0;

    return fmin(PAIR(0x39) / level, MAX_COLOR_EXPOSURE) * (1 + flicker);
}

void tof_gc1za_video_plan(const TofGc1zaPixels *pixels, const guint8 *registers,
                          TofGc1zaExposure *exposure)
{
    const guint8 *r = registers;
    const guint16 missing_codes[] = {0x0000, 0xFFFF, PAIR(0x05), 0x0000};
    TofGc1zaShot *shot = &exposure->shot;

    exposure->output_sel = r[0x09];
    shot->near_mm = (float)PAIR(0x05);
    shot->far_mm = (float)PAIR(0x07);
    shot->far_limit_mm = (float)(PAIR(0x0A) ? PAIR(0x0A) : PAIR(0x07) + 1);
    shot->smoothing = r[0x0E] != 0;
    shot->missing_code = missing_codes[r[0x0F] & 0x03];
    shot->slope = PAIR(0x11) ? (float)PAIR(0x11) / 3331 : 1;
    shot->offset_mm = (gint16)PAIR(0x13);
    shot->sends_z = r[0x17] != 0;
    shot->with_background = !(r[0x18] & 0x02);
    shot->edge_removal = r[0x22];
    shot->coring = PAIR(0x23);
    for (guint k = 0; k < 3; k++)
        shot->gains[k] = (float)r[0x1C + k] / 32;
    shot->emission = (float)plan_emission(pixels, r);
    shot->color_exposure = (float)plan_color(pixels, r, shot);
}

static guint16 *send_blanking(guint16 *wire, gsize count, guint16 sync)
{
    for (gsize i = 0; i < count; i++)
        wire[i] = GUINT16_TO_LE(sync);
    return wire + count;
}

/* 2.2.3. */
static void send_14bit(const guint16 *restrict words, gsize n_lines, GByteArray *bytes)
{
    g_byte_array_set_size(bytes, sizeof(guint16) *
                                     (n_lines * (LINE + LINE_BLANKING) + 2 * FRAME_BLANKING));

    guint16 *restrict wire = send_blanking((guint16 *)bytes->data, FRAME_BLANKING, 0);

    for (gsize line = 0; line < n_lines; line++, words += LINE) {
        for (gsize i = 0; i < LINE; i++)
            wire[i] = GUINT16_TO_LE(MIN(words[i], 0x3FFF) | VD | HD);
        wire = send_blanking(wire + LINE, LINE_BLANKING, VD);
    }
    send_blanking(wire, FRAME_BLANKING, 0);
}

/* 2.2.2, and the colour lines of 2.2.1. The bridge samples only while both syncs are active. */
static void send_16bit(const guint16 *restrict words, gsize n_lines, GByteArray *bytes)
{
    g_byte_array_set_size(bytes, n_lines * LINE * sizeof(guint16));

    guint16 *restrict wire = (guint16 *)bytes->data;

    for (gsize i = 0; i < n_lines * LINE; i++)
        wire[i] = GUINT16_TO_LE(words[i]);
}

/* 2.2.1: depth on IMG_DAT[15:0] and IR on IMG_DAT[23:16]. */
static void send_24bit(const guint16 *restrict words, gsize n_lines, GByteArray *bytes)
{
    g_byte_array_set_size(bytes, n_lines * TOF_GC1ZA_TWIN_COLUMNS * 3);

    guint8 *restrict wire = bytes->data;

    for (gsize i = 0; i < n_lines * TOF_GC1ZA_TWIN_COLUMNS; i++) {
        wire[3 * i] = words[2 * i] & 0xFF;
        wire[3 * i + 1] = words[2 * i] >> 8;
        wire[3 * i + 2] = (guint8)words[2 * i + 1];
    }
}

void tof_gc1za_video_send(TofGc1zaPixels *pixels, const TofGc1zaExposure *exposure,
                          GByteArray *bytes)
{
    gsize n_lines = exposure->is_bayer ? 2 * TOF_GC1ZA_TWIN_ROWS : TOF_GC1ZA_TWIN_ROWS;
    const guint16 *words = exposure->is_bayer
                               ? tof_gc1za_pixels_expose_bayer(pixels, &exposure->shot)
                               : tof_gc1za_pixels_expose_depth(pixels, &exposure->shot);

    if (exposure->output_sel == 1)
        send_14bit(words, n_lines, bytes);
    else if (exposure->output_sel == 0 && !exposure->is_bayer)
        send_24bit(words, n_lines, bytes);
    else
        send_16bit(words, n_lines, bytes);
}
