#include "support.h"

#include <ftw.h>
#include <stdio.h>
#include <string.h>

char *tof_test_sample(const char *name)
{
    const char *folder = g_getenv("TOFSCOPE_SAMPLES");

    if (folder && g_file_test(folder, G_FILE_TEST_IS_DIR))
        return g_build_filename(folder, name, NULL);
    g_test_skip("the real samples are not on this machine");
    return NULL;
}

static char *scratch_folder;

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    return remove(path);
}

static void remove_scratch_folder(gpointer unused)
{
    g_assert_cmpint(nftw(scratch_folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS), ==, 0);
    g_clear_pointer(&scratch_folder, g_free);
}

char *tof_test_scratch(const char *name)
{
    if (!scratch_folder) {
        scratch_folder = g_dir_make_tmp("tofscope-test-XXXXXX", NULL);
        g_assert_nonnull(scratch_folder);
        g_test_queue_destroy(remove_scratch_folder, NULL);
    }
    return g_build_filename(scratch_folder, name, NULL);
}

void tof_test_consume_error(GError **error, const char *words)
{
    if (!strstr((*error)->message, words))
        g_error("expected \"%s\" in the message \"%s\"", words, (*error)->message);
    g_clear_error(error);
}
