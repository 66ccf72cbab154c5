#include "s110d-stream.h"

#include <math.h>

#include "errors.h"
#include "s110d-bus.h"
#include "s110d-data.h"
#include "s110d-frame.h"
#include "s110d-power.h"

/* A frame is exposed in one period, and worked out and sent by the end of the next. */
#define PERIODS_UNDER_WAY 2

/* Beyond any of these, the camera or the bridge is not doing as it was told. */
#define SILENCE_NS G_GINT64_CONSTANT(2000000000)
#define MAX_DAMAGED_IN_A_ROW 60
#define MAX_FRAMES_AFTER_STOP 256

#define MAX_CELSIUS 60 /* table 2 */
#define FIRST_FIRMWARE_WITH_HEALTH 0x010E

static TofS110dStream *get_stream(TofCamera *camera)
{
    return &((TofS110dData *)camera->data)->stream;
}

static guint count_step(TofCamera *camera)
{
    return tof_s110d_is_switched(camera, "counts_unsent_frames")
               ? (guint)lround((double)get_stream(camera)->period_ns * 1e-9 * TOF_S110D_FULL_RATE)
               : 1;
}

/* The counter also shows the losses that the bridge did not notice. One that stands still or goes
 * back has been reset, and says nothing. */
static guint count_missing(TofCamera *camera, const TofS110dEmbedded *line)
{
    TofS110dStream *stream = get_stream(camera);
    guint16 count = tof_s110d_embedded_get_frame_count(line), gap = count - stream->next_count;
    guint missing = stream->counting && gap <= G_MAXINT16 ? gap / count_step(camera) : 0;

    stream->counting = TRUE;
    stream->next_count = count + count_step(camera);
    return missing;
}

/* Whether `condition` holds for the first time in this stream. */
static gboolean is_news(gboolean condition, gboolean *told)
{
    gboolean news = condition && !*told;

    *told |= condition;
    return news;
}

static void watch_health(TofCamera *camera, const TofS110dEmbedded *line,
                         const TofTemperatures *temperatures)
{
    const TofS110dData *data = camera->data;
    TofS110dStream *stream = get_stream(camera);

    for (guint i = 0; i < temperatures->count; i++) {
        const TofTemperature *reading = &temperatures->readings[i];

        if (is_news(reading->celsius > MAX_CELSIUS, &stream->told_hot))
            tof_camera_notify(camera, "%s is at %.0f °C, and the module is rated to %d °C; cool it",
                              reading->name, reading->celsius, MAX_CELSIUS);
    }
    if (is_news(data->firmware >= FIRST_FIRMWARE_WITH_HEALTH &&
                    !tof_s110d_embedded_is_healthy(line),
                &stream->told_unhealthy))
        tof_camera_notify(camera, "the module has cleared its health flag, which may mean a fault");
}

/* A setting that the line lacks is not live, so the host's value holds for the whole stream. */
static void describe(TofCamera *camera, const TofS110dEmbedded *line, TofRawFrame *frame)
{
    TofS110dStream *stream = get_stream(camera);

    if (!stream->settings || !tof_s110d_embedded_settings_equal(line, &stream->line)) {
        g_clear_pointer(&stream->settings, tof_settings_unref);
        stream->settings = tof_s110d_embedded_get_settings(line, camera->settings);
        stream->line = *line;
    }
    frame->settings = tof_settings_ref(stream->settings);
    frame->temperatures = tof_s110d_embedded_get_temperatures(line);
    watch_health(camera, line, &frame->temperatures);
}

static void negate_if(const TofCamera *camera, const char *name, const TofPlane *plane)
{
    if (!plane || !tof_s110d_is_switched(camera, name))
        return;
    for (gsize i = 0; i < (gsize)TOF_S110D_WIDTH * TOF_S110D_HEIGHT; i++)
        plane->samples[i] = -plane->samples[i];
}

