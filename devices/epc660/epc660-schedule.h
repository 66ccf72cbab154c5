/* The wire frames that make up a mode's measurements: what starts each, how long it takes, and
 * which planes it fills. Pure functions. */
#pragma once

#include "epc660-frame.h"
#include "epc660-registers.h"

#define TOF_EPC660_MAX_STEPS (TOF_EPC660_N_DCS * (TOF_EPC660_MAX_TIMES + 1))
#define TOF_EPC660_NO_PLANE (-1)

/* What the chip is told before the host releases its shutter. */
typedef struct {
    guint n_frames; /* that the release brings */
    guint32 dcs_select, gray_modulation, modulation_select, pixel_field_mode;
    guint32 integration[N_INTEGRATION_REGISTERS];
} TofEpc660Shot;

/* One wire frame. */
typedef struct {
    TofEpc660Shot shot; /* all zeros if the frame follows from an earlier release */
    int planes[2];      /* for its even lines and its odd lines, where those are apart */
    gboolean grayscale;
} TofEpc660Step;

typedef struct {
    TofEpc660Contents contents;
    gboolean triggered; /* the host releases each shot; otherwise the chip runs on by itself */
    gboolean rolling;
    guint n_steps;
    guint steps_per_turn;                      /* each turn gives a raw frame */
    TofEpc660Step steps[TOF_EPC660_MAX_STEPS]; /* a cycle, which fills every plane once */

    gint64 longest_step_ns;
    gint64 turn_ns;     /* without the time that I2C takes between shots */
    gint64 interval_ns; /* the least from the start of one turn to the next */
} TofEpc660Schedule;

void tof_epc660_make_schedule(TofEpc660Schedule *schedule, const TofConfiguration *configuration);

/* One wire frame with the registers as they are, from its start to the next one's (table 17). */
gint64 tof_epc660_frame_ns(const TofConfiguration *configuration);

/* Whether a line takes longer to send than the next takes to convert (6.3). */
gboolean tof_epc660_rolls_over(const TofConfiguration *configuration, gboolean stretched);
