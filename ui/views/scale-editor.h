/* The popover that sets a layer's range and colour map. It costs nothing while it is closed. */
#pragma once

#include <gtk/gtk.h>

#include "view-layer.h"

#define TOF_TYPE_SCALE_EDITOR (tof_scale_editor_get_type())
G_DECLARE_FINAL_TYPE(TofScaleEditor, tof_scale_editor, TOF, SCALE_EDITOR, GtkPopover)

/* Call it again whenever the layer changes. */
void tof_scale_editor_show(TofScaleEditor *self, TofViewLayer *layer);