static void take_whole(TofCamera *camera, const TofS110dLayout *layout, const TofWireFrame *wire)
{
    TofS110dData *data = camera->data;
    TofS110dEmbedded line = tof_s110d_embedded_read(layout, wire->bytes);
    gboolean is_blank = tof_s110d_embedded_is_blank(&line);
    guint missing = is_blank ? 0 : count_missing(camera, &line);

    data->stream.counting = !is_blank;
    if (wire->monotonic_ns < data->stream.settled_ns)
        return;
    tof_camera_drop(camera, &camera->drops.bridge, MAX(missing, wire->lost));

    TofRawFrame *frame = tof_s110d_frame_decode(camera->pool, layout, wire->bytes);

    frame->lens = data->lens;
    negate_if(camera, "negate_x", tof_raw_frame_find_plane(frame, "x"));
    negate_if(camera, "negate_y", tof_raw_frame_find_plane(frame, "y"));
    if (!is_blank)
        describe(camera, &line, frame);
    else if (is_news(TRUE, &data->stream.told_blank))
        tof_camera_notify(camera, "the embedded line is blank, so frames have no temperatures and "
                                  "carry the settings last written; check the video bridge");
    tof_camera_deliver(camera, frame, wire);
}

/* A host may hand over either packing, and the size tells which. What comes before the stream has
 * settled is not wanted, so its loss is no drop. */
static void take(TofCamera *camera, const TofWireFrame *wire)
{
    TofS110dStream *stream = get_stream(camera);
    double shift =
        tof_settings_get(camera->bridge->switches, "sample_shift", TOF_S110D_USUAL_SHIFT);
    const TofS110dLayout layout = {stream->mode,
                                   wire->size == tof_s110d_frame_bytes(stream->mode, TRUE),
                                   (guint)CLAMP(shift, 0, TOF_S110D_USUAL_SHIFT)};

    stream->last_heard_ns = wire->monotonic_ns;
    if (wire->size == tof_s110d_frame_bytes(layout.mode, layout.packed)) {
        stream->n_damaged = 0;
        take_whole(camera, &layout, wire);
    } else {
        stream->n_damaged++;
        stream->next_count += (wire->lost + 1) * count_step(camera);
        if (wire->monotonic_ns < stream->settled_ns)
            return;
        tof_camera_drop(camera, &camera->drops.bridge, wire->lost);
        tof_camera_drop(camera, &camera->drops.decoder, 1);
    }
}

static gboolean send_setting(TofCamera *camera, TofS110dCommand command, const char *name,
                             gboolean is_on, GError **error)
{
    guint32 value = (guint32)tof_configuration_get_named(&camera->configuration, name);

    return (is_on && value) || tof_s110d_send(camera, command, value, error);
}

static gint64 writable_at(TofBridge *bridge)
{
    const TofI2cTransaction write = {TOF_S110D_I2C_ADDRESS, .n_write = TOF_S110D_PACKET_BYTES};

    return bridge->ops->ready_at ? bridge->ops->ready_at(bridge, &write) : 0;
}

/* Frames may come damaged until the lanes are set, so the wait for that write comes first. */
static gboolean begin_video(TofCamera *camera, GError **error)
{
    TofBridge *bridge = camera->bridge;
    guint32 lanes = (guint32)tof_settings_get(bridge->switches, "data_lanes", 0);
    gboolean sets_lanes = lanes != 0 && get_stream(camera)->mode != 0;

    return (!sets_lanes ||
            tof_camera_wait(camera, writable_at(bridge) - tof_bridge_now(bridge), error)) &&
           (!bridge->ops->begin_video || bridge->ops->begin_video(bridge, error)) &&
           (!sets_lanes || tof_s110d_write(camera, TOF_S110D_LANES_REGISTER, 1, &lanes, error));
}

/* Going active may turn the light and the auto exposure on, so both are sent after it. The
 * vendor's library relies on that, which saves two slow writes. */
