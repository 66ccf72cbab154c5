/* The measurement modes that the setting `mode` chooses among. Pure functions. */
#pragma once

#include "epc660.h"

typedef struct {
    guint8 modulation_select; /* register 0x92 */
    guint n_planes;           /* for each integration time */
    gboolean grayscale;
    gboolean rolling;    /* each new DCS makes a frame, with the three before it (11.6) */
    gboolean stacked;    /* each DCS is taken at several integration times in turn (11.7) */
    gboolean dual_phase; /* odd rows sample a quarter period after even rows (8.2.2) */
    gboolean dual_time;  /* odd rows have their own integration time (8.2.3) */
} TofEpc660Mode;

/* The mode with that value in the map, or NULL. */
const TofEpc660Mode *tof_epc660_find_mode(double value);

const TofEpc660Mode *tof_epc660_get_mode(const TofConfiguration *configuration);

/* Makes registers 0x92 and 0x94 follow the setting. */
void tof_epc660_put_mode(TofConfiguration *configuration);

/* Their shares of the driver's plan(), derive() and check(). */
void tof_epc660_plan_mode(TofConfiguration *configuration, const TofChanges *changes);
void tof_epc660_derive_mode(TofConfiguration *configuration);
gboolean tof_epc660_check_mode(const TofConfiguration *configuration, GError **error);
