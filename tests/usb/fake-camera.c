/* A virtual camera, driven by the real clock. */
#include "fake.h"
#include "virtual/virtual-bridge.h"

/* How much lost time a camera that slips makes up for afterwards. */
#define MAX_OWED_NS 50000000

struct FakeCamera {
    TofBridge *bridge;
    gboolean paced, listening;
    gint64 synchronised_ns, owed_ns;
    FakeFrame frame;
};

FakeCamera *fake_camera_new(const char *source)
{
    g_auto(GStrv) words = g_strsplit(source, ",", 0);
    g_autoptr(GError) error = NULL;
    FakeCamera *camera = g_new0(FakeCamera, 1);
    TofVirtualOptions options;

    if (tof_virtual_options_parse(&options, (const char *const *)words + 1, &error))
        camera->bridge = tof_virtual_bridge_new(words[0], &options, &error);
    g_assert_no_error(error);
    camera->paced = options.paced;
    camera->synchronised_ns = g_get_monotonic_time() * 1000;
    return camera;
}

/* Lets the time pass that really has, but no further than the next frame. */
static void synchronise(FakeCamera *camera)
{
    TofBridge *bridge = camera->bridge;
    gint64 real_ns = g_get_monotonic_time() * 1000, before_ns = tof_bridge_now(bridge);
    TofWireFrame wire;

    camera->owed_ns += camera->paced ? 0 : real_ns - camera->synchronised_ns;
    camera->synchronised_ns = real_ns;
    if (!camera->listening)
        bridge->ops->sleep_until(bridge, before_ns + camera->owed_ns);
    else if (!camera->frame.bytes &&
             bridge->ops->read(bridge, before_ns + camera->owed_ns, &wire, NULL))
        camera->frame = (FakeFrame){wire.bytes, wire.size, wire.device_ns};
    camera->owed_ns -= tof_bridge_now(bridge) - before_ns;
    camera->owed_ns = CLAMP(camera->owed_ns, 0, MAX_OWED_NS);
}

gboolean fake_camera_transact(FakeCamera *camera, guint address, const guint8 *write, gsize n_write,
                              guint8 *read, gsize n_read)
{
    synchronise(camera);
    return tof_bridge_transact(camera->bridge,
                               &(TofI2cTransaction){address, write, n_write, read, n_read}, NULL);
}

void fake_camera_listen(FakeCamera *camera, gboolean listening)
{
    TofBridge *bridge = camera->bridge;

    bridge->ops->stop(bridge);
    camera->listening = FALSE;
    fake_camera_release(camera);
    synchronise(camera);
    camera->listening = listening && bridge->ops->start(bridge, &(TofWireFormat){0}, NULL);
}

const FakeFrame *fake_camera_peek(FakeCamera *camera)
{
    synchronise(camera);
    return camera->frame.bytes ? &camera->frame : NULL;
}

void fake_camera_release(FakeCamera *camera)
{
    camera->frame.bytes = NULL;
}

const char *fake_camera_inspect(FakeCamera *camera, gboolean *light_on)
{
    synchronise(camera);

    TofTwinReport report = tof_virtual_bridge_inspect(camera->bridge);

    *light_on = report.light_on;
    return report.violation;
}
