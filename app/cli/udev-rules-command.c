#include "command.h"

static gboolean run_udev_rules(TofCall *call, GError **error)
{
    return tof_fail(error, TOF_ERROR_USAGE, "this version cannot do that");
}

const TofCommand tof_command_udev_rules = {
    .name = "udev-rules", .usage = "", .summary = "", .run = run_udev_rules};
