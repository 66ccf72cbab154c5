#include "epc660-kit-capture.h"

#include <math.h>

#include "epc660-quality.h"
#include "errors.h"

/* Beyond this, the link is not working. */
#define MAX_FAILURES 10

static void appraise(TofCamera *camera, const TofRawFrame *frame)
{
    TofConfiguration *configuration = &camera->configuration;
    const TofEpc660Contents contents = tof_kit_list_contents(configuration);
    const TofEpc660Survey survey = tof_epc660_survey(frame, &contents, configuration);

    if (IS_ON("auto_integration"))
        tof_kit_chip(camera)->advised_us = tof_epc660_advise_time(configuration, &survey);
    if (IS_ON("rate_quality") && !tof_epc660_get_mode(configuration)->grayscale) {
        tof_epc660_put_rating(configuration, &survey);
        tof_camera_publish(camera);
    }
}

static gboolean count_failure(TofCamera *camera, const TofWireFrame *wire, GError **error)
{
    tof_camera_drop(camera, wire->bytes ? &camera->drops.decoder : &camera->drops.bridge, 1);
    if (++tof_kit_chip(camera)->n_failures < MAX_FAILURES)
        return TRUE;
    if (!wire->bytes)
        return tof_fail(error, TOF_ERROR_DEVICE, "%d images in a row were lost; %s", MAX_FAILURES,
                        tof_kit_of(camera)->loss_advice);
    return tof_fail(error, TOF_ERROR_DEVICE,
                    "%d images in a row were damaged; the last had %zu bytes, where its pixels "
                    "need %zu; check that no other program is using the kit",
                    MAX_FAILURES, wire->size, tof_kit_count_bytes(&camera->configuration));
}

static gboolean take_in(TofCamera *camera, const TofWireFrame *wire, GError **error)
{
    const TofConfiguration *configuration = &camera->configuration;
    const TofKit *kit = tof_kit_of(camera);
    TofKitPlanes planes = {0};

    if (wire->bytes && !kit->firmware->unwrap(camera, wire, &planes, error))
        return FALSE;
    if (planes.was_probe)
        return TRUE;

    TofRawFrame *frame = tof_kit_decode(camera->pool, configuration, &kit->optics, &planes);

    if (!frame)
        return count_failure(camera, wire, error);
    tof_kit_chip(camera)->n_failures = 0;
    if (IS_ON("rate_quality") || IS_ON("auto_integration"))
        appraise(camera, frame);
    tof_camera_deliver(camera, frame, wire);
    return TRUE;
}

static gboolean await_image(TofCamera *camera, gint64 deadline_ns, GError **error)
{
    TofWireFrame wire;

    if (!tof_bridge_read(camera->bridge, deadline_ns, &wire, error))
        return FALSE;
    if (!wire.bytes && !wire.lost)
        return TRUE;
    tof_kit_chip(camera)->awaited = TOF_KIT_AWAITS_NOTHING;
    return take_in(camera, &wire, error);
}

static gboolean await_temperatures(TofCamera *camera, gint64 deadline_ns, GError **error)
{
    const TofConfiguration *configuration = &camera->configuration;
    TofKitChip *chip = tof_kit_chip(camera);
    gboolean done = FALSE;

    if (!tof_kit_of(camera)->firmware->take_temperatures(camera, deadline_ns, &done, error))
        return FALSE;
    if (done) {
        chip->awaited = TOF_KIT_AWAITS_NOTHING;
        chip->next_temperatures_ns =
            tof_bridge_now(camera->bridge) + llround(GET("temperature_interval") * 1e9);
    }
    return TRUE;
}

static gboolean await(TofCamera *camera, gint64 deadline_ns, GError **error)
{
    TofKitChip *chip = tof_kit_chip(camera);
    gboolean going = (chip->awaited == TOF_KIT_AWAITS_IMAGE ? await_image : await_temperatures)(
        camera, deadline_ns, error);

    if (!going)
        chip->awaited = TOF_KIT_AWAITS_NOTHING;
    return going;
}

/* A bridge gives up on a request by itself, so this needs no deadline. */
gboolean tof_kit_capture_finish(TofCamera *camera, GError **error)
{
    while (tof_kit_chip(camera)->awaited != TOF_KIT_AWAITS_NOTHING) {
        if (!await(camera, G_MAXINT64, error))
            return FALSE;
    }
    return TRUE;
}

gboolean tof_kit_capture_temperatures(TofCamera *camera, GError **error)
{
    if (!tof_kit_capture_finish(camera, error))
        return FALSE;
    tof_kit_chip(camera)->awaited = TOF_KIT_AWAITS_TEMPERATURES;
    return tof_kit_capture_finish(camera, error);
}

static gboolean request_image(TofCamera *camera, GError **error)
{
    const TofConfiguration *configuration = &camera->configuration;
    TofKitChip *chip = tof_kit_chip(camera);

    chip->next_image_ns = tof_bridge_now(camera->bridge) +
                          (IS_ON("shutter_mode") ? llround(GET("shot_interval") * 1e6) : 0);
    if (!tof_kit_of(camera)->firmware->request(camera, error))
        return FALSE;
    chip->awaited = TOF_KIT_AWAITS_IMAGE;
    return TRUE;
}

gboolean tof_kit_capture_rating(TofCamera *camera, GError **error)
{
    const TofCamera before = *camera;
    gboolean done;

    camera->sink = NULL;
    do {
        done = request_image(camera, error) && tof_kit_capture_finish(camera, error);
    } while (done && tof_camera_count_delivered(camera) == tof_camera_count_delivered(&before));
    camera->sink = before.sink;
    camera->next_sequence = before.next_sequence;
    camera->drops = before.drops;
    return done;
}

static gboolean follow_advice(TofCamera *camera, GError **error)
{
    TofKitChip *chip = tof_kit_chip(camera);
    TofConfiguration target = camera->configuration;
    const double us = chip->advised_us;

    if (us == 0)
        return TRUE;
    chip->advised_us = 0;
    tof_configuration_put_named(&target, "integration_time",
                                CLAMP(round(us), 1, TOF_KIT_MAX_TIME_US));
    return tof_camera_write_configuration(camera, &target, error);
}

static gboolean temperatures_are_due(const TofCamera *camera)
{
    const TofConfiguration *configuration = &camera->configuration;

    return !tof_kit_of(camera)->firmware->images_have_temperature &&
           IS_ON("temperature_interval") &&
           tof_bridge_now(camera->bridge) >= tof_kit_chip(camera)->next_temperatures_ns;
}

gboolean tof_kit_capture_pump(TofCamera *camera, gint64 deadline_ns, GError **error)
{
    TofKitChip *chip = tof_kit_chip(camera);
    TofBridge *bridge = camera->bridge;

    if (chip->awaited != TOF_KIT_AWAITS_NOTHING)
        return await(camera, deadline_ns, error);
    if (!follow_advice(camera, error))
        return FALSE;
    if (temperatures_are_due(camera)) {
        chip->awaited = TOF_KIT_AWAITS_TEMPERATURES;
        return await(camera, deadline_ns, error);
    }
    bridge->ops->sleep_until(bridge, MIN(deadline_ns, chip->next_image_ns));
    if (tof_bridge_now(bridge) < chip->next_image_ns)
        return bridge->ops->check(bridge, error);
    return request_image(camera, error) && await(camera, deadline_ns, error);
}
