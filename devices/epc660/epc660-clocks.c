#include "epc660-clocks.h"

#include <math.h>

#include "epc660-registers.h"
#include "errors.h"
#include "phase.h"
#include "quantity.h"

#define MAX_LENGTH_CLOCKS 65536
#define MIN_LENGTH_CLOCKS 8

/* Lets people write 3.43 MHz for 24/7, and a time round up to whole clocks. */
#define TOLERANCE 0.002

/* Registers 0x71, 0x8B and 0xE9. */
#define DLL_STEP_NS 2.1
#define DLL_TRIM_NS 0.003
#define DLL_FINE_STEP_NS 0.01
#define NO_DLL_TRIM 0xFF
#define FIRST_WAFER_WITH_DLL_TRIM 212
#define USUAL_DEMODULATION_DELAY 1

const char *const tof_epc660_time_names[] = {"integration_time", "integration_time_2",
                                             "integration_time_3", "ambient_time"};
static const char *const length_names[] = {"integration_length_1", "integration_length_2"};

static double source_mhz(const TofConfiguration *configuration)
{
    return IS_ON("external_modulation_clock") ? GET("modclk_frequency") : TOF_EPC660_PLL_MHZ;
}

static double clock_mhz(const TofConfiguration *configuration)
{
    return source_mhz(configuration) / (GET("modulation_clock_divider") + 1);
}

static guint count_times_in_registers(const TofConfiguration *configuration)
{
    return IS_ON("dual_integration_time") ? 2 : 1;
}

/* The smallest that will do gives the finest steps, and the values of table 24. */
static double find_multiplier(double clocks)
{
    return MAX(ceil(round(clocks) / MAX_LENGTH_CLOCKS), 1);
}

static double find_length(double clocks, double multiplier)
{
    return MAX(CLOCKS_PER_LED_PERIOD * round(clocks / multiplier / CLOCKS_PER_LED_PERIOD),
               MIN_LENGTH_CLOCKS);
}

static double round_time(const TofConfiguration *configuration, double us)
{
    double mhz = clock_mhz(configuration), multiplier = find_multiplier(us * mhz);

    return multiplier * find_length(us * mhz, multiplier) / mhz;
}

/* Formulas [1] and [9]. */
static double time_in_registers(const TofConfiguration *configuration, guint index)
{
    return GET("integration_time_multiplier") * (GET(length_names[index]) + 1) /
           clock_mhz(configuration);
}

/* Both lengths share one multiplier. */
static void put_times_at(TofConfiguration *configuration, double mhz)
{
    const guint count = count_times_in_registers(configuration);
    double multiplier = 1;

    for (guint i = 0; i < count; i++)
        multiplier = MAX(multiplier, find_multiplier(ASKED(tof_epc660_time_names[i]) * mhz));
    PUT("integration_time_multiplier", multiplier);
    for (guint i = 0; i < count; i++)
        PUT(length_names[i], find_length(ASKED(tof_epc660_time_names[i]) * mhz, multiplier) - 1);
}

static void put_asked_times(TofConfiguration *configuration)
{
    put_times_at(configuration, clock_mhz(configuration));
}

void tof_epc660_put_time(TofConfiguration *configuration, double us)
{
    ASKED("integration_time") = us;
    put_asked_times(configuration);
}

static gboolean plan_frequency(TofConfiguration *configuration, double mhz, GError **error)
{
    const double highest = source_mhz(configuration) / CLOCKS_PER_LED_PERIOD;
    const double division = highest / mhz;

    if (fabs(round(division) / division - 1) <= TOLERANCE) {
        PUT("modulation_clock_divider", round(division) - 1);
        return TRUE;
    }

    g_autofree char *undivided = tof_quantity_format(highest, "MHz");
    g_autofree char *below = tof_quantity_format(highest / MAX(ceil(division), 2), "MHz");
    g_autofree char *above = tof_quantity_format(highest / MAX(floor(division), 1), "MHz");

    return tof_fail(
        error, TOF_ERROR_REFUSED,
        "modulation_frequency must be %s divided by a whole number; the nearest are %s and %s",
        undivided, below, above);
}

static gboolean check_not_too_short(const TofConfiguration *configuration, guint index,
                                    GError **error)
{
    gboolean in_registers = index < count_times_in_registers(configuration);
    double multiplier = in_registers ? GET("integration_time_multiplier") : 1;
    double us = ASKED(tof_epc660_time_names[index]),
           us_per_count = multiplier / clock_mhz(configuration);

    if (us == 0 || us >= (MIN_LENGTH_CLOCKS - 1) * us_per_count)
        return TRUE;

    g_autofree char *shortest = tof_quantity_format(MIN_LENGTH_CLOCKS * us_per_count, "us");

    return tof_fail(error, TOF_ERROR_REFUSED, "%s must be at least %s %s",
                    tof_epc660_time_names[index], shortest,
                    multiplier > 1 ? "beside so long a time on the other rows"
                                   : "at this modulation frequency");
}

/* The chip counts integration in modulation clocks, so a new clock would stretch it. The times that
 * were asked for are kept, unless the batch sets their registers by hand. */
