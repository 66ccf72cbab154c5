#include "s110d-script.h"

#include "change-checks.h"
#include "errors.h"
#include "s110d-settings.h"

#define MAY_MALFUNCTION "which can make the camera malfunction"

/* Table 6. */
static const struct {
    TofS110dCommand command;
    guint32 min, max;
} simple_commands[] = {
    {TOF_S110D_ILLUMINATION, 0, 1},  {TOF_S110D_MODE, 0, 2},  {TOF_S110D_MIPI_RESET, 1, 1},
    {TOF_S110D_AUTO_EXPOSURE, 0, 1}, {TOF_S110D_SLEEP, 0, 3}, {TOF_S110D_REGISTER_RESET, 1, 1},
};

static gboolean vet_register_write(TofConfiguration *simulated, const TofS110dMessage *message,
                                   gboolean unsafe, GError **error)
{
    if (message->n_data != sizeof message->value && !unsafe)
        return tof_fail(error, TOF_ERROR_UNSAFE,
                        "that writes %zu bytes to a register of 4, " MAY_MALFUNCTION,
                        message->n_data);
    return tof_check_script_write(simulated, &tof_s110d_driver, message->address, &message->value,
                                  1, unsafe, error);
}

static gboolean vet_reset(const TofConfiguration *simulated, gboolean unsafe, GError **error)
{
    const TofField *reset = tof_configuration_field(simulated, "register_reset");

    if (simulated->state == TOF_S110D_ACTIVE)
        return tof_fail(
            error, TOF_ERROR_REFUSED,
            "the registers must not be reset while the camera is active; go to s1 first");
    return unsafe || tof_fail(error, TOF_ERROR_UNSAFE, "that command %s", reset->hazard);
}

static gboolean vet_simple_command(TofConfiguration *simulated, const TofS110dMessage *message,
                                   gboolean unsafe, GError **error)
{
    gsize i = 0;

    while (i < G_N_ELEMENTS(simple_commands) && simple_commands[i].command != message->command)
        i++;
    if (i == G_N_ELEMENTS(simple_commands))
        return unsafe || tof_fail(error, TOF_ERROR_UNSAFE,
                                  "that sends the unlisted command 0x%04X, " MAY_MALFUNCTION,
                                  message->command);
    if (message->n_data > sizeof message->value || message->value < simple_commands[i].min ||
        message->value > simple_commands[i].max)
        return tof_fail(error, TOF_ERROR_REFUSED, "command 0x%04X takes one value, from %u to %u",
                        message->command, simple_commands[i].min, simple_commands[i].max);
    if (message->command == TOF_S110D_REGISTER_RESET && !vet_reset(simulated, unsafe, error))
        return FALSE;
    tof_s110d_follow_command(simulated, message);
    return TRUE;
}

gboolean tof_s110d_vet(TofConfiguration *simulated, const TofScriptLine *line, gboolean unsafe,
                       GError **error)
{
    TofS110dMessage message;

    if (!tof_s110d_admit(line->write, line->n_write, line->n_read, &message, error))
        return FALSE;
    if (message.kind == TOF_S110D_READ_REGISTER)
        return TRUE;
    if (message.kind == TOF_S110D_READ_ITEM)
        return unsafe || tof_s110d_is_known_item(message.address) ||
               tof_fail(error, TOF_ERROR_UNSAFE,
                        "that reads the unlisted item 0x%04X, " MAY_MALFUNCTION, message.address);

    if (message.checksum != 0 && message.checksum != message.right_checksum)
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "the packet's checksum is wrong; write %02X %02X, or 00 00",
                        message.right_checksum & 0xFF, message.right_checksum >> 8);
    if (message.command != TOF_S110D_SLEEP && !tof_s110d_check_awake(simulated, error))
        return FALSE;
    return message.command == TOF_S110D_WRITE_REGISTER
               ? vet_register_write(simulated, &message, unsafe, error)
               : vet_simple_command(simulated, &message, unsafe, error);
}
