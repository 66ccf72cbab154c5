#include "command.h"

static gboolean run_calibrate(TofCall *call, GError **error)
{
    return tof_fail(error, TOF_ERROR_USAGE, "this version cannot do that");
}

const TofCommand tof_command_calibrate = {
    .name = "calibrate", .usage = "", .summary = "", .run = run_calibrate};
