#include "sandbox.h"

#include <fcntl.h>
#include <sys/stat.h>

#define DESCRIPTION "/.flatpak-info"

gboolean tof_is_sandboxed(void)
{
    return g_file_test(DESCRIPTION, G_FILE_TEST_EXISTS);
}

/* Linux before 5.8 does not name the mount, and then the device has to do. */
static gboolean share_a_mount(const char *a, const char *b)
{
    struct statx first, second;

    if (statx(AT_FDCWD, a, 0, STATX_MNT_ID, &first) != 0 ||
        statx(AT_FDCWD, b, 0, STATX_MNT_ID, &second) != 0)
        return FALSE;
    if (first.stx_mask & second.stx_mask & STATX_MNT_ID)
        return first.stx_mnt_id == second.stx_mnt_id;
    return first.stx_dev_major == second.stx_dev_major &&
           first.stx_dev_minor == second.stx_dev_minor;
}

static gboolean has_hosts_tmp(void)
{
    g_autoptr(GKeyFile) description = g_key_file_new();

    g_key_file_load_from_file(description, DESCRIPTION, G_KEY_FILE_NONE, NULL);

    g_auto(GStrv) shared =
        g_key_file_get_string_list(description, "Context", "filesystems", NULL, NULL);

    for (char **folder = shared; folder && *folder; folder++) {
        if (g_str_equal(*folder, "/tmp") || g_str_has_prefix(*folder, "/tmp:"))
            return TRUE;
    }
    return FALSE;
}

gboolean tof_sandbox_would_lose(const char *folder)
{
    return tof_is_sandboxed() &&
           (share_a_mount(folder, "/") || (share_a_mount(folder, "/tmp") && !has_hosts_tmp()));
}
