#include "command.h"

static gboolean run_tune(TofCall *call, GError **error)
{
    return tof_fail(error, TOF_ERROR_USAGE, "this version cannot do that");
}

const TofCommand tof_command_tune = {.name = "tune", .usage = "", .summary = "", .run = run_tune};
