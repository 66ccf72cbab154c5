#include "s110d-bus.h"

#include "s110d-data.h"
#include "s110d-settings.h"

#define SLEEP_MODE_MASK 0xFFu

/* Table 4. It gives no time for going to sleep, so S3 gets the one from power-on. */
static gint64 switching_ms(guint from, guint to)
{
    gint64 ms = from != TOF_S110D_S3 && to == TOF_S110D_S3 ? 100 : 0;

    if (from == TOF_S110D_S3 && to < TOF_S110D_S3)
        ms += 1150;
    if (from >= TOF_S110D_S2 && to < TOF_S110D_S2)
        ms += 290;
    return ms;
}

static gboolean follow(TofCamera *camera, const TofS110dMessage *message, GError **error)
{
    TofS110dData *data = camera->data;
    TofConfiguration *configuration = &camera->configuration;
    guint before = configuration->state;

    tof_s110d_follow_command(configuration, message);
    if (message->command == TOF_S110D_SLEEP)
        data->told_to_wake = configuration->state == TOF_S110D_ACTIVE;

    /* The vendor's library takes it that going active turns the light on. */
    if (message->command == TOF_S110D_SLEEP || message->command == TOF_S110D_ILLUMINATION)
        camera->light_on = configuration->state == TOF_S110D_ACTIVE &&
                           (message->command == TOF_S110D_SLEEP || message->value != 0);
    return tof_camera_wait(camera, switching_ms(before, configuration->state) * 1000000, error);
}

static gboolean wait_for_bridge(TofCamera *camera, const TofI2cTransaction *transaction,
                                GError **error)
{
    TofBridge *bridge = camera->bridge;

    return !bridge->ops->ready_at ||
           tof_camera_wait(
               camera, bridge->ops->ready_at(bridge, transaction) - tof_bridge_now(bridge), error);
}

gboolean tof_s110d_transact(TofCamera *camera, const guint8 *write, gsize n_write, guint8 *read,
                            gsize n_read, GError **error)
{
    const TofI2cTransaction transaction = {TOF_S110D_I2C_ADDRESS, write, n_write, read, n_read};
    TofS110dMessage message;

    return tof_s110d_admit(write, n_write, n_read, &message, error) &&
           wait_for_bridge(camera, &transaction, error) &&
           tof_bridge_transact(camera->bridge, &transaction, error) &&
           (message.kind != TOF_S110D_COMMAND || follow(camera, &message, error));
}

static gboolean send_packet(TofCamera *camera, TofS110dCommand command, guint address,
                            guint32 value, GError **error)
{
    guint8 packet[TOF_S110D_PACKET_BYTES];

    tof_s110d_build_command(packet, command, address, value,
                            tof_s110d_is_switched(camera, "zero_checksum"));
    return tof_s110d_transact(camera, packet, sizeof packet, NULL, 0, error);
}

gboolean tof_s110d_send(TofCamera *camera, TofS110dCommand command, guint32 value, GError **error)
{
    return send_packet(camera, command, 0, value, error);
}

static gboolean request(TofCamera *camera, TofS110dKind kind, guint address, guint8 *bytes,
                        gsize size, GError **error)
{
    guint8 header[TOF_S110D_REQUEST_BYTES];

    tof_s110d_build_request(header, kind, address);
    return tof_s110d_transact(camera, header, sizeof header, bytes, size, error);
}

gboolean tof_s110d_read_item(TofCamera *camera, guint item, guint8 *bytes, gsize size,
                             GError **error)
{
    return request(camera, TOF_S110D_READ_ITEM, item, bytes, size, error);
}

/* The map has multi_freq_ctrl in bits 31:24. For a module that has it in 30:23, the register's top
 * nine bits are rotated left on their way in, and on round to where they were on their way out. */
static guint32 rotate_for_wiring(const TofCamera *camera, guint address, guint32 value, guint left)
{
    guint32 top = value >> 23;

    if (address != TOF_S110D_SLEEP_REGISTER ||
        tof_settings_get(camera->bridge->switches, "multi_freq_low_bit", 24) != 23)
        return value;
    return (top << left | top >> (9 - left)) << 23 | (value & 0x7FFFFF);
}

gboolean tof_s110d_read(TofCamera *camera, guint address, guint count, guint32 *values,
                        GError **error)
{
    for (guint i = 0; i < count; i++) {
        guint8 bytes[sizeof *values];

        if (!request(camera, TOF_S110D_READ_REGISTER, address + i, bytes, sizeof bytes, error))
            return FALSE;
        values[i] = rotate_for_wiring(camera, address + i, tof_s110d_load(bytes, sizeof bytes), 1);
    }
    return TRUE;
}

gboolean tof_s110d_write(TofCamera *camera, guint address, guint count, const guint32 *values,
                         GError **error)
{
    for (guint i = 0; i < count; i++, address++) {
        guint32 value = rotate_for_wiring(camera, address, values[i], 8);

        /* The state may have changed since the write was planned. */
        if (address == TOF_S110D_SLEEP_REGISTER)
            value = (value & ~SLEEP_MODE_MASK) |
                    (camera->configuration.registers[address] & SLEEP_MODE_MASK);
        if (!send_packet(camera, TOF_S110D_WRITE_REGISTER, address, value, error))
            return FALSE;
    }
    return TRUE;
}

gboolean tof_s110d_fetch(TofCamera *camera, guint address, GError **error)
{
    return tof_s110d_read(camera, address, 1, &camera->configuration.registers[address], error);
}
