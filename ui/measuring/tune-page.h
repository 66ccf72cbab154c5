/* Sweeps one or two settings, or searches for the least noise, and plots each point as it comes. */
#pragma once

#include "job-page.h"

#define TOF_TYPE_TUNE_PAGE (tof_tune_page_get_type())
G_DECLARE_FINAL_TYPE(TofTunePage, tof_tune_page, TOF, TUNE_PAGE, TofJobPage)
