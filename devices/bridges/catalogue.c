#include "bridges/catalogue.h"

#include <gio/gio.h>
#include <string.h>

#include "bridges/bridge-resources.h"
#include "suggest.h"

#define SHIPPED "/io/github/tofscope/bridges/"
#define EXAMPLES SHIPPED "examples/"

char *tof_catalogue_get_folder(void)
{
    return g_build_filename(g_get_user_config_dir(), "tofscope", "bridges", NULL);
}

gboolean tof_catalogue_is_description(const char *name)
{
    g_autofree char *lower = g_ascii_strdown(name, -1);

    return g_str_has_suffix(lower, ".yaml") || g_str_has_suffix(lower, ".yml");
}

static int compare_names(gconstpointer a, gconstpointer b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static GPtrArray *list_folder(const char *folder, GPtrArray *warnings)
{
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GError) error = NULL;
    g_autoptr(GDir) entries = g_dir_open(folder, 0, &error);

    if (error && !g_error_matches(error, G_FILE_ERROR, G_FILE_ERROR_NOENT))
        g_ptr_array_add(warnings, g_strdup(error->message));
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        /* Editors leave hidden copies beside a file. */
        if (*name != '.' && tof_catalogue_is_description(name))
            g_ptr_array_add(names, g_strdup(name));
    }
    g_ptr_array_sort(names, compare_names);
    return names;
}

static GStrv list_built_in(const char *folder)
{
    return g_resource_enumerate_children(tof_bridges_get_resource(), folder, 0, NULL);
}

/* Returns NULL if there is none of that name. */
static TofDescription *load_built_in(const char *folder, const char *name)
{
    g_autofree char *path = g_strconcat(folder, name, NULL);
    g_autoptr(GBytes) text = g_resource_lookup_data(tof_bridges_get_resource(), path, 0, NULL);

    if (!text)
        return NULL;

    g_autoptr(GError) error = NULL;
    g_autoptr(TofYamlReader) reader =
        tof_yaml_reader_new(name, g_bytes_get_data(text, NULL), g_bytes_get_size(text));
    TofDescription *description = tof_description_read(reader, &error);

    if (!description)
        g_error("a built-in bridge description is broken: %s", error->message);
    return description;
}

static void add_users(GPtrArray *catalogue, GPtrArray *warnings)
{
    g_autofree char *folder = tof_catalogue_get_folder();
    g_autoptr(GPtrArray) names = list_folder(folder, warnings);

    for (guint i = 0; i < names->len; i++) {
        g_autofree char *path = g_build_filename(folder, names->pdata[i], NULL);
        g_autoptr(GError) error = NULL;
        TofDescription *description = NULL;

        /* Reading a pipe would wait for ever. */
        if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
            description = tof_description_load(path, &error);
        else
            g_set_error(&error, TOF_ERROR, TOF_ERROR_FILE, "%s is not a file", path);

        if (description)
            g_ptr_array_add(catalogue, description);
        else
            g_ptr_array_add(warnings, g_utf8_make_valid(error->message, -1));
    }
}

GPtrArray *tof_catalogue_load(GPtrArray *warnings)
{
    GPtrArray *catalogue = g_ptr_array_new_with_free_func((GDestroyNotify)tof_description_free);
    g_auto(GStrv) shipped = list_built_in(SHIPPED);

    add_users(catalogue, warnings);
    for (char **name = shipped; *name; name++) {
        if (tof_catalogue_is_description(*name))
            g_ptr_array_add(catalogue, load_built_in(SHIPPED, *name));
    }
    return catalogue;
}

TofDescription *tof_catalogue_find(const GPtrArray *catalogue, const TofUsbInfo *info)
{
    TofDescription *best = NULL;

    for (guint i = 0; i < catalogue->len; i++) {
        TofDescription *description = catalogue->pdata[i];

        if (tof_part_matches(&description->video, info) &&
            (!best || (description->video.serial && !best->video.serial)))
            best = description;
    }
    return best;
}

TofDescription *tof_catalogue_open(const char *name, GError **error)
{
    g_autofree char *folder = tof_catalogue_get_folder();
    g_autofree char *users = g_build_filename(folder, name, NULL);

    if (strchr(name, '/') || g_file_test(name, G_FILE_TEST_EXISTS))
        return tof_description_load(name, error);
    if (g_file_test(users, G_FILE_TEST_EXISTS))
        return tof_description_load(users, error);

    TofDescription *built_in = load_built_in(SHIPPED, name);

    if (built_in || (built_in = load_built_in(EXAMPLES, name)))
        return built_in;

    g_auto(GStrv) examples = list_built_in(EXAMPLES);
    const char *nearest = tof_suggest(name, (const char *const *)examples);

    if (!nearest)
        return tof_description_load(name, error);
    g_set_error(error, TOF_ERROR, TOF_ERROR_FILE,
                "there is no file %s; did you mean the example \"%s\"?", name, nearest);
    return NULL;
}

TofDescription *tof_catalogue_claim(const TofUsbInfo *info, GPtrArray *warnings)
{
    g_autoptr(GPtrArray) catalogue = tof_catalogue_load(warnings);
    TofDescription *description = tof_catalogue_find(catalogue, info);
    guint index;

    if (!g_ptr_array_find(catalogue, description, &index))
        return NULL;
    tof_part_narrow(&description->video,
                    &(TofUsbId){info->vendor_id, info->product_id, info->serial});
    return g_ptr_array_steal_index(catalogue, index);
}
