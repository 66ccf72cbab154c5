#include "epc660-settings.h"

#include "epc660-clocks.h"
#include "epc660-geometry.h"
#include "epc660-modes.h"
#include "epc660-quality.h"
#include "epc660-schedule.h"
#include "errors.h"

#define SEQUENCER_RUNNING 3

/* Turns a field on while another needs it, and off again afterwards unless the user wanted it. */
static void follow(TofConfiguration *configuration, const TofChanges *changes, const char *name,
                   gboolean needed)
{
    if (IS_SET(name)) {
        ASKED(name) = GET(name);
    } else if (needed && !IS_ON(name)) {
        ASKED(name) = 0;
        PUT(name, 1);
    } else if (!needed && ASKED(name) == 0) {
        PUT(name, 0);
    }
}

void tof_epc660_plan_reductions(TofConfiguration *configuration, const TofChanges *changes)
{
    guint binning = (guint)GET("binning");

    follow(configuration, changes, "column_reduction", (binning & TOF_EPC660_BINS_COLUMNS) != 0);
    follow(configuration, changes, "row_reduction", (binning & TOF_EPC660_BINS_ROWS) != 0);
}

gboolean tof_epc660_plan(TofConfiguration *configuration, const TofChanges *changes, GError **error)
{
    tof_epc660_plan_mode(configuration, changes);
    tof_epc660_plan_geometry(configuration, changes);
    tof_epc660_plan_reductions(configuration, changes);
    follow(configuration, changes, "hsync_stretch", tof_epc660_rolls_over(configuration, FALSE));
    return tof_epc660_plan_clocks(configuration, changes, error);
}

void tof_epc660_derive_reports(TofConfiguration *configuration)
{
    TofEpc660Schedule schedule;

    tof_epc660_make_schedule(&schedule, configuration);
    PUT("frame_rate", 1e9 / (double)MAX(schedule.turn_ns, schedule.interval_ns));
    if (!IS_ON("rate_quality"))
        tof_epc660_clear_rating(configuration);
}

void tof_epc660_derive(TofConfiguration *configuration)
{
    tof_epc660_derive_mode(configuration);
    tof_epc660_derive_geometry(configuration);
    tof_epc660_derive_clocks(configuration);
    tof_epc660_derive_reports(configuration);
}

gboolean tof_epc660_check_outputs(const TofConfiguration *configuration, GError **error)
{
    if (IS_ON("led_enable") && IS_ON("led2_enable"))
        return tof_fail(
            error, TOF_ERROR_REFUSED,
            "led_enable and led2_enable must not both be on; turn one off with the other");

    /* A disabled output is not inverted (register 0x90). */
    if (IS_ON("led_invert") && !IS_ON("led_enable") && !IS_ON("led2_enable"))
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "with led_invert on, a disabled output rests at the level that turns the "
                        "light on; leave led_enable or led2_enable on");
    return TRUE;
}

static gboolean check_video_port(const TofConfiguration *configuration, GError **error)
{
    if (tof_epc660_rolls_over(configuration, TRUE))
        return tof_fail(
            error, TOF_ERROR_REFUSED,
            "the video port is too slow for rows this wide, even with hsync_stretch; "
            "lower tcmi_clock_divider, narrow the ROI, or use a format that is not split");
    if (tof_epc660_rolls_over(configuration, IS_ON("hsync_stretch")))
        return tof_fail(
            error, TOF_ERROR_REFUSED,
            "hsync_stretch must be on, or the video port is too slow for rows this wide");
    return TRUE;
}

gboolean tof_epc660_check(const TofConfiguration *configuration, GError **error)
{
    return tof_epc660_check_outputs(configuration, error) &&
           tof_epc660_check_mode(configuration, error) &&
           tof_epc660_check_geometry(configuration, error) &&
           tof_epc660_check_clocks(configuration, error) && check_video_port(configuration, error);
}

gboolean tof_epc660_is_powered(const TofConfiguration *configuration)
{
    return IS_ON("power_control") && IS_ON("clocks") && IS_ON("pll_enable") &&
           !IS_ON("run_from_crystal");
}

gboolean tof_epc660_check_ready(const TofConfiguration *configuration, GError **error)
{
    if (GET("sequencer") != SEQUENCER_RUNNING)
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "the sequencer is halted, as if a download was cut short; load the whole "
                        "program again");
    return tof_epc660_check_geometry(configuration, error);
}

static gboolean writes_to(const GArray *writes, guint address)
{
    for (guint i = 0; i < writes->len; i++) {
        if (g_array_index(writes, TofWrite, i).address == address)
            return TRUE;
    }
    return FALSE;
}

gboolean tof_epc660_route(const TofConfiguration *from, const TofConfiguration *to, GArray *writes,
                          GError **error)
{
    const TofField *abs = tof_configuration_field(to, "extended_abs");

    if (writes->len > 0 && from->state == TOF_EPC660_POWER_DOWN)
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "the chip is powered down; move it to the state ready first");

    /* The address moves on at each access, so a read-back or a roll-back would hit other bytes. */
    if (writes_to(writes, EEPROM_DATA))
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "0x12 writes the EEPROM wherever 0x11 happens to point; set user_register, "
                        "or write both in a script");

    /* Section 1.6 changes an unlisted register along with this bit. */
    if (tof_configurations_differ(from, to, abs) && !writes_to(writes, ABS_CONTROL)) {
        TofWrite write = {.address = ABS_CONTROL,
                          .count = 1,
                          .values = {(guint32)tof_configuration_get(to, abs)}};

        g_array_append_val(writes, write);
    }
    return TRUE;
}
