#include "epc660-capture.h"

#include <math.h>

#include "change-checks.h"
#include "epc660-chip.h"
#include "epc660-clocks.h"
#include "epc660-geometry.h"
#include "epc660-settings.h"
#include "errors.h"

/* Beyond these, the chip is not obeying or its wiring is not working. */
#define MAX_FRAMES_AFTER_STOP 4096
#define MAX_FAILURES 64
#define MAX_NACKS 3
#define SILENCE_NS G_GINT64_CONSTANT(2000000000)

static TofEpc660Capture *get_capture(const TofCamera *camera)
{
    return &tof_epc660_chip(camera)->capture;
}

/* The chip's crystal may be 5 % slow (table 3). */
static gint64 with_margin(gint64 duration_ns)
{
    return duration_ns * 9 / 8;
}

/* How long the next wire frame can take to arrive. */
static gint64 get_patience(const TofCamera *camera)
{
    return with_margin(get_capture(camera)->gatherer.schedule.longest_step_ns) +
           camera->bridge->latency_ns;
}

static gboolean read_next(TofCamera *camera, TofWireFrame *wire, GError **error)
{
    TofBridge *bridge = camera->bridge;

    return tof_bridge_read(bridge, tof_bridge_now(bridge) + get_patience(camera), wire, error);
}

/* Makes the bridge forget a frame that was given up on, which could yet come or be reported. */
static gboolean flush_bridge(TofCamera *camera, GError **error)
{
    const TofWireFormat format = tof_epc660_wire_format(&camera->configuration);

    camera->bridge->ops->stop(camera->bridge);
    return camera->bridge->ops->start(camera->bridge, &format, error);
}

void tof_epc660_wait_for_measurement(TofCamera *camera)
{
    tof_epc660_sleep(camera,
                     with_margin(TOF_EPC660_N_DCS * tof_epc660_frame_ns(&camera->configuration)));
}

static gboolean is_unsettled(const TofCamera *camera)
{
    return get_capture(camera)->adrift ||
           camera->configuration.registers[SHUTTER_CONTROL] != SHUTTER_CLOSED;
}

gboolean tof_epc660_settle(TofCamera *camera, GError **error)
{
    TofEpc660Capture *capture = get_capture(camera);

    if (is_unsettled(camera)) {
        if (!tof_epc660_set_shutter(camera, SHUTTER_CLOSED, error))
            return FALSE;
        tof_epc660_wait_for_measurement(camera);
        tof_epc660_sleep(camera, capture->adrift ? get_patience(camera) : 0);
        capture->adrift = FALSE;
    }
    return tof_epc660_give_back(camera, error);
}

static void take_in(TofCamera *camera, const TofWireFrame *wire)
{
    TofEpc660Capture *capture = get_capture(camera);
    TofEpc660Gatherer *gatherer = &capture->gatherer;
    const guint64 sequence = camera->next_sequence;

    if (capture->n_awaited > 0)
        capture->n_awaited--;
    else if (gatherer->schedule.triggered)
        tof_epc660_gatherer_lose_count(gatherer, &camera->drops.bridge);
    tof_epc660_gatherer_add(gatherer, camera, wire);
    if (camera->next_sequence != sequence)
        capture->n_failures = 0;
}

/* The chip finishes the measurement that it is on (6.2), and then falls silent. */
static gboolean drain(TofCamera *camera, GError **error)
{
    for (guint i = 0; i < MAX_FRAMES_AFTER_STOP; i++) {
        TofWireFrame wire;

        if (!read_next(camera, &wire, error))
            return FALSE;
        if (!wire.bytes)
            return TRUE;
        take_in(camera, &wire);
    }
    return tof_fail(error, TOF_ERROR_DEVICE,
                    "the chip does not stop; check that its SHUTTER pin is low");
}

/* Leaves the chip idle with the user's registers. A rolling mode keeps the DCS that it has. */
static gboolean halt(TofCamera *camera, GError **error)
{
    TofEpc660Capture *capture = get_capture(camera);
    TofEpc660Gatherer *gatherer = &capture->gatherer;

    if (capture->adrift)
        tof_epc660_gatherer_lose_count(gatherer, &camera->drops.bridge);
    capture->adrift =
        !tof_epc660_set_shutter(camera, SHUTTER_CLOSED, error) || !drain(camera, error);
    if (gatherer->schedule.triggered ? capture->n_awaited > 0 : gatherer->step > 0)
        tof_epc660_gatherer_lose_count(gatherer, &camera->drops.bridge);
    capture->n_awaited = 0;

    gboolean lost = gatherer->lost_by != NULL;

    if (lost) {
        tof_epc660_gatherer_recover(gatherer, camera);
        capture->n_failures++;
    }
    return !capture->adrift && (!lost || flush_bridge(camera, error)) &&
           tof_epc660_give_back(camera, error);
}

