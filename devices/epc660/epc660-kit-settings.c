#include "epc660-kit-settings.h"

#include <math.h>

#include "epc660-clocks.h"
#include "epc660-geometry.h"
#include "epc660-modes.h"
#include "epc660-registers.h"
#include "epc660-script.h"
#include "epc660-settings.h"
#include "errors.h"

/* Unlisted: the PLL makes this + 1 times the crystal's frequency. */
#define PLL_FEEDBACK 0x82
#define CRYSTAL_MHZ 4

#define MAX_HALVINGS 5
#define TOLERANCE 0.002

static const char *const commanded[] = {
    "integration_time", "modulation_frequency", "mode",           "roi", "binning",
    "roi_top_left_x",   "roi_bottom_right_x",   "roi_top_left_y", NULL};

/* The host does these by itself. */
static const char *const hosted[] = {
    "auto_integration", "auto_integration_limit", "rate_quality",         "top_half_only",
    "shutter_mode",     "shot_interval",          "temperature_interval", NULL};

/* Registers that no firmware keeps a copy of, unless it has a command for one. */
static const char *const plain[] = {"dll_coarse_steps",   "dll_fine_steps", "dll_control",
                                    "demodulation_delay", "user_register",  NULL};

/* By field, and then by group. */
static const TofKitLack lacks[] = {
    {"column_reduction", "the kit skips columns only by binning; set binning"},
    {"integration_time_3", "the kit has no enhanced rolling mode"},
    {"reset", "the kit's firmware would not know of it; switch the kit off and on"},
    {"modulation_clock_divider", "the kit's firmware works it out; set modulation_frequency"},
    {"external_modulation_clock", "the kit's firmware chooses the clock"},
    {"Clocks and delays", "the kit's firmware works it out; set integration_time"},
    {"Illumination", "the kit's firmware drives the light"},
    {"Video port", "the kit's own processor reads the video port"},
    {"Mode registers", "the kit's firmware sets up each mode; set mode"},
    {"I2C", "the kit's own processor is on the I2C bus"},
    {NULL},
};

static const char *find_reason(const TofKitLack *list, const char *name)
{
    while (list->name && !g_str_equal(list->name, name))
        list++;
    return list->reason;
}

gboolean tof_kit_is_commanded(const TofKitRules *rules, const TofField *field)
{
    return g_strv_contains(commanded, field->name) ||
           g_strv_contains(rules->commanded, field->name);
}

const char *tof_kit_find_lack(const TofKitRules *rules, const TofField *field)
{
    const char *reason = find_reason(rules->lacks, field->name);

    if (reason || field->kind == TOF_FIELD_HOST || field->access != TOF_ACCESS_READ_WRITE ||
        tof_kit_is_commanded(rules, field) || g_strv_contains(hosted, field->name) ||
        g_strv_contains(plain, field->name))
        return reason;
    reason = find_reason(lacks, field->name);
    reason = reason ? reason : find_reason(lacks, field->group);
    return reason ? reason : "the kit's firmware sets it, and has no command for it";
}

/* The modulation table and the sequencer program; the clocks, the mode and the readout. */
static gboolean owns_unlisted(guint address)
{
    return (address >= FIRST_DCS_SELECT && address <= PROGRAM_PORT + 7) ||
           (address >= MODE_CONTROL && address <= ABS_CONTROL);
}

gboolean tof_kit_owns_register(const TofKitRules *rules, const TofRegisterMap *map, guint address)
{
    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);

        if (tof_register_map_field_mask(map, field, address))
            return tof_kit_is_commanded(rules, field) || !g_strv_contains(plain, field->name);
    }
    return owns_unlisted(address);
}

static gboolean refuse_register(guint address, GError **error)
{
    return tof_fail(error, TOF_ERROR_REFUSED,
                    "0x%02X belongs to the kit's firmware, which would not know of the change; "
                    "use a setting's name instead",
                    address);
}

void tof_kit_put_system_clock(TofConfiguration *configuration, double mhz)
{
    configuration->registers[PLL_FEEDBACK] = (guint32)lround(mhz / CRYSTAL_MHZ) - 1;
}

double tof_kit_get_system_clock(const TofConfiguration *configuration)
{
    return CRYSTAL_MHZ * (configuration->registers[PLL_FEEDBACK] + 1.0);
}

static double find_frequency(const TofConfiguration *configuration, guint halvings)
{
    return tof_kit_get_system_clock(configuration) / CLOCKS_PER_LED_PERIOD / (1u << halvings);
}

guint tof_kit_count_halvings(const TofConfiguration *configuration)
{
    double halvings = round(log2(find_frequency(configuration, 0) / GET("modulation_frequency")));

    return (guint)CLAMP(halvings, 0, MAX_HALVINGS);
}

