#include "gc1za-stream.h"

#include "gc1za-frame.h"

#define PICTURE_NS (TOF_GC1ZA_FRAME_NS / 2)

struct TofGc1zaStream {
    TofCamera *camera;
    TofGc1zaDecoder *decoder;
    TofGc1zaTimeline *timeline;
    gboolean has_color;

    const TofWireFrame *wire; /* the one being decoded */
    TofRawFrame *pending;     /* has its depth, and waits for its colour */
    gint64 heard_ns, understood_ns;

    /* Frames have no numbers, and damage can split or join pictures. So a loss only names its
     * stage, and the time that passes until the next whole frame tells how many went missing. */
    guint64 *lost_by;
    gint64 counted_until_ns; /* the end of the last frame accounted for, or TOF_NO_TIME */
};

static void lose(TofGc1zaStream *stream, guint64 *stage)
{
    if (!stream->lost_by)
        stream->lost_by = stage;
    g_clear_pointer(&stream->pending, tof_raw_frame_unref);
}

/* Counts as lost the frames up to one that ends then, or within half a frame of then. */
static void count_losses(TofGc1zaStream *stream, gint64 until_ns)
{
    gint64 count = (until_ns - stream->counted_until_ns + PICTURE_NS) / TOF_GC1ZA_FRAME_NS;

    if (stream->lost_by && count > 0)
        tof_camera_drop(stream->camera, stream->lost_by, (guint)count);
    stream->lost_by = NULL;
}

static void deliver(TofGc1zaStream *stream)
{
    const TofWireFrame *wire = stream->wire;
    gint64 ends_ns = wire->monotonic_ns + (stream->has_color ? 0 : PICTURE_NS);

    count_losses(stream, ends_ns - TOF_GC1ZA_FRAME_NS);
    stream->counted_until_ns = ends_ns;
    stream->understood_ns = wire->monotonic_ns;
    tof_camera_deliver(stream->camera, g_steal_pointer(&stream->pending), wire);
}

static void take_depth(TofGc1zaStream *stream, const TofGc1zaPicture *picture)
{
    TofCamera *camera = stream->camera;
    TofSettings *settings =
        tof_gc1za_timeline_attribute(stream->timeline, stream->wire->monotonic_ns);

    if (stream->pending || !settings)
        lose(stream, &camera->drops.decoder);
    if (!settings)
        return;

    stream->pending = tof_gc1za_frame_new(camera->pool, stream->has_color);
    stream->pending->settings = tof_settings_ref(settings);
    tof_gc1za_frame_put(stream->pending, picture, camera->bridge->switches);
    if (!stream->has_color)
        deliver(stream);
}

static void take_picture(const TofGc1zaPicture *picture, gpointer user_data)
{
    TofGc1zaStream *stream = user_data;
    TofCamera *camera = stream->camera;

    if (picture->follows_damage)
        lose(stream, &camera->drops.decoder);

    if (!picture->is_bayer) {
        take_depth(stream, picture);
    } else if (stream->pending) {
        tof_gc1za_frame_put(stream->pending, picture, camera->bridge->switches);
        deliver(stream);
    } else if (stream->has_color) {
        lose(stream, &camera->drops.decoder);
    }
}

TofGc1zaStream *tof_gc1za_stream_new(TofCamera *camera)
{
    TofGc1zaStream *stream = g_new0(TofGc1zaStream, 1);
    TofBridge *bridge = camera->bridge;
    TofGc1zaBus bus = (int)tof_configuration_get_named(&camera->configuration, "output_sel");

    stream->camera = camera;
    stream->decoder = tof_gc1za_decoder_new(bus, bridge->switches, take_picture, stream);
    stream->timeline = tof_gc1za_timeline_new(&camera->configuration, bridge);
    stream->has_color = tof_settings_get(bridge->switches, "color", 1) != 0;
    stream->heard_ns = stream->understood_ns = tof_bridge_now(bridge);
    stream->counted_until_ns = TOF_NO_TIME;
    return stream;
}

void tof_gc1za_stream_end(TofGc1zaStream *stream)
{
    TofDrops *drops = &stream->camera->drops;

    if (tof_gc1za_decoder_abandon(stream->decoder) >= (gsize)TOF_GC1ZA_LINE_WORDS)
        lose(stream, &drops->decoder);
    if (stream->pending)
        lose(stream, &drops->bridge);

    /* The last picture was at the middle or at the end of its frame. */
    count_losses(stream, stream->heard_ns + PICTURE_NS / 2);
    tof_gc1za_decoder_free(stream->decoder);
    tof_gc1za_timeline_free(stream->timeline);
    g_free(stream);
}

void tof_gc1za_stream_take(TofGc1zaStream *stream, const TofWireFrame *wire)
{
    if (stream->counted_until_ns == TOF_NO_TIME)
        stream->counted_until_ns =
            wire->monotonic_ns - PICTURE_NS - wire->lost * (stream->has_color ? 1 : 2) * PICTURE_NS;
    if (wire->lost) {
        lose(stream, &stream->camera->drops.bridge);
        tof_gc1za_decoder_abandon(stream->decoder);
        stream->understood_ns = wire->monotonic_ns;
    }
    stream->heard_ns = wire->monotonic_ns;
    stream->wire = wire;
    tof_gc1za_decoder_feed(stream->decoder, wire->bytes, wire->size);
    stream->wire = NULL;
}

TofGc1zaTimeline *tof_gc1za_stream_get_timeline(TofGc1zaStream *stream)
{
    return stream->timeline;
}

gint64 tof_gc1za_stream_get_heard_ns(const TofGc1zaStream *stream)
{
    return stream->heard_ns;
}

gint64 tof_gc1za_stream_get_understood_ns(const TofGc1zaStream *stream)
{
    return stream->understood_ns;
}
