#include "support.h"

#include <string.h>

char *tof_test_sample(const char *name)
{
    const char *folder = g_getenv("TOFSCOPE_SAMPLES");

    if (folder && g_file_test(folder, G_FILE_TEST_IS_DIR))
        return g_build_filename(folder, name, NULL);
    g_test_skip("the real samples are not on this machine");
    return NULL;
}

char *tof_test_scratch(const char *name)
{
    g_assert_cmpint(g_mkdir_with_parents(g_get_user_cache_dir(), 0700), ==, 0);
    return g_build_filename(g_get_user_cache_dir(), name, NULL);
}

void tof_test_consume_error(GError **error, const char *words)
{
    if (!strstr((*error)->message, words))
        g_error("expected \"%s\" in the message \"%s\"", words, (*error)->message);
    g_clear_error(error);
}
