/* Opening the camera, its commands, and the driver's table. */
#include "s110d.h"

#include <string.h>

#include "errors.h"
#include "s110d-bus.h"
#include "s110d-data.h"
#include "s110d-frame.h"
#include "s110d-lens.h"
#include "s110d-power.h"
#include "s110d-script.h"
#include "s110d-settings.h"
#include "s110d-stream.h"

#define ANY_STATE 0xF
#define NAME_BYTES 8

static const TofState states[] = {
    [TOF_S110D_ACTIVE] = {"active", TRUE, ANY_STATE},
    [TOF_S110D_S1] = {"s1", FALSE, ANY_STATE},
    [TOF_S110D_S2] = {"s2", FALSE, ANY_STATE},
    [TOF_S110D_S3] = {"s3", FALSE, ANY_STATE},
    {NULL},
};

/* Keeps only letters and digits, as the vendor's library does. */
static gboolean read_product(TofCamera *camera, char name[NAME_BYTES + 1], GError **error)
{
    guint8 bytes[NAME_BYTES];

    memset(name, 0, NAME_BYTES + 1);
    if (!tof_s110d_read_item(camera, TOF_S110D_PRODUCT_NAME, bytes, sizeof bytes, error))
        return FALSE;
    for (gsize i = 0, length = 0; i < sizeof bytes; i++) {
        if (g_ascii_isalnum(bytes[i]))
            name[length++] = (char)bytes[i];
    }
    return TRUE;
}

/* Whether a module in S3 answers through the U300 is unknown, as the vendor's library always wakes
 * it first. Writes are slow there, so it is asked first and woken only if it is silent. */
static gboolean read_product_or_wake(TofCamera *camera, char name[NAME_BYTES + 1],
                                     gboolean *was_woken, GError **error)
{
    g_autoptr(GError) failure = NULL;

    if (!read_product(camera, name, &failure) &&
        !g_error_matches(failure, TOF_ERROR, TOF_ERROR_NACK)) {
        g_propagate_error(error, g_steal_pointer(&failure));
        return FALSE;
    }
    *was_woken = !*name;
    return *name || (tof_s110d_wake_blindly(camera, error) && read_product(camera, name, error));
}

static gboolean check_product(TofCamera *camera, const char *name, GError **error)
{
    if (!*name)
        return tof_fail(error, TOF_ERROR_DEVICE,
                        "the module gives no product name; check that it is seated in its "
                        "connector and has its 5 V supply");
    if (!strstr(name, "S110D"))
        return tof_fail(error, TOF_ERROR_DEVICE,
                        "the module calls itself \"%s\", not S110D; check the camera model", name);
    tof_facts_add(camera->identity, "product", "%s", name + strspn(name, "0"));
    return TRUE;
}

/* Table 8 lists the firmware's bytes from the last to the first. */
static gboolean identify(TofCamera *camera, GError **error)
{
    TofS110dData *data = camera->data;
    guint8 firmware[5], serial[6];

    if (!tof_s110d_read_item(camera, TOF_S110D_FIRMWARE, firmware, sizeof firmware, error) ||
        !tof_s110d_read_item(camera, TOF_S110D_SERIAL, serial, sizeof serial, error))
        return FALSE;
    data->firmware = tof_s110d_load(firmware, 2);
    tof_facts_add(camera->identity, "serial", "%02X%02X%02X%02X%02X%02X", serial[0], serial[1],
                  serial[2], serial[3], serial[4], serial[5]);
    tof_facts_add(camera->identity, "firmware", "%u.%u", firmware[1], firmware[0]);
    tof_facts_add(camera->identity, "firmware_date", "20%02x-%02x-%02x", firmware[4], firmware[3],
                  firmware[2]);
    return TRUE;
}

/* The datasheet does not promise a lens block, so a module may well refuse the read. */
static gboolean read_lens(TofCamera *camera, GError **error)
{
    TofS110dData *data = camera->data;
    guint8 block[TOF_S110D_LENS_BLOCK_BYTES];
    g_autoptr(GError) failure = NULL;

    data->lens = tof_s110d_nominal_lens();
    if (tof_s110d_read_item(camera, TOF_S110D_LENS_BLOCK, block, sizeof block, &failure)) {
        tof_s110d_parse_lens(block, &data->lens, &failure);
    } else if (!g_error_matches(failure, TOF_ERROR, TOF_ERROR_NACK)) {
        g_propagate_error(error, g_steal_pointer(&failure));
        return FALSE;
    }
    if (failure)
        tof_camera_notify(camera,
                          "cannot use the lens block: %s; modes 1 and 2 fall back on the nominal "
                          "field of view, so use mode 0 for a true cloud",
                          failure->message);
    tof_facts_add(camera->identity, "lens", failure ? "nominal" : "calibrated");
    return TRUE;
}

