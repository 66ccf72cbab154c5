#include "cameras.h"

TofSource *tof_fuzz_get_camera(guint index)
{
    static const char *const names[] = {"virtual:epc660,pace=off", "virtual:s110d,pace=off",
                                        "virtual:gc1za,pace=off"};
    static TofSource *sources[G_N_ELEMENTS(names)];

    if (index >= G_N_ELEMENTS(names))
        return NULL;
    if (!sources[index])
        sources[index] = tof_source_open(names[index], &(TofSourceOptions){0}, NULL);
    g_assert_nonnull(sources[index]);
    return sources[index];
}
