/* A batch of settings to change together. A plain container: it checks names and spelling, and
 * leaves the values to whoever applies it. */
#pragma once

#include "register-map.h"

typedef struct {
    const TofField *field; /* NULL for a whole register, named by its address */
    guint address;
    double value;
} TofChange;

/* Of TofChange, with at most one for each field or address. */
typedef GArray TofChanges;

TofChanges *tof_changes_new(void);

/* Replaces any earlier change to the same field. */
void tof_changes_add(TofChanges *changes, const TofField *field, double value);

/* The same for a change of either kind. */
void tof_changes_put(TofChanges *changes, TofChange change);

/* The two halves of "NAME=VALUE", as tof_changes_parse() reads them. */
char *tof_change_get_name(const TofChange *change);
char *tof_change_format_value(const TofChange *change);

/* Adds "NAME=VALUE", where NAME is a field or an address. */
gboolean tof_changes_parse(TofChanges *changes, const TofRegisterMap *map, const char *assignment,
                           GError **error);

/* A batch from a NULL-terminated list of those, which may itself be NULL. */
TofChanges *tof_changes_parse_all(const TofRegisterMap *map, const char *const *assignments,
                                  GError **error);

/* Returns NULL if the batch does not name that field. */
const TofChange *tof_changes_find(const TofChanges *changes, const char *name);

/* Refuses a host gate whose lower limit is above its upper one, which no pixel could pass. */
gboolean tof_check_host_gates(const TofSettings *host, GError **error);

/* For frames that are already exposed: a copy of `host` with the batch applied. Refuses values out
 * of range, crossed gates, and every setting of the camera's own. */
TofSettings *tof_changes_apply_to_host(const TofChanges *changes, const TofSettings *host,
                                       GError **error);

static inline const TofChange *tof_changes_nth(const TofChanges *changes, guint index)
{
    return &g_array_index(changes, TofChange, index);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofChanges, g_array_unref)
