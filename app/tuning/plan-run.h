/* Runs a test plan on a source. */
#pragma once

#include "plan.h"

typedef enum {
    TOF_STEP_SKIPPED, /* an earlier step ended the run */
    TOF_STEP_PASSED,
    TOF_STEP_FAILED, /* it missed a limit, and the run went on */
    TOF_STEP_ERROR,  /* it could not be carried out, and ended the run */
} TofStepOutcome;

typedef struct {
    const TofPlanStep *step;
    TofStepOutcome outcome;
    double seconds;
    gboolean has_quality;
    TofQuality quality;
    const char *state, *expected_state; /* static texts; NULL unless a state was expected */
    char *message;                      /* what failed, or NULL */
    char *recording;                    /* the path of its kept frames, or NULL */
} TofStepResult;

/* The caller fills in the request. The job's thread owns all of it until the job ends. */
typedef struct {
    TofPlan *plan; /* the caller's */
    gboolean unsafe;
    const char *keep_folder; /* NULL for the plan's own, if it has one */

    /* Returns once the target of a real camera stands at that Z. A virtual wall moves by itself. */
    gboolean (*place_target)(double distance_mm, gpointer user_data, GError **error);
    void (*on_step)(const TofStepResult *result, gpointer user_data); /* may be NULL */
    gpointer user_data;

    GArray *results;     /* TofStepResult, one for each step */
    GPtrArray *warnings; /* strings */
    GPtrArray *identity; /* TofFact, of the source */
    gboolean has_begun;  /* the plan passed its check */
    char *error;         /* why the run as a whole failed, or NULL */
} TofPlanRun;

void tof_plan_run_init(TofPlanRun *run, TofPlan *plan);
void tof_plan_run_clear(TofPlanRun *run);

/* Checks the plan, runs it, and puts the source back however it ends. A missed limit is not a
 * failure of this call. */
gboolean tof_plan_run(const TofJob *job, TofPlanRun *run, GError **error);

/* Notes what kept the run from its source, so that its reports say so. */
void tof_plan_run_abandon(TofPlanRun *run, const GError *error);

guint tof_plan_run_count(const TofPlanRun *run, TofStepOutcome outcome);

/* A figure that cannot be had meets no limit. */
static inline gboolean tof_limit_is_met(const TofLimit *limit, const TofQuality *quality)
{
    return quality->figures[limit->figure] >= limit->min &&
           quality->figures[limit->figure] <= limit->max;
}

/* Such as "at least 0.95" or "-20 to 20". */
char *tof_limit_describe(const TofLimit *limit);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TofPlanRun, tof_plan_run_clear)