gboolean tof_s110d_start(TofCamera *camera, GError **error)
{
    const TofConfiguration *configuration = &camera->configuration;
    TofBridge *bridge = camera->bridge;
    TofS110dStream *stream = get_stream(camera);
    gboolean turns_on = tof_s110d_is_switched(camera, "vendor_sequence") &&
                        configuration->state != TOF_S110D_ACTIVE;

    *stream = (TofS110dStream){
        .mode = (guint)tof_configuration_get_named(configuration, "mode"),
        .period_ns = llround(1e9 / tof_configuration_get_named(configuration, "frame_rate")),
        .settled_ns = G_MAXINT64,
    };
    if (!tof_s110d_enter(camera, TOF_S110D_ACTIVE, error) ||
        !send_setting(camera, TOF_S110D_ILLUMINATION, "illumination", turns_on, error) ||
        !send_setting(camera, TOF_S110D_AUTO_EXPOSURE, "auto_exposure", turns_on, error) ||
        !begin_video(camera, error))
        return FALSE;

    stream->last_heard_ns = tof_bridge_now(bridge);
    stream->settled_ns =
        stream->last_heard_ns + PERIODS_UNDER_WAY * stream->period_ns + bridge->latency_ns;
    return TRUE;
}

static gboolean drain(TofCamera *camera, GError **error)
{
    TofBridge *bridge = camera->bridge;
    gint64 patience_ns = get_stream(camera)->period_ns * 9 / 8 + bridge->latency_ns;
    TofWireFrame wire;

    for (guint n_taken = 0; n_taken < MAX_FRAMES_AFTER_STOP; n_taken++) {
        if (!tof_bridge_read(bridge, tof_bridge_now(bridge) + patience_ns, &wire, error))
            return FALSE;
        if (!wire.bytes)
            return TRUE;
        take(camera, &wire);
    }
    return tof_fail(error, TOF_ERROR_DEVICE,
                    "the camera goes on sending frames in s1; switch off its supply");
}

/* tof_camera_wait() takes no frames within a stop, and a bridge may hold the command back for
 * longer than it can queue them. A failure of the video must not keep the light on. */
static void pump_until_writable(TofCamera *camera)
{
    TofBridge *bridge = camera->bridge;
    gint64 ready_ns = writable_at(bridge);

    while (tof_bridge_now(bridge) < ready_ns && tof_s110d_pump(camera, ready_ns, NULL))
        continue;
}

/* The command goes out even if the start seemed to fail, as only its acknowledge may be lost. */
gboolean tof_s110d_stop(TofCamera *camera, GError **error)
{
    pump_until_writable(camera);

    gboolean stopped = camera->configuration.state > TOF_S110D_S1 ||
                       (tof_s110d_switch(camera, TOF_S110D_S1, error) && drain(camera, error));

    g_clear_pointer(&get_stream(camera)->settings, tof_settings_unref);
    return stopped;
}

gboolean tof_s110d_pump(TofCamera *camera, gint64 deadline_ns, GError **error)
{
    TofS110dStream *stream = get_stream(camera);
    TofBridge *bridge = camera->bridge;
    TofWireFrame wire;

    if (!tof_bridge_read(bridge, deadline_ns, &wire, error))
        return FALSE;

    /* Until the start is complete, what comes need not be a frame at all. */
    if (stream->settled_ns == G_MAXINT64)
        return TRUE;
    if (wire.bytes)
        take(camera, &wire);
    else if (tof_bridge_now(bridge) - stream->last_heard_ns > SILENCE_NS)
        return tof_fail(error, TOF_ERROR_DEVICE,
                        "the camera is active but sends no frames; check the MIPI wiring, or try "
                        "mipi_reset=1");

    if (wire.bytes && stream->n_damaged >= MAX_DAMAGED_IN_A_ROW)
        return tof_fail(error, TOF_ERROR_DEVICE,
                        "frames arrive with %zu bytes, but mode %u has %zu, or %zu unpacked; check "
                        "the video bridge's frame size",
                        wire.size, stream->mode, tof_s110d_frame_bytes(stream->mode, TRUE),
                        tof_s110d_frame_bytes(stream->mode, FALSE));
    return TRUE;
}
