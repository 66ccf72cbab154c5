#include "epc660-modes.h"

#include "epc660-registers.h"
#include "errors.h"

/* The bits of MODULATION_SELECT that are not reserved. */
#define SELECT_BITS 0xF8u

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

static gboolean is_dual(const TofEpc660Mode *mode)
{
    return mode->dual_phase || mode->dual_time;
}

static gboolean registers_fit(const TofConfiguration *configuration, const TofEpc660Mode *mode)
{
    return !((configuration->registers[MODULATION_SELECT] ^ mode->modulation_select) &
             SELECT_BITS) &&
           IS_ON("dual_modes") == is_dual(mode);
}

/* The chip does not know that the host rolls its frames, so a mode that fits is kept. */
void tof_epc660_derive_mode(TofConfiguration *configuration)
{
    for (guint i = 0; i < G_N_ELEMENTS(modes); i++) {
        if (registers_fit(configuration, tof_epc660_get_mode(configuration)))
            return;
        if (registers_fit(configuration, &modes[i]))
            PUT("mode", i);
    }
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

void tof_epc660_plan_mode(TofConfiguration *configuration, gboolean chosen)
{
    const TofEpc660Mode *mode = tof_epc660_get_mode(configuration);
    guint32 *select = &configuration->registers[MODULATION_SELECT];

    if (chosen) {
        *select = (*select & ~SELECT_BITS) | (mode->modulation_select & SELECT_BITS);
        PUT("dual_modes", is_dual(mode));
    }
    tof_epc660_derive_mode(configuration);
    select_phases(configuration);
}

gboolean tof_epc660_check_mode(const TofConfiguration *configuration, GError **error)
{
    return registers_fit(configuration, tof_epc660_get_mode(configuration)) ||
           tof_fail(
               error, TOF_ERROR_REFUSED,
               "0x92 = 0x%02X with dual_modes %s is no mode of the datasheet; set mode instead",
               configuration->registers[MODULATION_SELECT], IS_ON("dual_modes") ? "on" : "off");
}
