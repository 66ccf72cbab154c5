#include "epc660-settings.h"

#include <math.h>

#include "errors.h"
#include "phase.h"
#include "quantity.h"

#define PLL_MHZ 96.0
#define CLOCKS_PER_LED_PERIOD 4
#define MAX_LENGTH_CLOCKS 65536
#define MIN_LENGTH_CLOCKS 8

/* Table 17, in microseconds. */
#define CONVERSION_US 26.042
#define FRAME_OVERHEAD_US (17 + 38.75)

/* Lets people write 3.43 MHz for 24/7. */
#define FREQUENCY_TOLERANCE 0.002

#define GET(name) tof_configuration_get_named(configuration, name)
#define PUT(name, value) tof_configuration_put_named(configuration, name, value)

static double clock_mhz(const TofConfiguration *configuration)
{
    return PLL_MHZ / (GET("modulation_clock_divider") + 1);
}

/* Formula [9]. */
static double integration_us(const TofConfiguration *configuration)
{
    return GET("integration_time_multiplier") * (GET("integration_length_1") + 1) /
           clock_mhz(configuration);
}

static gboolean plan_frequency(TofConfiguration *configuration, double mhz, GError **error)
{
    const double highest = PLL_MHZ / CLOCKS_PER_LED_PERIOD;
    double division = highest / mhz;

    if (fabs(round(division) / division - 1) > FREQUENCY_TOLERANCE) {
        g_autofree char *below = tof_quantity_format(highest / ceil(division), "MHz");
        g_autofree char *above = tof_quantity_format(highest / floor(division), "MHz");

        return tof_fail(error, TOF_ERROR_REFUSED,
                        "modulation_frequency must be 24 MHz divided by a whole number; the "
                        "nearest are %s and %s",
                        below, above);
    }
    PUT("modulation_clock_divider", round(division) - 1);
    return TRUE;
}

/* The smallest multiplier that will do gives the finest steps, and the values of table 24. */
static void plan_integration(TofConfiguration *configuration, double us)
{
    double clocks = us * clock_mhz(configuration);
    double multiplier = MAX(ceil(round(clocks) / MAX_LENGTH_CLOCKS), 1);
    double length = CLOCKS_PER_LED_PERIOD * round(clocks / multiplier / CLOCKS_PER_LED_PERIOD);

    PUT("integration_time_multiplier", multiplier);
    PUT("integration_length_1", MAX(length, MIN_LENGTH_CLOCKS) - 1);
}

static gboolean check_not_too_short(const TofConfiguration *configuration, double us,
                                    GError **error)
{
    if (us * clock_mhz(configuration) >= MIN_LENGTH_CLOCKS - 1)
        return TRUE;

    g_autofree char *shortest =
        tof_quantity_format(MIN_LENGTH_CLOCKS / clock_mhz(configuration), "us");

    return tof_fail(error, TOF_ERROR_REFUSED,
                    "integration_time must be at least %s at this modulation frequency", shortest);
}

gboolean tof_epc660_plan(TofConfiguration *configuration, const TofChanges *changes, GError **error)
{
    const TofField *time = tof_configuration_field(configuration, "integration_time");
    const TofChange *frequency = tof_changes_find(changes, "modulation_frequency");
    double *asked_us = &configuration->asked[time->index];

    /* The chip counts integration in modulation clocks, so a new frequency would stretch it. The
     * time to keep is the one last asked for, unless the registers have been set by hand since. */
    if (!tof_changes_find(changes, time->name)) {
        TofConfiguration as_asked = *configuration;

        if (!isnan(*asked_us))
            plan_integration(&as_asked, *asked_us);
        if (isnan(*asked_us) || integration_us(&as_asked) != integration_us(configuration))
            *asked_us = integration_us(configuration);
        if (!frequency)
            return TRUE;
        if (!tof_field_check_value(time, MAX(*asked_us, time->min), error))
            return FALSE;
    }
    if (frequency && !plan_frequency(configuration, frequency->value, error))
        return FALSE;
    if (tof_changes_find(changes, time->name) &&
        !check_not_too_short(configuration, *asked_us, error))
        return FALSE;
    plan_integration(configuration, *asked_us);
    return TRUE;
}

gint64 tof_epc660_dcs_period_ns(const TofConfiguration *configuration)
{
    return llround(1000 * (integration_us(configuration) + FRAME_OVERHEAD_US +
                           CONVERSION_US * TOF_EPC660_HEIGHT));
}

void tof_epc660_derive(TofConfiguration *configuration)
{
    double mhz = clock_mhz(configuration) / CLOCKS_PER_LED_PERIOD;

    PUT("modulation_frequency", mhz);
    PUT("integration_time", integration_us(configuration));
    PUT("unambiguous_range", tof_phase_unambiguous_range(mhz * 1e6));
    PUT("frame_rate", 1e9 / (TOF_EPC660_N_DCS * (double)tof_epc660_dcs_period_ns(configuration)));
}

gboolean tof_epc660_check(const TofConfiguration *configuration, GError **error)
{
    if (GET("led_enable") != 0 && GET("led2_enable") != 0)
        return tof_fail(
            error, TOF_ERROR_REFUSED,
            "led_enable and led2_enable must not both be on; turn one off with the other");
    return TRUE;
}

TofWireFormat tof_epc660_wire_format(const TofConfiguration *configuration)
{
    return (TofWireFormat){TOF_EPC660_WIDTH * sizeof(guint16), TOF_EPC660_HEIGHT};
}
