#include "epc660-schedule.h"

#include <math.h>
#include <string.h>

#include "epc660-clocks.h"
#include "epc660-geometry.h"
#include "epc660-modes.h"

/* Table 17, register 0x91 and 1.6, in microseconds. */
#define CONVERSION_US 26.042
#define FRAME_OVERHEAD_US (17 + 38.75)
#define STRETCH_US 2
#define EXTENDED_ABS_US_AT_1MHZ (40 * 20)

/* A conversion takes the even or the odd columns of two lines at once, whatever the ROI. */
static double line_conversion_us(const TofConfiguration *configuration, gboolean stretched)
{
    return (CONVERSION_US + (stretched ? STRETCH_US : 0)) / (IS_ON("column_reduction") ? 2 : 1);
}

gboolean tof_epc660_rolls_over(const TofConfiguration *configuration, gboolean stretched)
{
    double clocks = tof_epc660_get_layout(configuration).width *
                    (GET("tcmi_format") >= TOF_EPC660_LSB_MSB ? 2 : 1);

    return clocks * (GET("tcmi_clock_divider") + 1) / TOF_EPC660_PLL_MHZ >
           line_conversion_us(configuration, stretched);
}

static gint64 frame_ns_at(const TofConfiguration *configuration, double integration_us)
{
    double us = FRAME_OVERHEAD_US + integration_us +
                tof_epc660_wire_format(configuration).lines *
                    line_conversion_us(configuration, IS_ON("hsync_stretch"));

    if (IS_ON("extended_abs"))
        us += EXTENDED_ABS_US_AT_1MHZ / GET("modulation_frequency");
    return llround(1000 * us);
}

static double longest_time_in_registers(const TofConfiguration *configuration)
{
    return fmax(GET("integration_time"),
                IS_ON("dual_integration_time") ? GET("integration_time_2") : 0);
}

gint64 tof_epc660_frame_ns(const TofConfiguration *configuration)
{
    return frame_ns_at(configuration, longest_time_in_registers(configuration));
}

static TofEpc660Shot shot_from(const TofConfiguration *configuration, guint n_frames)
{
    const guint32 *registers = configuration->registers;
    TofEpc660Shot shot = {n_frames, registers[FIRST_DCS_SELECT], registers[GRAY_MODULATION],
                          registers[MODULATION_SELECT], registers[PIXEL_FIELD_MODE]};

    memcpy(shot.integration, &registers[INTEGRATION], sizeof shot.integration);
    return shot;
}

/* One frame, with a time of its own. */
static TofEpc660Shot single_shot(const TofConfiguration *configuration, guint32 select, double us)
{
    TofConfiguration changed = *configuration;

    changed.registers[MODULATION_SELECT] = select;
    changed.registers[PIXEL_FIELD_MODE] &= ~DUAL_MODES;
    tof_epc660_put_time(&changed, us);
    return shot_from(&changed, 1);
}

static void add_step(TofEpc660Schedule *schedule, TofEpc660Step step, gint64 duration_ns)
{
    if (!schedule->triggered)
        step.shot = (TofEpc660Shot){0};
    if (schedule->n_steps < schedule->steps_per_turn)
        schedule->turn_ns += duration_ns;
    schedule->longest_step_ns = MAX(schedule->longest_step_ns, duration_ns);
    schedule->steps[schedule->n_steps++] = step;
}

static void add_ambient_step(TofEpc660Schedule *schedule, const TofConfiguration *configuration)
{
    const TofEpc660Contents *contents = &schedule->contents;
    TofEpc660Step step = {
        .shot = single_shot(configuration, SELECT_GRAYSCALE, GET("ambient_time")),
        .planes = {(int)(contents->n_times * contents->n_planes), TOF_EPC660_NO_PLANE},
        .grayscale = TRUE,
    };

    step.shot.gray_modulation = GRAY_AMBIENT_ONLY;
    add_step(schedule, step, frame_ns_at(configuration, GET("ambient_time")));
}

/* One DCS at each integration time (11.7). */
static void add_rolling_steps(TofEpc660Schedule *schedule, const TofConfiguration *configuration,
                              guint dcs)
{
    static const guint8 table_30[TOF_EPC660_N_DCS] = {0x04, 0x01, 0x02, 0x03};

    for (guint time = 0; time < schedule->contents.n_times; time++) {
        double us = GET(tof_epc660_time_names[time]);
        TofEpc660Step step = {
            .shot = time == 0 ? shot_from(configuration, 1)
                              : single_shot(configuration, SELECT_ONE_DCS, us),
            .planes = {(int)(time * TOF_EPC660_N_DCS + dcs), TOF_EPC660_NO_PLANE},
        };

        step.shot.modulation_select = SELECT_ONE_DCS;
        step.shot.dcs_select = (step.shot.dcs_select & ~0x0Fu) | table_30[dcs];
        add_step(schedule, step, frame_ns_at(configuration, us));
    }
}

static void add_measurement_steps(TofEpc660Schedule *schedule,
                                  const TofConfiguration *configuration, int n_frames)
{
    const TofEpc660Mode *mode = tof_epc660_get_mode(configuration);

    for (int frame = 0; frame < n_frames; frame++) {
        TofEpc660Step step = {.planes = {frame, TOF_EPC660_NO_PLANE}, .grayscale = mode->grayscale};

        if (frame == 0)
            step.shot = shot_from(configuration, n_frames);
        if (mode->dual_time)
            step.planes[1] = n_frames + frame;
        if (mode->dual_phase) {
            step.planes[0] = 2 * frame;
            step.planes[1] = 2 * frame + 1;
        }
        add_step(schedule, step, tof_epc660_frame_ns(configuration));
    }
}

void tof_epc660_make_schedule(TofEpc660Schedule *schedule, const TofConfiguration *configuration)
{
    const TofEpc660Mode *mode = tof_epc660_get_mode(configuration);
    const TofEpc660Contents contents =
        tof_epc660_list_contents(mode, GET("integration_time_3"), GET("ambient_time"));
    const guint n_frames = mode->rolling      ? contents.n_times
                           : mode->dual_phase ? mode->n_planes / 2
                                              : mode->n_planes;

    *schedule = (TofEpc660Schedule){
        .contents = contents,
        .triggered = IS_ON("shutter_mode") || mode->stacked || contents.has_ambient,
        .rolling = mode->rolling,
        .steps_per_turn = n_frames + contents.has_ambient,
        .interval_ns = IS_ON("shutter_mode") ? llround(GET("shot_interval") * 1e6) : 0,
    };

    /* The ambient frame goes first, so that a stop never comes between the light and its frame. */
    for (guint turn = 0; turn < (mode->rolling ? TOF_EPC660_N_DCS : 1); turn++) {
        if (contents.has_ambient)
            add_ambient_step(schedule, configuration);
        if (mode->rolling)
            add_rolling_steps(schedule, configuration, turn);
        else
            add_measurement_steps(schedule, configuration, (int)n_frames);
    }
}
