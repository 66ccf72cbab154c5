#include "source-calibration.h"

#include "errors.h"

gboolean tof_source_load_calibration(TofSource *source, const char *calibration_path,
                                     const char *lens_path, GError **error)
{
    return tof_fail(error, TOF_ERROR_USAGE, "this version has no calibration");
}

void tof_source_calibrate_frame(TofSource *source, TofRawFrame *frame)
{
    g_clear_pointer(&frame->calibration, tof_calibration_unref);
    frame->calibration = tof_calibration_ref(source->calibration);
}