void tof_kit_adopt_clocks(TofConfiguration *configuration)
{
    const double mhz =
        tof_kit_get_system_clock(configuration) / (GET("modulation_clock_divider") + 1);
    const double us_per_count = GET("integration_time_multiplier") / mhz;

    PUT("integration_time", round(us_per_count * (GET("integration_length_1") + 1)));
    if (IS_ON("dual_integration_time"))
        PUT("integration_time_2", round(us_per_count * (GET("integration_length_2") + 1)));
    PUT("modulation_frequency", mhz / CLOCKS_PER_LED_PERIOD);
    PUT("modulation_frequency",
        find_frequency(configuration, tof_kit_count_halvings(configuration)));
}

gboolean tof_kit_any_differs(const TofConfiguration *from, const TofConfiguration *to,
                             const char *const *names)
{
    for (; *names; names++) {
        if (!from || tof_configurations_differ(from, to, tof_configuration_field(to, *names)))
            return TRUE;
    }
    return FALSE;
}

static gboolean plan_frequency(TofConfiguration *configuration, GError **error)
{
    const double nearest = find_frequency(configuration, tof_kit_count_halvings(configuration));

    if (fabs(GET("modulation_frequency") / nearest - 1) > TOLERANCE)
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "on this kit modulation_frequency must be %.0f MHz, or that halved up to "
                        "%d times",
                        find_frequency(configuration, 0), MAX_HALVINGS);
    PUT("modulation_frequency", nearest);
    return TRUE;
}

/* A firmware takes whole microseconds. */
static gboolean plan_times(TofConfiguration *configuration, GError **error)
{
    for (guint i = 0; i < G_N_ELEMENTS(tof_epc660_time_names); i++) {
        const char *name = tof_epc660_time_names[i];

        if (GET(name) > 0 && round(GET(name)) == 0)
            return tof_fail(error, TOF_ERROR_REFUSED, "on this kit %s must be at least 1 us", name);
        PUT(name, round(GET(name)));
    }
    return TRUE;
}

gboolean tof_kit_plan(TofConfiguration *configuration, const TofChanges *changes, GError **error)
{
    for (guint i = 0; i < changes->len; i++) {
        const TofChange *change = tof_changes_nth(changes, i);

        if (!change->field && owns_unlisted(change->address) &&
            !tof_register_map_listed_mask(configuration->map, change->address))
            return refuse_register(change->address, error);
    }
    tof_epc660_plan_geometry(configuration, changes);
    tof_epc660_plan_reductions(configuration, changes);
    tof_epc660_plan_delays(configuration, changes);
    PUT("column_reduction", ((guint)GET("binning") & TOF_EPC660_BINS_COLUMNS) != 0);
    return plan_frequency(configuration, error) && plan_times(configuration, error);
}

/* Here the registers follow the settings, since it is those that the firmware is told. */
void tof_kit_derive(TofConfiguration *configuration)
{
    tof_epc660_put_mode(configuration);
    tof_epc660_derive_geometry(configuration);
    tof_epc660_put_clocks(configuration, tof_kit_get_system_clock(configuration));
    tof_epc660_derive_reports(configuration);
}

static gboolean check_time(const TofConfiguration *configuration, const char *name, double max_us,
                           GError **error)
{
    return (GET(name) >= 1 && GET(name) <= max_us) ||
           tof_fail(error, TOF_ERROR_REFUSED, "on this kit and in this mode %s takes 1 to %.0f us",
                    name, max_us);
}

gboolean tof_kit_check(const TofKitRules *rules, const TofConfiguration *configuration,
                       GError **error)
{
    const TofEpc660Mode *mode = tof_epc660_get_mode(configuration);
    const TofField *frequency = tof_configuration_field(configuration, "modulation_frequency");

    return tof_field_check_value(frequency, GET(frequency->name), error) &&
           check_time(configuration, "integration_time",
                      mode->grayscale ? rules->max_gray_us : TOF_KIT_MAX_TIME_US, error) &&
           (!mode->dual_time ||
            check_time(configuration, "integration_time_2", TOF_KIT_MAX_TIME_US, error)) &&
           tof_epc660_check_geometry(configuration, error);
}

gboolean tof_kit_route(const TofKitRules *rules, const TofConfiguration *from,
                       const TofConfiguration *to, GArray *writes, GError **error)
{
    for (guint i = writes->len; i-- > 0;) {
        const guint address = g_array_index(writes, TofWrite, i).address;
        const guint32 listed = tof_register_map_listed_mask(to->map, address);

        if (!tof_kit_owns_register(rules, to->map, address))
            continue;
        if ((from->registers[address] ^ to->registers[address]) & ~listed)
            return refuse_register(address, error);
        g_array_remove_index(writes, i);
    }
    return tof_epc660_route(from, to, writes, error);
}

gboolean tof_kit_vet(const TofKitRules *rules, TofConfiguration *simulated,
                     const TofScriptLine *line, gboolean unsafe, GError **error)
{
    for (guint i = 1; i < line->n_write; i++) {
        guint address = (line->write[0] + i - 1) % N_ADDRESSES;

        if (tof_kit_owns_register(rules, simulated->map, address))
            return refuse_register(address, error);
    }
    return tof_epc660_vet(simulated, line, unsafe, error);
}
