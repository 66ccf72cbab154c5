/* All the settings of one camera model, loaded from a YAML file under data/registers/.
 * A map never changes once loaded, so any thread may read it. */
#pragma once

#include "field.h"
#include "settings.h"

#define TOF_MAX_ADDRESSES 512
#define TOF_MAX_FIELDS 192

typedef struct {
    char *model;         /* the id in source names, such as "epc660" */
    char *title;         /* such as "ESPROS epc660" */
    guint register_bits; /* 8 or 32 */
    guint n_addresses;   /* the camera's registers are numbered from 0 to below this */
    GPtrArray *fields;   /* TofField, in the file's order, so those of one group are adjacent */

    /* Registers that the datasheet's own procedures write freely, and so a script may too. */
    guint8 in_procedures[TOF_MAX_ADDRESSES];
} TofRegisterMap;

/* `name` is how messages refer to the text. */
TofRegisterMap *tof_register_map_parse(const char *name, const char *text, gsize size,
                                       GError **error);
void tof_register_map_free(TofRegisterMap *map);

/* Ignores case. The error suggests the nearest name. */
const TofField *tof_register_map_find(const TofRegisterMap *map, const char *name, GError **error);

/* Whether a name is meant as a register's address, like "0x29", and not as a field. */
gboolean tof_is_address(const char *name);
gboolean tof_register_map_parse_address(const TofRegisterMap *map, const char *name, guint *address,
                                        GError **error);

/* The bits of one register that a field occupies; 0 if it lies elsewhere. */
guint32 tof_register_map_field_mask(const TofRegisterMap *map, const TofField *field,
                                    guint address);

/* The bits of one register that any field occupies; 0 if the register is unlisted. */
guint32 tof_register_map_listed_mask(const TofRegisterMap *map, guint address);

/* The action that a write to the register runs, or NULL. Such a register is never read. */
const TofField *tof_register_map_find_action(const TofRegisterMap *map, guint address);

/* The defaults of the host settings. */
TofSettings *tof_register_map_host_defaults(const TofRegisterMap *map);

static inline const TofField *tof_register_map_nth(const TofRegisterMap *map, guint index)
{
    return map->fields->pdata[index];
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofRegisterMap, tof_register_map_free)
