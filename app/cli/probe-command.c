#include "command.h"

static gboolean run_probe(TofCall *call, GError **error)
{
    return tof_fail(error, TOF_ERROR_USAGE, "this version cannot do that");
}

const TofCommand tof_command_probe = {
    .name = "probe", .usage = "", .summary = "", .run = run_probe};
