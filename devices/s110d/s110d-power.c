#include "s110d-power.h"

#include "errors.h"
#include "s110d-bus.h"
#include "s110d-data.h"

#define POLL_NS 10000000

/* Well beyond all the times of table 4 together. */
#define BOOT_PATIENCE_S 3
#define SWITCH_PATIENCE_NS 1000000000

#define FIRST_FIRMWARE_WITH_STATE 0x0108
#define MCI_FLAG_REGISTER 0x127

/* The module does not even acknowledge until its internal reset has ended (5.1). */
gboolean tof_s110d_wait_for_boot(TofCamera *camera, GError **error)
{
    TofBridge *bridge = camera->bridge;
    guint16 item =
        (guint16)tof_settings_get(bridge->switches, "boot_flag_address", TOF_S110D_BOOT_FLAG);
    gint64 deadline_ns = tof_bridge_now(bridge) + BOOT_PATIENCE_S * G_GINT64_CONSTANT(1000000000);

    for (;;) {
        g_autoptr(GError) failure = NULL;
        gboolean is_late = tof_bridge_now(bridge) >= deadline_ns;
        guint8 done;

        if (tof_s110d_read_item(camera, item, &done, 1, &failure) && done == 1)
            return TRUE;
        if (failure && (is_late || !g_error_matches(failure, TOF_ERROR, TOF_ERROR_NACK))) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return FALSE;
        }
        if (is_late)
            return tof_fail(error, TOF_ERROR_DEVICE,
                            "the module has not booted after %d s; check its RESET pin and that "
                            "its 5 V supply gives 3 A",
                            BOOT_PATIENCE_S);
        if (!tof_camera_wait(camera, POLL_NS, error))
            return FALSE;
    }
}

/* Older firmware does not say, and then the last sleep command is taken on trust. */
static gboolean read_state(TofCamera *camera, GError **error)
{
    const TofS110dData *data = camera->data;
    TofConfiguration *configuration = &camera->configuration;

    if (!tof_s110d_fetch(camera, TOF_S110D_SLEEP_REGISTER, error))
        return FALSE;

    guint state = (guint)tof_configuration_get_named(configuration, "sleep_mode");

    if (data->firmware >= FIRST_FIRMWARE_WITH_STATE && state <= TOF_S110D_S3 &&
        state != configuration->state) {
        configuration->state = state;
        camera->light_on = state == TOF_S110D_ACTIVE;
    }
    return TRUE;
}

gboolean tof_s110d_poll(TofCamera *camera, GError **error)
{
    return read_state(camera, error) && tof_s110d_fetch(camera, MCI_FLAG_REGISTER, error);
}

gboolean tof_s110d_switch(TofCamera *camera, guint state, GError **error)
{
    if (!tof_s110d_send(camera, TOF_S110D_SLEEP, state, error))
        return FALSE;

    gint64 deadline_ns = tof_bridge_now(camera->bridge) + SWITCH_PATIENCE_NS;

    while (read_state(camera, error)) {
        if (camera->configuration.state == state) {
            tof_camera_publish(camera);
            return TRUE;
        }
        if (tof_bridge_now(camera->bridge) >= deadline_ns)
            return tof_fail(error, TOF_ERROR_DEVICE,
                            "the camera stays in %s when told to go to %s; if it ignores every "
                            "command, try the bridge switch zero_checksum",
                            tof_camera_get_state(camera)->name, camera->driver->states[state].name);
        if (!tof_camera_wait(camera, POLL_NS, error))
            return FALSE;
    }
    return FALSE;
}

gboolean tof_s110d_wake_blindly(TofCamera *camera, GError **error)
{
    camera->configuration.state = TOF_S110D_S3;
    return tof_s110d_send(camera, TOF_S110D_SLEEP, TOF_S110D_S2, error) &&
           tof_s110d_send(camera, TOF_S110D_SLEEP, TOF_S110D_S1, error);
}

/* Table 4 promises retention of S2 alone, so whatever S3 has lost is written again. */
static gboolean wake(TofCamera *camera, GError **error)
{
    const TofConfiguration before = camera->configuration;

    if (!tof_s110d_switch(camera, TOF_S110D_S2, error) || !tof_camera_refresh(camera, error))
        return FALSE;

    TofConfiguration target = camera->configuration;

    for (guint i = 0; camera->opened && i < target.map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(target.map, i);

        if (field->access == TOF_ACCESS_READ_WRITE)
            tof_configuration_put(&target, field, tof_configuration_get(&before, field));
    }
    return tof_camera_write_configuration(camera, &target, error);
}

gboolean tof_s110d_enter(TofCamera *camera, guint state, GError **error)
{
    for (guint now; (now = camera->configuration.state) != state;) {
        if (now == TOF_S110D_S3 ? !wake(camera, error)
                                : !tof_s110d_switch(camera, now < state ? now + 1 : now - 1, error))
            return FALSE;
    }
    return TRUE;
}

gboolean tof_s110d_darken(TofCamera *camera, GError **error)
{
    const TofS110dData *data = camera->data;

    return (camera->configuration.state != TOF_S110D_ACTIVE && !data->told_to_wake) ||
           tof_s110d_switch(camera, TOF_S110D_S1, error);
}
