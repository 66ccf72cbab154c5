#include "tune.h"

#include <math.h>
#include <string.h>

#include "checkpoint.h"
#include "correction.h"
#include "errors.h"
#include "trial.h"

#define RANGE_SETTING "unambiguous_range"

/* For the progress alone: a search cannot know how many trials it needs. */
#define USUAL_TRIALS 12.0

typedef struct {
    guint position[TOF_MAX_AXES];
    gboolean is_refused; /* by the camera's rules, and so never measured */
    guint point;
    TofTrial trial;
} Visit;

typedef struct {
    const TofJob *job;
    TofTune *tune;
    TofRehearsal start;
    TofSceneBounds scene;
    GArray *visits;
} Run;

void tof_tune_init(TofTune *tune)
{
    *tune = (TofTune){
        .limits = {.min_fill_rate = 0.9, .max_saturation_rate = 0.01, .min_frame_rate = 10}};
    tof_sweep_init(&tune->sweep);
}

void tof_tune_clear(TofTune *tune)
{
    tof_sweep_clear(&tune->sweep);
    g_clear_pointer(&tune->profile, tof_profile_free);
    g_free(tune->shortfall);
}

static TofChanges *make_changes(const Run *run, const guint *position)
{
    return tof_axes_make_changes(run->tune->sweep.axes, run->start.configuration.map, position);
}

static gboolean rehearse(const Run *run, const guint *position, TofRehearsal *outcome,
                         GError **error)
{
    g_autoptr(TofChanges) changes = make_changes(run, position);
    g_autoptr(TofChanges) pruned = tof_rehearsal_prune(&run->start, changes);

    *outcome = run->start;
    return tof_rehearse(outcome, run->start.source->camera ? pruned : changes, FALSE, error);
}

static double get_range(const TofRehearsal *rehearsal)
{
    const TofField *field =
        tof_register_map_find(rehearsal->configuration.map, RANGE_SETTING, NULL);

    return field && rehearsal->source->camera
               ? tof_configuration_get(&rehearsal->configuration, field)
               : INFINITY;
}

static gboolean measure(Run *run, const TofChanges *changes, double range_mm, Visit *visit,
                        GError **error)
{
    TofSweep *sweep = &run->tune->sweep;
    g_auto(TofMeasurement) measurement = {0};

    visit->point = sweep->points->len;
    tof_job_report(run->job, -expm1(-(visit->point / USUAL_TRIALS)), "Trial %u", visit->point + 1);
    if (!tof_sweep_visit(run->job, sweep, changes, &measurement, error))
        return FALSE;
    if (measurement.quality.figures[TOF_FIGURE_FRAMES] < 2)
        return tof_fail(error, TOF_ERROR_USAGE, "noise needs at least two frames to measure");
    visit->trial = tof_trial_make(&measurement, range_mm, &run->scene);
    return TRUE;
}

/* Measures unless it has been there. The result lasts until the next call. */
static const Visit *visit_position(Run *run, const guint *position, GError **error)
{
    const gsize size = run->tune->sweep.axes->len * sizeof *position;
    TofRehearsal outcome;
    Visit visit = {0};

    for (guint i = 0; i < run->visits->len; i++) {
        if (memcmp(g_array_index(run->visits, Visit, i).position, position, size) == 0)
            return &g_array_index(run->visits, Visit, i);
    }

    g_autoptr(TofChanges) changes = make_changes(run, position);

    memcpy(visit.position, position, size);
    visit.is_refused = !rehearse(run, position, &outcome, NULL);
    if (!visit.is_refused && !measure(run, changes, get_range(&outcome), &visit, error))
        return NULL;
    g_array_append_val(run->visits, visit);
    return &g_array_index(run->visits, Visit, run->visits->len - 1);
}

static gboolean judge(const guint *position, TofVerdict *verdict, gpointer user_data,
                      GError **error)
{
    Run *run = user_data;
    const Visit *visit = visit_position(run, position, error);

    if (!visit)
        return FALSE;
    *verdict = visit->is_refused
                   ? (TofVerdict){INFINITY, FALSE, INFINITY}
                   : tof_trial_judge(&visit->trial, &run->tune->limits, &run->scene, NULL);
    return TRUE;
}

/* A distance that has wrapped round looks like any other, except beside a longer range. So the best
 * settings are tried once more, with the longest that the axes offer. */
static gboolean look_farther(Run *run, const guint *position, GError **error)
{
    const TofAxes *axes = run->tune->sweep.axes;
    guint moved[TOF_MAX_AXES], farthest[TOF_MAX_AXES];
    TofRehearsal outcome;
    double longest_mm = rehearse(run, position, &outcome, NULL) ? get_range(&outcome) : INFINITY;

    memcpy(farthest, position, sizeof farthest);
    for (guint axis = 0; axis < axes->len; axis++) {
        memcpy(moved, position, sizeof moved);
        for (guint end = 0; end < 2; end++) {
            moved[axis] = end * (tof_axes_nth(axes, axis)->values->len - 1);
            if (rehearse(run, moved, &outcome, NULL) && get_range(&outcome) > longest_mm) {
                longest_mm = get_range(&outcome);
                memcpy(farthest, moved, sizeof farthest);
            }
        }
    }
    return visit_position(run, farthest, error) != NULL;
}

