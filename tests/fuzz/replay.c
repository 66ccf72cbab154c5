/* Makes a target a test, with a case for each file in the folders that it is given. */
#include "fuzz.h"

static void replay(gconstpointer path)
{
    g_autofree char *bytes = NULL;
    gsize size;

    g_assert_true(g_file_get_contents(path, &bytes, &size, NULL));

    /* Without the terminator, which would hide a read past the end. */
    g_autofree guint8 *exact = g_memdup2(bytes, size);

    tof_fuzz((TofCursor){exact, size});
}

int main(int argc, char **argv)
{
    guint n_inputs = 0;

    g_test_init(&argc, &argv, NULL);
    for (int i = 1; i < argc; i++) {
        g_autoptr(GDir) folder = g_dir_open(argv[i], 0, NULL);

        for (const char *name; folder && (name = g_dir_read_name(folder)); n_inputs++) {
            g_autofree char *title = g_strconcat("/fuzz/", name, NULL);

            g_test_add_data_func_full(title, g_build_filename(argv[i], name, NULL), replay, g_free);
        }
    }
    g_assert_cmpuint(n_inputs, >, 0);
    return g_test_run();
}
