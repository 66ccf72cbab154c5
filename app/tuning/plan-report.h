/* What a run of a plan found, for other programs. The caller commits each output. */
#pragma once

#include "plan-run.h"
#include "quality-report.h"

/* "passed", "failed", "error" or "skipped". */
const char *tof_step_outcome_name(TofStepOutcome outcome);

JsonObject *tof_plan_run_to_json(const TofPlanRun *run, const char *source);

/* One row for each limit, and then one for its step as a whole. */
gboolean tof_plan_run_write_csv(const TofPlanRun *run, TofOutput *output, GError **error);

/* One test case for each step, and one more for an error outside the steps. */
gboolean tof_plan_run_write_junit(const TofPlanRun *run, const char *source, TofOutput *output,
                                  GError **error);
