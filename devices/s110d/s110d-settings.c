#include "s110d-settings.h"

#include "errors.h"
#include "s110d-decoder.h"

#define TX_MODE_MASK 0xF0000000u

#define GET(name) tof_configuration_get_named(configuration, name)
#define PUT(name, value) tof_configuration_put_named(configuration, name, value)

/* By bits 3:2 of data_format_sel. */
static const double frame_rates[] = {30, 15, 7.5, 30};

TofS110dFormat tof_s110d_parse_format(guint data_format_sel)
{
    return (TofS110dFormat){(data_format_sel & 1) != 0, (data_format_sel & 2) != 0,
                            frame_rates[data_format_sel >> 2 & 3]};
}

static gboolean plan_frame_rate(double rate, guint *format, GError **error)
{
    for (guint code = 0; code < G_N_ELEMENTS(frame_rates); code++) {
        if (frame_rates[code] == rate) {
            *format = (*format & 3) | code << 2;
            return TRUE;
        }
    }
    return tof_fail(error, TOF_ERROR_REFUSED, "frame_rate must be 30, 15 or 7.5 fps");
}

gboolean tof_s110d_plan(TofConfiguration *configuration, const TofChanges *changes, GError **error)
{
    guint format = (guint)GET("data_format_sel");

    if (tof_changes_find(changes, "frame_rate") &&
        !plan_frame_rate(GET("frame_rate"), &format, error))
        return FALSE;
    if (tof_changes_find(changes, "depth_output"))
        format = (format & ~1u) | (guint)GET("depth_output");
    if (tof_changes_find(changes, "ir_output"))
        format = (format & ~2u) | (guint)GET("ir_output") << 1;
    if (tof_changes_find(changes, "mode"))
        PUT("set_tx_mode", 1u << (guint)GET("mode"));
    PUT("data_format_sel", format);
    return TRUE;
}

void tof_s110d_derive(TofConfiguration *configuration)
{
    TofS110dFormat format = tof_s110d_parse_format((guint)GET("data_format_sel"));
    double tx_mode = GET("set_tx_mode");

    PUT("mode", tx_mode == 4 ? 2 : tx_mode == 2);
    PUT("depth_output", format.radial);
    PUT("ir_output", format.intensity);
    PUT("frame_rate", format.frame_rate);
}

/* Crossed limits would leave no pixel its depth (8.2.1 and 8.2.2). */
static gboolean check_limits(const TofConfiguration *configuration, const char *low,
                             const char *high, GError **error)
{
    if (GET(low) <= GET(high))
        return TRUE;

    g_autofree char *limit =
        tof_field_format(tof_configuration_field(configuration, high), GET(high));

    return tof_fail(error, TOF_ERROR_REFUSED, "%s must not be above %s (%s); set both together",
                    low, high, limit);
}

gboolean tof_s110d_check(const TofConfiguration *configuration, GError **error)
{
    return check_limits(configuration, "depth_min_limit", "depth_max_limit", error) &&
           check_limits(configuration, "amp_min_limit", "amp_max_limit", error);
}

gboolean tof_s110d_check_awake(const TofConfiguration *configuration, GError **error)
{
    return configuration->state != TOF_S110D_S3 ||
           tof_fail(error, TOF_ERROR_REFUSED,
                    "the camera is asleep in s3, which may not keep a write; go to s2 or s1 first");
}

/* The mode has a command of its own, so the write of its register leaves it as it is. */
gboolean tof_s110d_route(const TofConfiguration *from, const TofConfiguration *to, GArray *writes,
                         GError **error)
{
    const TofField *mode = tof_configuration_field(from, "mode");
    guint32 present = from->registers[TOF_S110D_OUTPUT_REGISTER];

    if (writes->len > 0 && !tof_s110d_check_awake(from, error))
        return FALSE;
    for (guint i = 0; i < writes->len && tof_configurations_differ(from, to, mode); i++) {
        TofWrite *write = &g_array_index(writes, TofWrite, i);

        if (write->command || write->address != TOF_S110D_OUTPUT_REGISTER)
            continue;
        write->values[0] = (write->values[0] & ~TX_MODE_MASK) | (present & TX_MODE_MASK);
        if (write->values[0] == present)
            g_array_remove_index(writes, i);
        break;
    }
    return TRUE;
}

TofWireFormat tof_s110d_wire_format(const TofConfiguration *configuration)
{
    return (TofWireFormat){tof_s110d_line_bytes((guint)GET("mode"), TRUE), TOF_S110D_LINES,
                           GET("frame_rate")};
}

void tof_s110d_follow_command(TofConfiguration *configuration, const TofS110dMessage *message)
{
    if (message->command == TOF_S110D_SLEEP && message->value <= TOF_S110D_S3) {
        configuration->state = message->value;
    } else if (message->command == TOF_S110D_ILLUMINATION) {
        PUT("illumination", message->value != 0);
    } else if (message->command == TOF_S110D_AUTO_EXPOSURE) {
        PUT("auto_exposure", message->value != 0);
    } else if (message->command == TOF_S110D_REGISTER_RESET) {
        PUT("illumination", TRUE);
        PUT("auto_exposure", TRUE);
    }
}
