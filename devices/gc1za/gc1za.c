/* Opening, starting, watching over and stopping the camera. */
#include "gc1za.h"

#include "errors.h"
#include "gc1za-bus.h"
#include "gc1za-data.h"
#include "gc1za-frame.h"
#include "gc1za-parameters.h"
#include "gc1za-route.h"
#include "gc1za-rules.h"
#include "gc1za-states.h"

/* No bridge passes on the ERROR pin. The state is read this often, and sooner if frames stop. */
#define POLL_NS G_GINT64_CONSTANT(1000000000)
#define SILENCE_NS (3 * TOF_GC1ZA_FRAME_NS)

/* Beyond this long without a frame, or this many wire frames after a stop, something is wrong. */
#define GIVE_UP_NS G_GINT64_CONSTANT(2000000000)
#define MAX_FRAMES_AFTER_STOP 4096

static gboolean gc1za_poll(TofCamera *camera, GError **error)
{
    return tof_gc1za_read_status(camera, TOF_GC1ZA_PATIENCE_NS, error);
}

/* 3.3. A camera that has gone to ERROR is dark already, and takes no IDLE. */
static gboolean gc1za_darken(TofCamera *camera, GError **error)
{
    if (!camera->light_on)
        return TRUE;

    /* A camera that cannot be read may still hear the command. */
    if (tof_gc1za_read_state(camera, 0, NULL) && camera->configuration.state == TOF_GC1ZA_ERROR)
        return TRUE;

    g_autoptr(GError) cause = NULL;

    if (!tof_gc1za_move(camera, TOF_GC1ZA_IDLE, &cause) && camera->light_on) {
        g_propagate_error(error, g_steal_pointer(&cause));
        return FALSE;
    }
    tof_camera_publish(camera);
    return TRUE;
}

static gboolean gc1za_open(TofCamera *camera, GError **error)
{
    guint32 type;

    if (!tof_gc1za_read_byte(camera, TOF_GC1ZA_MODULE_TYPE, TOF_GC1ZA_BOOT_PATIENCE_NS, &type,
                             error))
        return FALSE;
    if (type != TOF_GC1ZA_TYPE)
        return tof_fail(error, TOF_ERROR_DEVICE,
                        "the camera reports module type 0x%02X, but a CDM-GCGC1ZA reports 0x%02X",
                        type, TOF_GC1ZA_TYPE);
    if (!tof_gc1za_read_status(camera, TOF_GC1ZA_BOOT_PATIENCE_NS, error) ||
        !gc1za_darken(camera, error) || !tof_camera_refresh(camera, error))
        return FALSE;

    tof_facts_add(camera->identity, "module_type", "%u", type);
    tof_facts_add(camera->identity, "soft_ver", "%.0f",
                  tof_configuration_get_named(&camera->configuration, "soft_ver"));
    return TRUE;
}

static void gc1za_close(TofCamera *camera)
{
    tof_gc1za_restore_saving(camera, NULL);
}

/* STANDBY takes no write to ParamSaveSel, and the program may end there. */
static gboolean gc1za_enter(TofCamera *camera, guint state, GError **error)
{
    if (state == TOF_GC1ZA_INIT)
        return tof_gc1za_restart(camera, TOF_GC1ZA_MODULE_STATE, state + 1, error);
    return (state != TOF_GC1ZA_STANDBY || tof_gc1za_restore_saving(camera, error)) &&
           tof_gc1za_move(camera, state, error);
}

/* 3.2. */
static gboolean gc1za_start(TofCamera *camera, GError **error)
{
    if (!gc1za_poll(camera, error) || !tof_gc1za_check_health(camera, error) ||
        (camera->configuration.state != TOF_GC1ZA_IDLE &&
         !tof_gc1za_move(camera, TOF_GC1ZA_IDLE, error)))
        return FALSE;

    /* The first pictures wait in the bridge until there is a stream to take them. */
    if (!tof_gc1za_move(camera, TOF_GC1ZA_RUN, error))
        return FALSE;
    tof_gc1za_data(camera)->stream = tof_gc1za_stream_new(camera);
    tof_camera_publish(camera);
    return TRUE;
}

static gboolean drain(TofCamera *camera, TofGc1zaStream *stream, GError **error)
{
    TofBridge *bridge = camera->bridge;

    for (guint i = 0; i < MAX_FRAMES_AFTER_STOP; i++) {
        gint64 deadline_ns = tof_bridge_now(bridge) + TOF_GC1ZA_RETRY_NS + bridge->latency_ns;
        TofWireFrame wire;

        if (!tof_bridge_read(bridge, deadline_ns, &wire, error))
            return FALSE;
        if (!wire.bytes)
            return TRUE;
        tof_gc1za_stream_take(stream, &wire);
    }
    return tof_fail(error, TOF_ERROR_DEVICE,
                    "the camera reports that it has stopped, but frames keep coming; turn its "
                    "power off");
}

