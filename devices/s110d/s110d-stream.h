/* Starting and stopping the S110D, and turning its wire frames into raw frames. Only the camera's
 * thread may call these. */
#pragma once

#include "camera.h"

gboolean tof_s110d_start(TofCamera *camera, GError **error);
gboolean tof_s110d_stop(TofCamera *camera, GError **error);
gboolean tof_s110d_pump(TofCamera *camera, gint64 deadline_ns, GError **error);
