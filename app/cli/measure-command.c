#include "command.h"

static gboolean run_measure(TofCall *call, GError **error)
{
    return tof_fail(error, TOF_ERROR_USAGE, "this version cannot do that");
}

const TofCommand tof_command_measure = {
    .name = "measure", .usage = "", .summary = "", .run = run_measure};
