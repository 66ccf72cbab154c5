#include "bridges/connection.h"
#include "errors.h"

gboolean tof_connect_evalkit(const char *address, TofConnection *connection, GError **error)
{
    return tof_fail(error, TOF_ERROR_USAGE, "this version has no real bridges");
}
