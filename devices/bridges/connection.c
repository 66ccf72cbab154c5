#include "bridges/connection.h"
#include "errors.h"

gboolean tof_connect_usb(const char *id, TofConnection *connection, GError **error)
{
    return tof_fail(error, TOF_ERROR_USAGE, "this version has no real bridges");
}

gboolean tof_connect_description(const char *path, TofConnection *connection, GError **error)
{
    return tof_fail(error, TOF_ERROR_USAGE, "this version has no real bridges");
}