static gboolean gc1za_stop(TofCamera *camera, GError **error)
{
    TofGc1zaData *data = tof_gc1za_data(camera);
    gboolean stopped =
        gc1za_darken(camera, error) && (!data->stream || drain(camera, data->stream, error));

    g_clear_pointer(&data->stream, tof_gc1za_stream_end);
    return stopped;
}

/* While pictures come, a busy camera is simply asked again later. */
static gboolean poll_if_due(TofCamera *camera, gint64 silence_ns, GError **error)
{
    gint64 since_ns = tof_bridge_now(camera->bridge) - tof_gc1za_data(camera)->polled_ns;

    if (silence_ns > SILENCE_NS + camera->bridge->latency_ns && since_ns > SILENCE_NS)
        return tof_gc1za_read_status(camera, TOF_GC1ZA_BOOT_PATIENCE_NS, error);
    if (since_ns > POLL_NS)
        tof_gc1za_read_status(camera, 0, NULL);
    return TRUE;
}

/* Only the watchdog takes the camera from RUN to a state other than ERROR (3.4). */
static gboolean check_running(TofCamera *camera, GError **error)
{
    if (camera->configuration.state == TOF_GC1ZA_RUN)
        return TRUE;
    if (!tof_gc1za_read_state(camera, TOF_GC1ZA_BOOT_PATIENCE_NS, error) ||
        !tof_camera_refresh(camera, error) || !tof_gc1za_check_health(camera, error))
        return FALSE;
    return tof_fail(error, TOF_ERROR_DEVICE,
                    "the camera restarted by itself, and is back at its saved settings; check its "
                    "power supply, and start it again");
}

static gboolean watch(TofCamera *camera, const TofGc1zaStream *stream, gint64 now_ns,
                      GError **error)
{
    gint64 silence_ns = now_ns - tof_gc1za_stream_get_heard_ns(stream);

    if (!poll_if_due(camera, silence_ns, error) || !check_running(camera, error))
        return FALSE;
    if (silence_ns > GIVE_UP_NS)
        return tof_fail(error, TOF_ERROR_DEVICE,
                        "the camera is running but no frames arrive; check the video wiring");
    if (now_ns - silence_ns - tof_gc1za_stream_get_understood_ns(stream) > GIVE_UP_NS)
        return tof_fail(error, TOF_ERROR_DEVICE,
                        "bytes arrive but make no whole frame; check that output_sel and the "
                        "bridge's switches suit its wiring");
    return TRUE;
}

static gboolean gc1za_pump(TofCamera *camera, gint64 deadline_ns, GError **error)
{
    TofGc1zaStream *stream = tof_gc1za_data(camera)->stream;
    TofBridge *bridge = camera->bridge;
    TofWireFrame wire;

    if (!stream) {
        bridge->ops->sleep_until(bridge, deadline_ns);
        return TRUE;
    }
    if (!tof_bridge_read(bridge, deadline_ns, &wire, error))
        return FALSE;
    if (wire.bytes)
        tof_gc1za_stream_take(stream, &wire);
    return watch(camera, stream, wire.bytes ? wire.monotonic_ns : deadline_ns, error);
}

/* No setting changes the rate (1.1.1). */
static void gc1za_derive(TofConfiguration *configuration)
{
    tof_configuration_put_named(configuration, "frame_rate", 23.5);
}

const TofDriver tof_gc1za_driver = {
    .model = "gc1za",
    .data_size = sizeof(TofGc1zaData),
    .states = tof_gc1za_states,
    .open = gc1za_open,
    .close = gc1za_close,
    .transact = tof_gc1za_transact,
    .read = tof_gc1za_read,
    .write = tof_gc1za_write,
    .command = tof_gc1za_run_action,
    .poll = gc1za_poll,
    .enter = gc1za_enter,
    .start = gc1za_start,
    .stop = gc1za_stop,
    .darken = gc1za_darken,
    .pump = gc1za_pump,
    .derive = gc1za_derive,
    .check = tof_gc1za_check,
    .route = tof_gc1za_route,
    .vet = tof_gc1za_vet,
    .wire_format = tof_gc1za_wire_format,
    .check_frame = tof_gc1za_check_frame,
    .measure = tof_gc1za_measure,
};
