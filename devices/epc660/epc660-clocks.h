/* The modulation clock, the integration times that are counted in it, and the delays between light
 * and pixels (5.5, 5.8, 11.3). Pure functions. */
#pragma once

#include "epc660.h"

#define TOF_EPC660_PLL_MHZ 96.0

/* The settings for each exposure of a measurement, and then for the ambient frame. The first two
 * can be in the registers at once. The driver writes the others as it needs them. */
extern const char *const tof_epc660_time_names[TOF_EPC660_MAX_TIMES + 1];

/* Makes the registers give that time. It is the first of two in the HDR modes. */
void tof_epc660_put_time(TofConfiguration *configuration, double us);

/* For a kit, whose firmware is told a frequency and times: makes the registers and the read-only
 * settings follow those, with a system clock of `pll_mhz`. */
void tof_epc660_put_clocks(TofConfiguration *configuration, double pll_mhz);

/* Their shares of the driver's plan(), derive() and check(). */
gboolean tof_epc660_plan_clocks(TofConfiguration *configuration, const TofChanges *changes,
                                GError **error);
void tof_epc660_plan_delays(TofConfiguration *configuration, const TofChanges *changes);
void tof_epc660_derive_clocks(TofConfiguration *configuration);
gboolean tof_epc660_check_clocks(const TofConfiguration *configuration, GError **error);
