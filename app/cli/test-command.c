#include "command.h"

static gboolean run_test(TofCall *call, GError **error)
{
    return tof_fail(error, TOF_ERROR_USAGE, "this version cannot do that");
}

const TofCommand tof_command_test = {.name = "test", .usage = "", .summary = "", .run = run_test};
