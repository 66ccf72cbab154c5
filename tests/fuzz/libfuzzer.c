/* Makes a target a libFuzzer program. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const guint8 *bytes, size_t size);

int LLVMFuzzerTestOneInput(const guint8 *bytes, size_t size)
{
    g_log_set_always_fatal(G_LOG_LEVEL_WARNING | G_LOG_LEVEL_CRITICAL);
    tof_fuzz((TofCursor){bytes, size});
    return 0;
}
