/* The history of writes, states and failures, or the I2C log. It reads them only while shown. */
#pragma once

#include "workbench.h"

#define TOF_TYPE_LOG_PAGE (tof_log_page_get_type())
G_DECLARE_FINAL_TYPE(TofLogPage, tof_log_page, TOF, LOG_PAGE, GtkBox)

void tof_log_page_set_workbench(TofLogPage *self, const TofWorkbench *bench);
