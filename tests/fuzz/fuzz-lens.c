/* A lens file in any of its formats. One that is accepted must give forward rays. */
#include "fuzz.h"
#include "lens-file.h"

static void fit(const TofLensFile *file, guint width, guint height, GPtrArray *warnings)
{
    GError *error = NULL;
    TofLens lens;

    if (!tof_fuzz_check(tof_lens_file_fit(file, width, height, &lens, warnings, &error), &error))
        return;
    for (guint corner = 0; corner < 4; corner++) {
        double ray[3];

        tof_lens_unproject(&lens, corner % 2 ? width - 1 : 0, corner < 2 ? 0 : height - 1, ray);
        g_assert_cmpfloat(ray[2], >, 0);
    }
}

void tof_fuzz(TofCursor input)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_auto(TofLensFile) file = {0};
    GError *error = NULL;

    if (tof_fuzz_check(tof_lens_file_read(&file, tof_fuzz_make_file(input), warnings, &error),
                       &error)) {
        fit(&file, 320, 240, warnings);
        fit(&file, 640, 480, warnings);
    }
}
