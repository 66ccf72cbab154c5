/* The camera's hottest reading against its datasheet's limit, and which quarters of the picture
 * another camera may be disturbing. */
#pragma once

#include <gtk/gtk.h>

#include "depth-frame.h"
#include "register-map.h"

#define TOF_TYPE_HEALTH_READOUT (tof_health_readout_get_type())
G_DECLARE_FINAL_TYPE(TofHealthReadout, tof_health_readout, TOF, HEALTH_READOUT, GtkBox)

/* `frame` is the newest, or NULL. */
void tof_health_readout_show(TofHealthReadout *self, const TofRegisterMap *map,
                             const TofTemperatures *temperatures, const TofDepthFrame *frame);
