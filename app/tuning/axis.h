/* A setting, and the values that a sweep or a search gives it. */
#pragma once

#include "changes.h"

#define TOF_MAX_AXES 8
#define TOF_MAX_POINTS 10000

typedef struct {
    const TofField *field;
    GArray *values;     /* double, in the order given */
    gboolean is_spread; /* over a range, of which any other value would have done as well */
} TofAxis;

/* Of TofAxis. */
typedef GArray TofAxes;

TofAxes *tof_axes_new(void);

/* Adds "NAME" or "NAME=VALUES", where commas part values and ranges: FROM:TO:STEP, FROM:TO:xFACTOR,
 * or FROM:TO for at most `n_spread` values on the field's own scale. A bare name stands for what
 * the map suggests. Values that the field lacks or that are hazards are refused. */
gboolean tof_axes_parse(TofAxes *axes, const TofRegisterMap *map, const char *text, guint n_spread,
                        GError **error);

static inline TofAxis *tof_axes_nth(const TofAxes *axes, guint index)
{
    return &g_array_index(axes, TofAxis, index);
}

static inline double tof_axis_nth(const TofAxis *axis, guint index)
{
    return g_array_index(axis->values, double, index);
}

/* The settings without which the camera would ignore an axis, other than those on an axis. */
TofChanges *tof_axes_list_needs(const TofAxes *axes, const TofRegisterMap *map);

/* Those, and of each axis the value at its index. */
TofChanges *tof_axes_make_changes(const TofAxes *axes, const TofRegisterMap *map,
                                  const guint *indices);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofAxes, g_array_unref)
