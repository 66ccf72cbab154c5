#include "command.h"

static gboolean run_profile(TofCall *call, GError **error)
{
    return tof_fail(error, TOF_ERROR_USAGE, "this version cannot do that");
}

const TofCommand tof_command_profile = {
    .name = "profile", .usage = "", .summary = "", .run = run_profile};
