#include "epc660-modes.h"

#include "epc660-registers.h"
#include "errors.h"

/* The bits that tell modes apart: those of MODULATION_SELECT that are not reserved, and dual_modes
 * in a spare place. */
#define SELECT_BITS 0xF8u
#define DUAL_BIT 0x01u

/* In the map's order. From 10.2, 15.3, 15.5 and tables 25, 26 and 30. */
static const TofEpc660Mode modes[] = {
    {0x34, 4},
    {0x14, 2},
    {0x34, 4, .rolling = TRUE},
    {0x04, 4, .rolling = TRUE, .stacked = TRUE},
    {0x14, 4, .dual_phase = TRUE},
    {0x04, 2, .dual_phase = TRUE},
    {0x3C, 4, .dual_time = TRUE},
    {0x1C, 2, .dual_time = TRUE},
    {0xC4, 1, .grayscale = TRUE},
    {0xCC, 1, .grayscale = TRUE, .dual_time = TRUE},
};

const TofEpc660Mode *tof_epc660_find_mode(double value)
{
    for (guint i = 0; i < G_N_ELEMENTS(modes); i++) {
        if (value == i)
            return &modes[i];
    }
    return NULL;
}

const TofEpc660Mode *tof_epc660_get_mode(const TofConfiguration *configuration)
{
    return &modes[(guint)GET("mode")];
}

static guint bits_of_mode(const TofEpc660Mode *mode)
{
    return (mode->modulation_select & SELECT_BITS) | (mode->dual_phase || mode->dual_time);
}

/* Those in which the registers differ from a mode's. */
static guint find_misfits(const TofConfiguration *configuration, const TofEpc660Mode *mode)
{
    return bits_of_mode(mode) ^
           ((configuration->registers[MODULATION_SELECT] & SELECT_BITS) | IS_ON("dual_modes"));
}

static guint find_bits_set(const TofConfiguration *configuration, const TofChanges *changes)
{
    return (IS_SET("modulation_select") ? 0xC0 : 0) | (IS_SET("dcs_readouts") ? 0x30 : 0) |
           (IS_SET("dual_integration_time") ? 0x08 : 0) | (IS_SET("dual_modes") ? DUAL_BIT : 0);
}

/* Chooses the mode that needs the fewest bits changed, and none of `fixed`, if there is one. The
 * chip does not know that the host rolls its frames, so a mode that fits is kept. */
static gboolean choose_nearest_mode(TofConfiguration *configuration, guint fixed)
{
    int fewest = G_MAXINT;

    if (!find_misfits(configuration, tof_epc660_get_mode(configuration)))
        return TRUE;
    for (guint i = 0; i < G_N_ELEMENTS(modes); i++) {
        guint misfits = find_misfits(configuration, &modes[i]);

        if (!(misfits & fixed) && __builtin_popcount(misfits) < fewest) {
            fewest = __builtin_popcount(misfits);
            PUT("mode", i);
        }
    }
    return fewest != G_MAXINT;
}

void tof_epc660_derive_mode(TofConfiguration *configuration)
{
    choose_nearest_mode(configuration, SELECT_BITS | DUAL_BIT);
}

/* The modulation table has three registers for each frame. The first holds the even rows' DCS in
 * bits 1:0, and the odd rows' in bits 3:2 (11.4.1). */
static void select_phases(TofConfiguration *configuration)
{
    gboolean dual_phase = tof_epc660_get_mode(configuration)->dual_phase;

    for (guint frame = 0; frame < TOF_EPC660_N_DCS; frame++) {
        guint32 *select = &configuration->registers[FIRST_DCS_SELECT + 3 * frame];
        gboolean paired = dual_phase && frame < 2;
        guint even = paired ? 2 * frame : frame;

        *select = (*select & ~0x0Fu) | (even + paired) << 2 | even;
    }
}

void tof_epc660_put_mode(TofConfiguration *configuration)
{
    const guint bits = bits_of_mode(tof_epc660_get_mode(configuration));
    guint32 *select = &configuration->registers[MODULATION_SELECT];

    *select = (*select & ~SELECT_BITS) | (bits & SELECT_BITS);
    PUT("dual_modes", bits & DUAL_BIT);
}

/* The datasheet sets a mode's registers one by one (11.4), so the rest follow those that are set.
 */
void tof_epc660_plan_mode(TofConfiguration *configuration, const TofChanges *changes)
{
    const guint fixed = find_bits_set(configuration, changes);

    if (IS_SET("mode") || (fixed && choose_nearest_mode(configuration, fixed)))
        tof_epc660_put_mode(configuration);
    select_phases(configuration);
}

gboolean tof_epc660_check_mode(const TofConfiguration *configuration, GError **error)
{
    return !find_misfits(configuration, tof_epc660_get_mode(configuration)) ||
           tof_fail(
               error, TOF_ERROR_REFUSED,
               "0x92 = 0x%02X with dual_modes %s is no mode of the datasheet; set mode instead",
               configuration->registers[MODULATION_SELECT], IS_ON("dual_modes") ? "on" : "off");
}
