#include "errors.h"

G_DEFINE_QUARK(tof - error - quark, tof_error)

gboolean tof_error_is_callers_fault(const GError *error)
{
    return error->domain == G_OPTION_ERROR ||
           (error->domain == TOF_ERROR && error->code < TOF_ERROR_DEVICE);
}
