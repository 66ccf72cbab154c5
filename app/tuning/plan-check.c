/* Holds a plan against its source before any step runs. */
#include <math.h>

#include "correction.h"
#include "errors.h"
#include "plan.h"
#include "profile-file.h"
#include "stand-in.h"

/* A recording says what the camera made of a value, which may be rounded by this share. */
#define ROUNDING 0.005

typedef struct {
    TofYamlReader *reader;
    TofRehearsal rehearsal;
    gboolean unsafe;
    GPtrArray *warnings;
    TofError code; /* of the first mistake */
} Checker;

static void clear_actions(gpointer data)
{
    TofStepActions *actions = data;

    g_array_unref(actions->profile);
    g_array_unref(actions->set);
}

/* Takes the error, which may be NULL. */
static void blame(Checker *checker, const yaml_node_t *node, GError *error)
{
    if (!error)
        return;
    if (tof_yaml_finish(checker->reader, NULL))
        checker->code = error->code;
    tof_yaml_fail(checker->reader, node, "%s", error->message);
    g_error_free(error);
}

static void check_profile(Checker *checker, const TofPlanStep *step, TofStepActions *actions)
{
    GError *error = NULL;
    char *warning = NULL;
    g_autoptr(TofProfile) profile =
        tof_profile_load(step->profile, checker->rehearsal.source->driver, &error);
    g_autoptr(TofChanges) changes =
        profile ? tof_profile_make_changes(profile, &checker->rehearsal, &warning, &error) : NULL;

    if (changes && tof_rehearse(&checker->rehearsal, changes, checker->unsafe, &error))
        g_array_append_vals(actions->profile, changes->data, changes->len);
    if (warning)
        g_ptr_array_add(checker->warnings, warning);
    blame(checker, step->node, error);
}

/* So that a plan runs on a recording that was made with its settings. */
static void drop_recorded_settings(TofSource *source, TofChanges *changes)
{
    for (guint i = changes->len; i-- > 0;) {
        const TofChange *change = tof_changes_nth(changes, i);
        const TofField *field = change->field;

        if (field && field->kind != TOF_FIELD_HOST &&
            fabs(tof_source_get_value(source, field) - change->value) <=
                (field->kind == TOF_FIELD_DERIVED ? ROUNDING * fabs(change->value) : 0))
            g_array_remove_index(changes, i);
    }
}

static void check_set(Checker *checker, const TofPlanStep *step, TofStepActions *actions)
{
    TofRehearsal *rehearsal = &checker->rehearsal;
    GError *error = NULL;

    tof_read_settings(checker->reader, step->set, rehearsal->configuration.map, TRUE, actions->set);
    if (!rehearsal->source->camera)
        drop_recorded_settings(rehearsal->source, actions->set);
    tof_rehearse(rehearsal, actions->set, checker->unsafe, &error);
    blame(checker, step->set, error);
}

static const TofState *find_state(Checker *checker, yaml_node_t *node)
{
    const TofSource *source = checker->rehearsal.source;
    const char *names[sizeof source->driver->states->moves * 8 + 1] = {NULL};

    if (node && !source->camera)
        tof_yaml_fail(checker->reader, node, "a recording has no state");
    if (!node || !source->camera)
        return NULL;
    for (guint i = 0; source->driver->states[i].name; i++)
        names[i] = source->driver->states[i].name;
    return &source->driver->states[tof_yaml_choice(checker->reader, node, names, 0)];
}

static void follow_state(Checker *checker, const TofPlanStep *step, const TofState *asked)
{
    const TofState *states = checker->rehearsal.source->driver->states;
    guint *present = &checker->rehearsal.configuration.state;

    if (asked && asked != &states[*present] && !(states[*present].moves & 1u << (asked - states)))
        tof_yaml_fail(checker->reader, step->state, "the camera cannot go from %s to %s",
                      states[*present].name, asked->name);

    /* A camera passes by itself through a state that has only one way on, as when it restarts. */
    if (asked)
        *present = __builtin_popcount(asked->moves) == 1 ? __builtin_ctz(asked->moves)
                                                         : (int)(asked - states);
    for (guint i = 0; step->measures && states[i].name; i++) {
        if (states[i].streams)
            *present = i;
    }
}

/* Only its frames tell the size of a recording's pictures. */
static void check_region(Checker *checker, const TofPlanStep *step)
{
    const TofRehearsal *rehearsal = &checker->rehearsal;
    GError *error = NULL;
    guint width, height;
    TofRegion region;

    if (step->measures && rehearsal->source->camera &&
        tof_get_picture_size(rehearsal->source->driver, &rehearsal->configuration, &width, &height))
        tof_region_choice_place(&step->measure.region, width, height, &region, &error);
    blame(checker, step->node, error);
}

static TofStepActions check_step(Checker *checker, const TofPlanStep *step)
{
    const TofSource *source = checker->rehearsal.source;
    TofStepActions actions = {tof_changes_new(), tof_changes_new()};
    GError *error = NULL;

    if (step->target_mm > 0 && tof_source_is_virtual(source))
        tof_stand_in_check_distance(step->target_mm, &error);
    blame(checker, step->node, error);
    if (step->profile)
        check_profile(checker, step, &actions);
    if (step->set)
        check_set(checker, step, &actions);
    check_region(checker, step);
    actions.state = find_state(checker, step->state);
    actions.expected_state = find_state(checker, step->expected_state);
    if (source->camera)
        follow_state(checker, step, actions.state);
    else if (step->measure.n_frames > source->n_frames)
        tof_yaml_fail(checker->reader, step->node,
                      "this step measures %u frames, but %s has only %" G_GUINT64_FORMAT,
                      step->measure.n_frames, source->name, source->n_frames);
    return actions;
}

GArray *tof_plan_check(TofPlan *plan, TofSource *source, gboolean unsafe, GPtrArray *warnings,
                       GError **error)
{
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(TofStepActions));
    Checker checker = {plan->reader, .unsafe = unsafe, .warnings = warnings,
                       .code = TOF_ERROR_USAGE};
    gboolean expects = FALSE;

    g_array_set_clear_func(all, clear_actions);
    tof_rehearsal_init(&checker.rehearsal, source);
    tof_read_model(plan->reader, source->driver);
    for (guint i = 0; i < plan->steps->len; i++) {
        const TofPlanStep *step = tof_plan_nth(plan, i);
        const TofStepActions actions = check_step(&checker, step);

        g_array_append_val(all, actions);
        expects |= step->limits->len > 0 || step->expected_state;
    }
    if (!tof_yaml_finish(plan->reader, error)) {
        if (error)
            (*error)->code = checker.code;
        return NULL;
    }
    if (!expects)
        g_ptr_array_add(warnings,
                        g_strdup("the plan expects nothing, so only an error can fail it"));
    return g_steal_pointer(&all);
}
