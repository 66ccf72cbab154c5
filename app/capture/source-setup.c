#include "source-setup.h"

TofSourceSetup tof_source_setup_copy(const TofSourceSetup *setup)
{
    if (!setup)
        return (TofSourceSetup){0};
    return (TofSourceSetup){g_strdup(setup->profile), g_strdupv(setup->assignments),
                            g_strdup(setup->calibration), g_strdup(setup->lens), setup->unsafe};
}

void tof_source_setup_clear(TofSourceSetup *setup)
{
    g_free(setup->profile);
    g_strfreev(setup->assignments);
    g_free(setup->calibration);
    g_free(setup->lens);
}
