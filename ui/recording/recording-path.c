#include "recording-path.h"

#include "sandbox.h"
#include "window-memory.h"

static const char *chosen; /* interned; "" for none, and NULL until it has been looked up */

static const char *recall(void)
{
    g_autoptr(GKeyFile) memory = tof_memory_load();
    g_autofree char *uri = g_key_file_get_string(memory, "recording", "folder", NULL);
    g_autofree char *path = uri ? g_filename_from_uri(uri, NULL, NULL) : NULL;

    return g_intern_string(path ? path : "");
}

const char *tof_recording_folder(void)
{
    if (!chosen)
        chosen = recall();

    const char *const folders[] = {chosen, g_get_user_special_dir(G_USER_DIRECTORY_VIDEOS),
                                   g_get_home_dir()};

    for (gsize i = 0; i < G_N_ELEMENTS(folders); i++) {
        if (folders[i] && g_file_test(folders[i], G_FILE_TEST_IS_DIR) &&
            !tof_sandbox_would_lose(folders[i]))
            return folders[i];
    }
    return g_get_user_data_dir();
}

/* As a URI, since a key file holds only UTF-8. */
void tof_recording_folder_set(const char *path)
{
    g_autoptr(GKeyFile) memory = tof_memory_load();
    g_autofree char *uri = g_filename_to_uri(path, NULL, NULL);

    chosen = g_intern_string(path);
    g_key_file_set_string(memory, "recording", "folder", uri ? uri : "");
    tof_memory_save(memory);
}

/* A name that was given out a moment ago may have no file yet. */
static gboolean claim(const char *path)
{
    static GHashTable *given;

    if (!given)
        given = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    return !g_file_test(path, G_FILE_TEST_EXISTS) && g_hash_table_add(given, g_strdup(path));
}

char *tof_recording_path_new(const char *model, const char *extension)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *time = g_date_time_format(now, "%Y-%m-%d-%H%M%S");
    g_autofree char *stem = g_strdup_printf("%s/%s-%s", tof_recording_folder(), model, time);
    char *path = g_strconcat(stem, ".", extension, NULL);

    for (int copy = 2; !claim(path); copy++) {
        g_free(path);
        path = g_strdup_printf("%s-%d.%s", stem, copy, extension);
    }
    return path;
}
