#include "register-map.h"

#include "errors.h"
#include "suggest.h"

void tof_register_map_free(TofRegisterMap *map)
{
    g_free(map->model);
    g_free(map->title);
    g_ptr_array_unref(map->fields);
    g_free(map);
}

const TofField *tof_register_map_find(const TofRegisterMap *map, const char *name, GError **error)
{
    const char *names[TOF_MAX_FIELDS + 1] = {NULL};

    for (guint i = 0; i < map->fields->len; i++) {
        names[i] = tof_register_map_nth(map, i)->name;
        if (g_ascii_strcasecmp(name, names[i]) == 0)
            return tof_register_map_nth(map, i);
    }

    g_autofree char *advice =
        g_strdup_printf("\"tofscope-cli registers %s\" lists them", map->model);

    tof_fail_unknown(error, "setting", name, names, advice);
    return NULL;
}

gboolean tof_is_address(const char *name)
{
    return g_ascii_strncasecmp(name, "0x", 2) == 0;
}

gboolean tof_register_map_parse_address(const TofRegisterMap *map, const char *name, guint *address,
                                        GError **error)
{
    guint64 number;

    if (!tof_is_address(name) ||
        !g_ascii_string_to_unsigned(name + 2, 16, 0, map->n_addresses - 1, &number, NULL)) {
        return tof_fail(error, TOF_ERROR_USAGE,
                        "%s is not a register; addresses run from 0x00 to 0x%02X", name,
                        map->n_addresses - 1);
    }
    *address = (guint)number;
    return TRUE;
}

guint32 tof_register_map_field_mask(const TofRegisterMap *map, const TofField *field, guint address)
{
    guint end = field->address + field->n_registers;

    if (field->kind != TOF_FIELD_REGISTER || address < field->address || address >= end)
        return 0;

    guint64 joined = (((guint64)1 << field->n_bits) - 1) << field->low_bit;
    guint64 one_register = ((guint64)1 << map->register_bits) - 1;

    return (guint32)((joined >> ((end - 1 - address) * map->register_bits)) & one_register);
}

guint32 tof_register_map_listed_mask(const TofRegisterMap *map, guint address)
{
    guint32 mask = 0;

    for (guint i = 0; i < map->fields->len; i++)
        mask |= tof_register_map_field_mask(map, tof_register_map_nth(map, i), address);
    return mask;
}

const TofField *tof_register_map_find_action(const TofRegisterMap *map, guint address)
{
    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);

        if (field->type == TOF_FIELD_ACTION && tof_register_map_field_mask(map, field, address))
            return field;
    }
    return NULL;
}

TofSettings *tof_register_map_host_defaults(const TofRegisterMap *map)
{
    TofSettings *host = tof_settings_new();

    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);

        if (field->kind == TOF_FIELD_HOST)
            tof_settings_set(host, field->name, field->default_value);
    }
    return host;
}
