/* Booting and the sleep states of the S110D (chapter 5). Only the camera's thread may call these.
 */
#pragma once

#include "camera.h"

gboolean tof_s110d_wait_for_boot(TofCamera *camera, GError **error);

/* Reads the state, where the firmware reports it, and the interference flags. */
gboolean tof_s110d_poll(TofCamera *camera, GError **error);

/* Sends one sleep command, whatever the state is thought to be, and sees that it was obeyed. */
gboolean tof_s110d_switch(TofCamera *camera, guint state, GError **error);

/* Sends S2 and then S1, and waits as long as a module in S3 would need. */
gboolean tof_s110d_wake_blindly(TofCamera *camera, GError **error);

/* Goes to a state through those between, with the settings that the camera had. */
gboolean tof_s110d_enter(TofCamera *camera, guint state, GError **error);

gboolean tof_s110d_darken(TofCamera *camera, GError **error);