static gboolean search_from(Run *run, guint *position, GError **error)
{
    const TofAxes *axes = run->tune->sweep.axes;
    TofSearch search = {axes->len, .judge = judge, .user_data = run};
    TofVerdict before, after;

    for (guint i = 0; i < axes->len; i++) {
        search.lengths[i] = tof_axes_nth(axes, i)->values->len;
        search.is_unordered[i] = tof_axes_nth(axes, i)->field->type != TOF_FIELD_NUMBER;
    }
    if (!tof_search_run(&search, position, error) || !judge(position, &before, run, error) ||
        !look_farther(run, position, error) || !judge(position, &after, run, error))
        return FALSE;
    return after.violation == before.violation || tof_search_run(&search, position, error);
}

static gboolean conclude(Run *run, const guint *position, GError **error)
{
    TofTune *tune = run->tune;
    const Visit *best = visit_position(run, position, error);
    g_autoptr(GString) shortfall = g_string_new(NULL);
    g_autoptr(TofChanges) changes = make_changes(run, position);

    if (!best)
        return FALSE;
    tune->best = best->point;
    if (tof_trial_judge(&best->trial, &tune->limits, &run->scene, shortfall).violation > 0) {
        tune->shortfall = g_strdup(shortfall->str);
        return TRUE;
    }
    if (!tof_source_apply_pruned(run->job->source, changes, FALSE, error))
        return FALSE;

    const TofSweepPoint *point = &g_array_index(tune->sweep.points, TofSweepPoint, tune->best);
    g_autofree char *settings = tof_sweep_describe_point(&tune->sweep, point->values);

    tune->profile = tof_profile_capture(run->job->source);
    tune->profile->description = g_strdup_printf("Tuned for the least noise: %s", settings);
    return TRUE;
}

/* The first point has the settings that the source came with, which may be the search's start. */
static gboolean search_and_conclude(Run *run, guint *position, gboolean starts_as_found,
                                    GError **error)
{
    g_autoptr(TofChanges) none = tof_changes_new();

    return (starts_as_found || measure(run, none, get_range(&run->start), &(Visit){0}, error)) &&
           search_from(run, position, error) && conclude(run, position, error);
}

static gboolean can_tune(const TofRehearsal *start, const TofField *field)
{
    const TofCamera *camera = start->source->camera;

    if (!field->tunable)
        return FALSE;
    return camera ? !camera->unavailable[field->index] : field->kind == TOF_FIELD_HOST;
}

/* Less noise is no gain at a frequency where the distances go uncorrected. */
static void keep_to_calibration(const TofSource *source, TofAxis *axis)
{
    const TofCalibrator *calibrator = source->driver->calibrator;
    const GPtrArray *bands = source->calibration ? source->calibration->bands : NULL;

    if (!calibrator || !bands || bands->len == 0 ||
        !g_str_equal(axis->field->name, calibrator->frequency))
        return;
    g_array_set_size(axis->values, 0);
    for (guint i = 0; i < bands->len; i++)
        g_array_append_val(axis->values, ((const TofBand *)bands->pdata[i])->modulation_mhz);
}

static gboolean add_tunable_axes(const TofRehearsal *start, TofAxes *axes, GError **error)
{
    const TofRegisterMap *map = start->configuration.map;

    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);

        if (!can_tune(start, field))
            continue;
        if (!tof_axes_parse(axes, map, field->name, TOF_TUNE_SPREAD, error))
            return FALSE;
        keep_to_calibration(start->source, tof_axes_nth(axes, axes->len - 1));
    }
    return axes->len > 0 ||
           tof_fail(error, TOF_ERROR_USAGE,
                    "%s has no tunable setting that can change; name the %s to try",
                    start->source->name, start->source->camera ? "settings" : "host settings");
}

static int compare_values(gconstpointer a, gconstpointer b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Returns the index of the value nearest to the present one, which a range is made to hold. */
static guint sort_axis(TofAxis *axis, double present)
{
    guint nearest = 0;

    g_array_sort(axis->values, compare_values);
    for (guint i = 1; i < axis->values->len; i++) {
        if (fabs(tof_axis_nth(axis, i) - present) < fabs(tof_axis_nth(axis, nearest) - present))
            nearest = i;
    }
    if (axis->is_spread && nearest > 0 && nearest < axis->values->len - 1 &&
        tof_field_check_value(axis->field, present, NULL))
        g_array_index(axis->values, double, nearest) = present;
    return nearest;
}

gboolean tof_tune_run(const TofJob *job, TofTune *tune, GError **error)
{
    TofAxes *axes = tune->sweep.axes;
    g_autoptr(GArray) visits = g_array_new(FALSE, FALSE, sizeof(Visit));
    Run run = {job, tune, .visits = visits};
    guint position[TOF_MAX_AXES] = {0};
    TofRehearsal first;

    tof_rehearsal_init(&run.start, job->source);
    if (axes->len == 0 && !add_tunable_axes(&run.start, axes, error))
        return FALSE;
    for (guint i = 0; i < axes->len; i++) {
        TofAxis *axis = tof_axes_nth(axes, i);

        position[i] = sort_axis(axis, tof_configuration_get(&run.start.configuration, axis->field));
    }
    if (!rehearse(&run, position, &first, error))
        return FALSE;

    gboolean starts_as_found =
        tof_configurations_match(&first.configuration, &run.start.configuration);
    TofCheckpoint *checkpoint = tof_checkpoint_new(job->source);

    return tof_checkpoint_restore(
        checkpoint, search_and_conclude(&run, position, starts_as_found, error), error);
}
