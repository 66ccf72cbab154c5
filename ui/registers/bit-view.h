/* A camera's listed registers in hex, and the bits of the chosen one. Both can be edited, under the
 * same rules as the fields. It is filled in when it is first shown. */
#pragma once

#include "workbench.h"

#define TOF_TYPE_BIT_VIEW (tof_bit_view_get_type())
G_DECLARE_FINAL_TYPE(TofBitView, tof_bit_view, TOF, BIT_VIEW, GtkBox)

void tof_bit_view_set_workbench(TofBitView *self, const TofWorkbench *bench);