static gboolean times_need_planning(const TofConfiguration *configuration,
                                    const TofChanges *changes)
{
    for (guint i = 0; i < count_times_in_registers(configuration); i++) {
        if (IS_SET(tof_epc660_time_names[i]))
            return TRUE;
    }
    if (IS_SET("integration_time_multiplier") || IS_SET(length_names[0]) || IS_SET(length_names[1]))
        return FALSE;
    return IS_SET("modulation_frequency") || IS_SET("external_modulation_clock") || IS_SET("mode");
}

/* Even for zero steps, so that a sweep keeps the delay line in the path throughout. */
void tof_epc660_plan_delays(TofConfiguration *configuration, const TofChanges *changes)
{
    if ((IS_SET("dll_coarse_steps") || IS_SET("dll_fine_steps")) && !IS_SET("dll_control"))
        PUT("dll_control", DLL_MANUAL);
}

gboolean tof_epc660_plan_clocks(TofConfiguration *configuration, const TofChanges *changes,
                                GError **error)
{
    if (IS_SET("modulation_frequency") &&
        !plan_frequency(configuration, GET("modulation_frequency"), error))
        return FALSE;
    if (times_need_planning(configuration, changes))
        put_asked_times(configuration);
    for (guint i = 0; i < G_N_ELEMENTS(tof_epc660_time_names); i++) {
        if (IS_SET(tof_epc660_time_names[i]) && !check_not_too_short(configuration, i, error))
            return FALSE;
    }
    tof_epc660_plan_delays(configuration, changes);
    return TRUE;
}

static void derive_times(TofConfiguration *configuration)
{
    const guint count = count_times_in_registers(configuration);

    for (guint i = 0; i < G_N_ELEMENTS(tof_epc660_time_names); i++) {
        double *asked = &ASKED(tof_epc660_time_names[i]);

        if (isnan(*asked))
            *asked = GET(tof_epc660_time_names[i]);
        if (i >= count && *asked > 0)
            PUT(tof_epc660_time_names[i], round_time(configuration, *asked));
    }

    /* Registers that were set by hand or by a script replace what was asked for. */
    TofConfiguration as_asked = *configuration;

    put_asked_times(&as_asked);
    for (guint i = 0; i < count; i++) {
        double us = time_in_registers(configuration, i);

        if (us != time_in_registers(&as_asked, i))
            ASKED(tof_epc660_time_names[i]) = us;
        PUT(tof_epc660_time_names[i], us);
    }
}

static void derive_delays(TofConfiguration *configuration, double pll_mhz)
{
    gboolean trimmed =
        GET("dll_step_trim") != NO_DLL_TRIM && GET("wafer_id") >= FIRST_WAFER_WITH_DLL_TRIM;
    double step_ns = DLL_STEP_NS + (trimmed ? (GET("dll_step_trim") - 128) * DLL_TRIM_NS : 0);
    double ns = (USUAL_DEMODULATION_DELAY - GET("demodulation_delay")) * 1000 / pll_mhz;

    if (GET("dll_control") == DLL_MANUAL)
        ns += GET("dll_coarse_steps") * step_ns + GET("dll_fine_steps") * DLL_FINE_STEP_NS;
    PUT("dll_step", step_ns);

    /* A nanosecond is one period at 1 GHz. */
    PUT("distance_shift", ns * tof_phase_unambiguous_range(1e9));
}

void tof_epc660_derive_clocks(TofConfiguration *configuration)
{
    double mhz = clock_mhz(configuration) / CLOCKS_PER_LED_PERIOD;

    PUT("modulation_frequency", mhz);
    PUT("unambiguous_range", tof_phase_unambiguous_range(mhz * 1e6));
    derive_times(configuration);
    derive_delays(configuration, TOF_EPC660_PLL_MHZ);
}

void tof_epc660_put_clocks(TofConfiguration *configuration, double pll_mhz)
{
    const double mhz = GET("modulation_frequency"), clock = mhz * CLOCKS_PER_LED_PERIOD;

    for (guint i = 0; i < G_N_ELEMENTS(tof_epc660_time_names); i++)
        ASKED(tof_epc660_time_names[i]) = GET(tof_epc660_time_names[i]);
    PUT("modulation_clock_divider", round(pll_mhz / clock) - 1);
    PUT("unambiguous_range", tof_phase_unambiguous_range(mhz * 1e6));
    put_times_at(configuration, clock);
    derive_delays(configuration, pll_mhz);
}

static gboolean check_field(const TofConfiguration *configuration, const char *name, GError **error)
{
    return tof_field_check_value(tof_configuration_field(configuration, name), GET(name), error);
}

/* Registers and MODCLK can give values beyond the ranges of the settings derived from them, and a
 * script can write one byte of a pair. */
gboolean tof_epc660_check_clocks(const TofConfiguration *configuration, GError **error)
{
    for (guint i = 0; i < count_times_in_registers(configuration); i++) {
        const TofField *time = tof_configuration_field(configuration, tof_epc660_time_names[i]);
        double us = GET(time->name);

        if (us == 0 || us > time->max * (1 + TOLERANCE))
            return tof_field_check_value(time, us, error);
        if (!check_field(configuration, length_names[i], error))
            return FALSE;
    }
    return check_field(configuration, "modulation_frequency", error) &&
           check_field(configuration, "dll_fine_steps", error);
}
