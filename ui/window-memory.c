#include "window-memory.h"

#define VERSION 1
#define MAX_RECENT 6

static char *make_path(void)
{
    return g_build_filename(g_get_user_config_dir(), "tofscope", "window.ini", NULL);
}

GKeyFile *tof_memory_load(void)
{
    g_autofree char *path = make_path();
    GKeyFile *memory = g_key_file_new();

    g_key_file_load_from_file(memory, path, G_KEY_FILE_NONE, NULL);
    return memory;
}

void tof_memory_save(GKeyFile *memory)
{
    g_autofree char *path = make_path(), *folder = g_path_get_dirname(path);
    g_autoptr(GError) error = NULL;

    if (g_key_file_get_integer(memory, "tofscope", "version", NULL) > VERSION)
        return;
    g_key_file_set_integer(memory, "tofscope", "version", VERSION);
    g_mkdir_with_parents(folder, 0700);
    if (!g_key_file_save_to_file(memory, path, &error))
        g_printerr("tofscope: cannot remember the layout: %s\n", error->message);
}

GStrv tof_memory_list_recent(void)
{
    g_autoptr(GKeyFile) memory = tof_memory_load();
    GStrv sources = g_key_file_get_string_list(memory, "sources", "recent", NULL, NULL);

    return sources ? sources : g_new0(char *, 1);
}

void tof_memory_add_recent(const char *source)
{
    g_autoptr(GKeyFile) memory = tof_memory_load();
    g_auto(GStrv) older = tof_memory_list_recent();
    const char *sources[MAX_RECENT] = {source};
    gsize count = 1;

    /* A key file holds only UTF-8. */
    if (!g_utf8_validate(source, -1, NULL))
        return;
    for (char **other = older; *other && count < MAX_RECENT; other++) {
        if (!g_str_equal(*other, source))
            sources[count++] = *other;
    }
    g_key_file_set_string_list(memory, "sources", "recent", sources, count);
    tof_memory_save(memory);
}
