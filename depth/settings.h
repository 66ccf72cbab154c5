/* A snapshot of named numbers: a camera's settings, each in its field's unit, or the host's.
 *
 * Whoever makes a snapshot fills it before sharing it. After that it never changes and any
 * thread may read it. Frames share one snapshot until a setting changes. */
#pragma once

#include <glib.h>

typedef struct TofSettings TofSettings;

typedef struct {
    char *name;
    double value;
} TofSetting;

TofSettings *tof_settings_new(void);
TofSettings *tof_settings_ref(TofSettings *settings);
void tof_settings_unref(TofSettings *settings);

/* A new snapshot with the values of both; `over` wins. Either may be NULL. */
TofSettings *tof_settings_merge(const TofSettings *under, const TofSettings *over);

void tof_settings_set(TofSettings *settings, const char *name, double value);
double tof_settings_get(const TofSettings *settings, const char *name, double fallback);
gboolean tof_settings_has(const TofSettings *settings, const char *name);

/* In the order in which they were first set. */
guint tof_settings_count(const TofSettings *settings);
const TofSetting *tof_settings_nth(const TofSettings *settings, guint index);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofSettings, tof_settings_unref)
