#include "command.h"

static gboolean run_sweep(TofCall *call, GError **error)
{
    return tof_fail(error, TOF_ERROR_USAGE, "this version cannot do that");
}

const TofCommand tof_command_sweep = {
    .name = "sweep", .usage = "", .summary = "", .run = run_sweep};
