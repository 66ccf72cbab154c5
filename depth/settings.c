#include "settings.h"

struct TofSettings {
    GArray *entries; /* TofSetting; a few dozen, so searched in order */
};

static void clear_entry(gpointer entry)
{
    g_free(((TofSetting *)entry)->name);
}

TofSettings *tof_settings_new(void)
{
    TofSettings *settings = g_atomic_rc_box_new0(TofSettings);

    settings->entries = g_array_new(FALSE, FALSE, sizeof(TofSetting));
    g_array_set_clear_func(settings->entries, clear_entry);
    return settings;
}

TofSettings *tof_settings_ref(TofSettings *settings)
{
    return g_atomic_rc_box_acquire(settings);
}

static void clear_settings(gpointer settings)
{
    g_array_unref(((TofSettings *)settings)->entries);
}

void tof_settings_unref(TofSettings *settings)
{
    g_atomic_rc_box_release_full(settings, clear_settings);
}

static void set_all(TofSettings *settings, const TofSettings *from)
{
    for (guint i = 0; from && i < tof_settings_count(from); i++) {
        const TofSetting *entry = tof_settings_nth(from, i);

        tof_settings_set(settings, entry->name, entry->value);
    }
}

TofSettings *tof_settings_merge(const TofSettings *under, const TofSettings *over)
{
    TofSettings *merged = tof_settings_new();

    set_all(merged, under);
    set_all(merged, over);
    return merged;
}

static TofSetting *find(const TofSettings *settings, const char *name)
{
    for (guint i = 0; i < settings->entries->len; i++) {
        TofSetting *entry = &g_array_index(settings->entries, TofSetting, i);

        if (g_str_equal(entry->name, name))
            return entry;
    }
    return NULL;
}

void tof_settings_set(TofSettings *settings, const char *name, double value)
{
    TofSetting *entry = find(settings, name);

    if (entry) {
        entry->value = value;
    } else {
        TofSetting added = {g_strdup(name), value};

        g_array_append_val(settings->entries, added);
    }
}

double tof_settings_get(const TofSettings *settings, const char *name, double fallback)
{
    const TofSetting *entry = find(settings, name);

    return entry ? entry->value : fallback;
}

gboolean tof_settings_has(const TofSettings *settings, const char *name)
{
    return find(settings, name) != NULL;
}

guint tof_settings_count(const TofSettings *settings)
{
    return settings->entries->len;
}

const TofSetting *tof_settings_nth(const TofSettings *settings, guint index)
{
    return &g_array_index(settings->entries, TofSetting, index);
}
