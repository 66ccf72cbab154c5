/* A test plan: steps that set up a camera, measure, and hold the figures against limits.
 * docs/test-plans.md gives the format. One thread at a time may use a plan. */
#pragma once

#include "measurement.h"
#include "yaml-reader.h"

typedef struct {
    TofFigure figure;
    double min, max; /* both count as met; infinite where none is given */
} TofLimit;

/* Its parts run in this order. Strings and nodes belong to the plan. */
typedef struct {
    char *name;
    double target_mm; /* where the target is to be put, or 0 */
    char *profile;    /* or NULL */
    yaml_node_t *set; /* read only once the camera's model is known; or NULL */
    yaml_node_t *state;
    double wait_seconds;
    gboolean measures;
    TofMeasureRequest measure;
    GArray *limits; /* TofLimit */
    yaml_node_t *expected_state;

    yaml_node_t *node;
} TofPlanStep;

/* Paths are already joined to the plan's folder. Any string but `name` may be NULL. */
typedef struct {
    char *name, *description;
    char *source, *calibration, *lens;
    char *keep_folder; /* for recordings of failed steps */
    GArray *steps;     /* TofPlanStep */

    TofYamlReader *reader;
} TofPlan;

/* `name` is a path or the name of a shipped plan. A mistake is a TOF_ERROR_USAGE, by its line. */
TofPlan *tof_plan_load(const char *name, GError **error);
void tof_plan_free(TofPlan *plan);

static inline const TofPlanStep *tof_plan_nth(const TofPlan *plan, guint index)
{
    return &g_array_index(plan->steps, TofPlanStep, index);
}

/* A step as it applies to one source. */
typedef struct {
    TofChanges *profile, *set;
    const TofState *state, *expected_state; /* or NULL */
} TofStepActions;

/* Rehearses the whole plan, and sends no byte. Gives a TofStepActions for each step, and adds to
 * `warnings`. A plan that has failed this check can only be freed. */
GArray *tof_plan_check(TofPlan *plan, TofSource *source, gboolean unsafe, GPtrArray *warnings,
                       GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofPlan, tof_plan_free)