/* The sensors' frame is no measurement, so nothing is lost if it never comes. */
static gboolean discard_frame(TofCamera *camera, GError **error)
{
    const guint per_turn = get_capture(camera)->gatherer.schedule.steps_per_turn;
    TofWireFrame wire;

    if (!read_next(camera, &wire, error))
        return FALSE;
    if (!wire.bytes)
        return flush_bridge(camera, error);
    tof_camera_drop(camera, &camera->drops.bridge, (wire.lost + per_turn - 1) / per_turn);
    return TRUE;
}

static gboolean take_temperatures(TofCamera *camera, gboolean bridge_is_started, GError **error)
{
    TofEpc660Capture *capture = get_capture(camera);

    capture->adrift = TRUE;
    if (!tof_epc660_begin_temperatures(camera, error))
        return FALSE;
    if (!bridge_is_started)
        tof_epc660_sleep(camera, with_margin(tof_epc660_frame_ns(&camera->configuration)));
    else if (!discard_frame(camera, error))
        return FALSE;
    capture->adrift = FALSE;
    capture->has_temperature = TRUE;
    capture->temperature_ns = tof_bridge_now(camera->bridge);
    return tof_epc660_end_temperatures(camera, error);
}

static gboolean temperatures_are_due(const TofCamera *camera)
{
    const TofEpc660Capture *capture = get_capture(camera);

    return capture->temperature_interval_ns > 0 &&
           (!capture->has_temperature || tof_bridge_now(camera->bridge) - capture->temperature_ns >=
                                             capture->temperature_interval_ns);
}

static gboolean resume(TofCamera *camera, GError **error)
{
    TofEpc660Capture *capture = get_capture(camera);

    if (temperatures_are_due(camera) && !take_temperatures(camera, TRUE, error))
        return FALSE;
    if (capture->gatherer.schedule.triggered)
        return TRUE;
    capture->due_ns = tof_bridge_now(camera->bridge) + get_patience(camera) + SILENCE_NS;
    return tof_epc660_set_shutter(camera, SHUTTER_CONTINUOUS, error);
}

/* A script or another program may have left registers at odds with the mode, or with each other.
 * An empty batch mends what follows from other settings, and refuses the rest. */
static gboolean conform(TofCamera *camera, GError **error)
{
    g_autoptr(TofChanges) none = tof_changes_new();
    TofConfiguration target;

    return tof_epc660_check_ready(&camera->configuration, error) &&
           tof_check_changes(&target, camera->driver, &camera->configuration, none, TRUE, error) &&
           tof_camera_write_configuration(camera, &target, error);
}

gboolean tof_epc660_capture_start(TofCamera *camera, GError **error)
{
    const TofConfiguration *configuration = &camera->configuration;
    TofEpc660Capture *capture = get_capture(camera);

    if (is_unsettled(camera) && !(tof_epc660_settle(camera, error) && flush_bridge(camera, error)))
        return FALSE;
    if (!tof_epc660_give_back(camera, error) || !conform(camera, error))
        return FALSE;
    tof_epc660_gatherer_reset(&capture->gatherer, camera);
    capture->temperature_interval_ns = llround(GET("temperature_interval") * 1e9);
    capture->next_turn_ns = tof_bridge_now(camera->bridge);
    capture->n_failures = 0;
    return resume(camera, error);
}

gboolean tof_epc660_capture_stop(TofCamera *camera, GError **error)
{
    gboolean halted = halt(camera, error);

    tof_epc660_gatherer_clear(&get_capture(camera)->gatherer);
    return halted;
}

gboolean tof_epc660_capture_temperatures(TofCamera *camera, GError **error)
{
    if (!tof_epc660_chip(camera)->running)
        return tof_epc660_settle(camera, error) && take_temperatures(camera, FALSE, error);

    gboolean done =
        halt(camera, error) && take_temperatures(camera, TRUE, error) && resume(camera, error);

    get_capture(camera)->adrift = !done;
    return done;
}

