/* Runs a shipped test plan or the user's own, and shows its table step by step. */
#pragma once

#include "job-page.h"

#define TOF_TYPE_PLAN_PAGE (tof_plan_page_get_type())
G_DECLARE_FINAL_TYPE(TofPlanPage, tof_plan_page, TOF, PLAN_PAGE, TofJobPage)
