#include "shipped.h"

#include <gio/gio.h>
#include <stdlib.h>
#include <string.h>

#include "errors.h"
#include "plan-resources.h"
#include "profile-resources.h"
#include "suggest.h"

#define EXTENSION ".yaml"

static const struct {
    const char *noun, *folder;
    GResource *(*get_resource)(void);
} kinds[] = {
    [TOF_SHIPPED_PROFILE] = {"profile", "/io/github/tofscope/profiles/", tof_profiles_get_resource},
    [TOF_SHIPPED_PLAN] = {"plan", "/io/github/tofscope/plans/", tof_plans_get_resource},
};

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

GStrv tof_shipped_list(TofShippedKind kind)
{
    GStrv names =
        g_resource_enumerate_children(kinds[kind].get_resource(), kinds[kind].folder, 0, NULL);

    for (char **name = names; *name; name++)
        (*name)[strlen(*name) - strlen(EXTENSION)] = '\0';
    qsort(names, g_strv_length(names), sizeof *names, compare_names);
    return names;
}

TofYamlReader *tof_shipped_open(TofShippedKind kind, const char *name)
{
    g_autofree char *lower = g_ascii_strdown(name, -1);
    g_autofree char *path = g_strconcat(kinds[kind].folder, lower, EXTENSION, NULL);
    g_autoptr(GBytes) text = g_resource_lookup_data(kinds[kind].get_resource(), path, 0, NULL);

    return text ? tof_yaml_reader_new(lower, g_bytes_get_data(text, NULL), g_bytes_get_size(text))
                : NULL;
}

gboolean tof_name_is_path(const char *name)
{
    return strpbrk(name, "./") ||
           (g_file_test(name, G_FILE_TEST_EXISTS) && !g_file_test(name, G_FILE_TEST_IS_DIR));
}

TofYamlReader *tof_shipped_open_either(TofShippedKind kind, const char *name, GError **error)
{
    if (tof_name_is_path(name))
        return tof_yaml_reader_open(name, error);

    TofYamlReader *reader = tof_shipped_open(kind, name);
    g_auto(GStrv) names = tof_shipped_list(kind);

    if (!reader)
        tof_fail_unknown(error, kinds[kind].noun, name, (const char *const *)names, NULL);
    return reader;
}

gboolean tof_finish_reading(TofYamlReader *reader, GError **error)
{
    if (tof_yaml_finish(reader, error))
        return TRUE;
    if (error)
        (*error)->code = TOF_ERROR_USAGE;
    return FALSE;
}