static gboolean release(TofCamera *camera, GError **error)
{
    TofEpc660Capture *capture = get_capture(camera);
    const TofEpc660Gatherer *gatherer = &capture->gatherer;
    const TofEpc660Shot *shot = &gatherer->schedule.steps[gatherer->step].shot;

    if (tof_epc660_gatherer_is_between_turns(gatherer))
        capture->next_turn_ns = tof_bridge_now(camera->bridge) + gatherer->schedule.interval_ns;
    if (!tof_epc660_borrow(camera, FIRST_DCS_SELECT, 1, &shot->dcs_select, error) ||
        !tof_epc660_borrow(camera, GRAY_MODULATION, 1, &shot->gray_modulation, error) ||
        !tof_epc660_borrow(camera, MODULATION_SELECT, 1, &shot->modulation_select, error) ||
        !tof_epc660_borrow(camera, PIXEL_FIELD_MODE, 1, &shot->pixel_field_mode, error) ||
        !tof_epc660_borrow(camera, INTEGRATION, N_INTEGRATION_REGISTERS, shot->integration,
                           error) ||
        !tof_epc660_set_shutter(camera, SHUTTER_RELEASE, error))
        return FALSE;
    capture->n_awaited = shot->n_frames;
    capture->due_ns = tof_bridge_now(camera->bridge) + shot->n_frames * get_patience(camera);
    return TRUE;
}

static gboolean follow_advice(TofCamera *camera, GError **error)
{
    TofEpc660Gatherer *gatherer = &get_capture(camera)->gatherer;
    TofConfiguration target = camera->configuration;

    if (gatherer->advised_us == 0)
        return TRUE;
    tof_epc660_put_time(&target, gatherer->advised_us);

    gboolean written = tof_camera_write_configuration(camera, &target, error);

    /* Even a failed write may have changed the time. */
    tof_epc660_gatherer_reset(gatherer, camera);
    return written;
}

static gboolean fail_for_silence(GError **error)
{
    return tof_fail(error, TOF_ERROR_DEVICE,
                    "the chip answers on I2C but sends no frames; check the video wiring, "
                    "and that its sequencer program is loaded");
}

static gboolean restart(TofCamera *camera, const TofWireFrame *last, GError **error)
{
    const TofWireFormat format = tof_epc660_wire_format(&camera->configuration);

    if (!halt(camera, error))
        return FALSE;
    if (get_capture(camera)->n_failures < MAX_FAILURES)
        return follow_advice(camera, error) && resume(camera, error);
    if (!last->bytes)
        return fail_for_silence(error);
    return tof_fail(error, TOF_ERROR_DEVICE,
                    "%d measurements in a row were damaged; the last frame had %zu bytes of %u; "
                    "check the video wiring and the sequencer program",
                    MAX_FAILURES, last->size, format.line_bytes * format.lines);
}

static gboolean advance(TofCamera *camera, gint64 deadline_ns, GError **error)
{
    TofEpc660Capture *capture = get_capture(camera);
    const TofEpc660Gatherer *gatherer = &capture->gatherer;
    const gboolean triggered = gatherer->schedule.triggered;
    TofBridge *bridge = camera->bridge;
    TofWireFrame wire;

    if (capture->adrift)
        return restart(camera, &(TofWireFrame){0}, error);
    if (triggered && capture->n_awaited == 0) {
        if (tof_epc660_gatherer_is_between_turns(gatherer)) {
            bridge->ops->sleep_until(bridge, MIN(deadline_ns, capture->next_turn_ns));
            if (deadline_ns < capture->next_turn_ns)
                return TRUE;
        }
        if (!release(camera, error))
            return FALSE;
    }

    if (!tof_bridge_read(bridge, deadline_ns, &wire, error))
        return FALSE;
    if (!wire.bytes && deadline_ns <= capture->due_ns)
        return TRUE;
    if (!wire.bytes)
        return triggered ? restart(camera, &wire, error) : fail_for_silence(error);

    take_in(camera, &wire);
    if (!triggered)
        capture->due_ns = tof_bridge_now(bridge) + get_patience(camera) + SILENCE_NS;

    gboolean has_chores = tof_epc660_gatherer_is_between_turns(gatherer) &&
                          (gatherer->advised_us > 0 || temperatures_are_due(camera));

    return !(gatherer->lost_by || has_chores) || restart(camera, &wire, error);
}

/* Nobody asked for the transactions between frames, so one that fails costs a measurement and not
 * the stream. */
gboolean tof_epc660_capture_pump(TofCamera *camera, gint64 deadline_ns, GError **error)
{
    TofEpc660Capture *capture = get_capture(camera);
    g_autoptr(GError) cause = NULL;

    if (advance(camera, deadline_ns, &cause))
        return TRUE;
    capture->adrift = TRUE;
    if (g_error_matches(cause, TOF_ERROR, TOF_ERROR_NACK) && capture->n_failures < MAX_NACKS)
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&cause));
    return FALSE;
}
