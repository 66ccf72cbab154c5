#include "profile.h"

#include "errors.h"

gboolean tof_profile_add_changes(const char *name, TofSource *source, TofChanges *changes,
                                 GError **error)
{
    return tof_fail(error, TOF_ERROR_USAGE, "this version has no profiles");
}
