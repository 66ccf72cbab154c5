#include "recording-path.h"

const char *tof_recording_folder(void)
{
    const char *videos = g_get_user_special_dir(G_USER_DIRECTORY_VIDEOS);

    return videos && g_file_test(videos, G_FILE_TEST_IS_DIR) ? videos : g_get_home_dir();
}

char *tof_recording_path_new(const char *model, const char *extension)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *time = g_date_time_format(now, "%Y-%m-%d-%H%M%S");
    g_autofree char *stem = g_strdup_printf("%s/%s-%s", tof_recording_folder(), model, time);
    char *path = g_strconcat(stem, ".", extension, NULL);

    for (int copy = 2; g_file_test(path, G_FILE_TEST_EXISTS); copy++) {
        g_free(path);
        path = g_strdup_printf("%s-%d.%s", stem, copy, extension);
    }
    return path;
}
