/* A strip for what lasts: a source that is being opened, a camera that is unplugged, or one in an
 * error state, with the button that recovers it. */
#pragma once

#include "workbench.h"

#define TOF_TYPE_BANNER (tof_banner_get_type())
G_DECLARE_FINAL_TYPE(TofBanner, tof_banner, TOF, BANNER, GtkBox)

void tof_banner_set_workbench(TofBanner *self, const TofWorkbench *bench);

/* NULL once it is open, or has failed to. */
void tof_banner_set_opening(TofBanner *self, const char *source);
