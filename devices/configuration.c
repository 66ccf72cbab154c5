#include "configuration.h"

#include <math.h>

void tof_configuration_init(TofConfiguration *configuration, const TofRegisterMap *map)
{
    *configuration = (TofConfiguration){.map = map};
    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);

        configuration->asked[i] = NAN;
        if (!isnan(field->default_value))
            tof_configuration_put(configuration, field, field->default_value);
    }
}

double tof_configuration_get(const TofConfiguration *configuration, const TofField *field)
{
    if (field->kind != TOF_FIELD_REGISTER)
        return configuration->values[field->index];

    guint64 joined = 0;

    for (guint i = 0; i < field->n_registers; i++)
        joined = joined << configuration->map->register_bits |
                 configuration->registers[field->address + i];

    gint64 span = (gint64)1 << field->n_bits;
    gint64 counts = (gint64)(joined >> field->low_bit) & (span - 1);

    if (field->is_signed && counts >= span / 2)
        counts -= span;
    return (double)counts * field->scale;
}

void tof_configuration_put(TofConfiguration *configuration, const TofField *field, double value)
{
    if (field->kind != TOF_FIELD_REGISTER) {
        configuration->values[field->index] = value;
        return;
    }

    guint64 joined = (guint64)llround(value / field->scale) << field->low_bit;

    for (guint address = field->address + field->n_registers; address-- > field->address;) {
        guint32 mask = tof_register_map_field_mask(configuration->map, field, address);
        guint32 *bits = &configuration->registers[address];

        *bits = (*bits & ~mask) | ((guint32)joined & mask);
        joined >>= configuration->map->register_bits;
    }
}

const TofField *tof_configuration_field(const TofConfiguration *configuration, const char *name)
{
    const TofField *field = tof_register_map_find(configuration->map, name, NULL);

    if (!field)
        g_error("the %s driver needs the field %s", configuration->map->model, name);
    return field;
}

double tof_configuration_get_named(const TofConfiguration *configuration, const char *name)
{
    return tof_configuration_get(configuration, tof_configuration_field(configuration, name));
}

void tof_configuration_put_named(TofConfiguration *configuration, const char *name, double value)
{
    tof_configuration_put(configuration, tof_configuration_field(configuration, name), value);
}

TofSettings *tof_configuration_snapshot(const TofConfiguration *configuration, gboolean host)
{
    TofSettings *settings = tof_settings_new();

    for (guint i = 0; i < configuration->map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(configuration->map, i);

        if ((field->kind == TOF_FIELD_HOST) == host && field->type != TOF_FIELD_ACTION)
            tof_settings_set(settings, field->name, tof_configuration_get(configuration, field));
    }
    return settings;
}