static gboolean greet_over_i2c(TofCamera *camera, GError **error)
{
    char name[NAME_BYTES + 1];

    return tof_s110d_wait_for_boot(camera, error) && read_product(camera, name, error) &&
           check_product(camera, name, error) && identify(camera, error) &&
           tof_s110d_poll(camera, error);
}

/* The board is slower to appear on USB than the module is to boot. Only a report of S1 is believed,
 * since a register that reads as zeros would pass for Active. */
static gboolean greet_as_vendor(TofCamera *camera, GError **error)
{
    char name[NAME_BYTES + 1];
    gboolean was_woken;

    return read_product_or_wake(camera, name, &was_woken, error) &&
           check_product(camera, name, error) && identify(camera, error) &&
           tof_s110d_poll(camera, error) &&
           (was_woken || camera->configuration.state == TOF_S110D_S1 ||
            (tof_s110d_wake_blindly(camera, error) && tof_s110d_poll(camera, error)));
}

/* A module that does not report its state is woken as if it had just been powered. */
static gboolean s110d_open(TofCamera *camera, GError **error)
{
    camera->configuration.state = TOF_S110D_S3;
    return (tof_s110d_is_switched(camera, "vendor_sequence") ? greet_as_vendor(camera, error)
                                                             : greet_over_i2c(camera, error)) &&
           tof_s110d_enter(camera, TOF_S110D_S1, error) && read_lens(camera, error) &&
           tof_camera_refresh(camera, error);
}

static gboolean send_mode(TofCamera *camera, guint mode, GError **error)
{
    if (!tof_s110d_is_switched(camera, "mode_by_register"))
        return tof_s110d_send(camera, TOF_S110D_MODE, mode, error);

    TofConfiguration target = camera->configuration;

    tof_configuration_put_named(&target, "set_tx_mode", 1u << mode);
    return tof_s110d_write(camera, TOF_S110D_OUTPUT_REGISTER, 1,
                           &target.registers[TOF_S110D_OUTPUT_REGISTER], error);
}

static gboolean set_mode(TofCamera *camera, guint mode, GError **error)
{
    if (!send_mode(camera, mode, error) ||
        !tof_s110d_fetch(camera, TOF_S110D_OUTPUT_REGISTER, error))
        return FALSE;

    guint held = (guint)tof_configuration_get_named(&camera->configuration, "set_tx_mode");

    return held == 1u << mode ||
           tof_fail(error, TOF_ERROR_DEVICE, "set_tx_mode reads back %u instead of %u", held,
                    1u << mode);
}

/* A script may have left the camera active, and the vendor's library never resets it then. */
static gboolean reset_registers(TofCamera *camera, GError **error)
{
    return tof_s110d_darken(camera, error) &&
           tof_s110d_send(camera, TOF_S110D_REGISTER_RESET, 1, error) &&
           tof_camera_refresh(camera, error);
}

static gboolean s110d_command(TofCamera *camera, const TofField *field, double value,
                              GError **error)
{
    if (!tof_s110d_check_awake(&camera->configuration, error))
        return FALSE;
    if (g_str_equal(field->name, "mode"))
        return set_mode(camera, (guint)value, error);
    if (g_str_equal(field->name, "register_reset"))
        return reset_registers(camera, error);
    if (g_str_equal(field->name, "mipi_reset"))
        return tof_s110d_send(camera, TOF_S110D_MIPI_RESET, 1, error);
    if (g_str_equal(field->name, "illumination"))
        return tof_s110d_send(camera, TOF_S110D_ILLUMINATION, (guint32)value, error);
    return tof_s110d_send(camera, TOF_S110D_AUTO_EXPOSURE, (guint32)value, error);
}

const TofDriver tof_s110d_driver = {
    .model = "s110d",
    .data_size = sizeof(TofS110dData),
    .states = states,
    .open = s110d_open,
    .transact = tof_s110d_transact,
    .read = tof_s110d_read,
    .write = tof_s110d_write,
    .command = s110d_command,
    .poll = tof_s110d_poll,
    .enter = tof_s110d_enter,
    .start = tof_s110d_start,
    .stop = tof_s110d_stop,
    .darken = tof_s110d_darken,
    .pump = tof_s110d_pump,
    .plan = tof_s110d_plan,
    .derive = tof_s110d_derive,
    .check = tof_s110d_check,
    .route = tof_s110d_route,
    .vet = tof_s110d_vet,
    .wire_format = tof_s110d_wire_format,
    .check_frame = tof_s110d_check_frame,
    .measure = tof_s110d_measure,
};
