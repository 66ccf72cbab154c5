#include "sweep.h"

#include "checkpoint.h"
#include "errors.h"

void tof_sweep_init(TofSweep *sweep)
{
    *sweep = (TofSweep){
        .axes = tof_axes_new(),
        .measure = TOF_MEASURE_REQUEST_INIT,
        .points = g_array_new(FALSE, FALSE, sizeof(TofSweepPoint)),
        .warnings = g_ptr_array_new_with_free_func(g_free),
    };
}

void tof_sweep_clear(TofSweep *sweep)
{
    g_array_unref(sweep->axes);
    g_array_unref(sweep->points);
    g_ptr_array_unref(sweep->warnings);
    g_clear_pointer(&sweep->processor, tof_processor_free);
}

double tof_sweep_count_points(const TofSweep *sweep)
{
    double count = 1;

    for (guint i = 0; i < sweep->axes->len; i++)
        count *= tof_axes_nth(sweep->axes, i)->values->len;
    return count;
}

char *tof_sweep_describe_point(const TofSweep *sweep, const double *values)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < sweep->axes->len; i++) {
        const TofField *field = tof_axes_nth(sweep->axes, i)->field;
        g_autofree char *value = tof_field_format(field, values[i]);

        g_string_append_printf(text, "%s%s=%s", i ? ", " : "", field->name, value);
    }
    return g_string_free(text, FALSE);
}

gboolean tof_sweep_visit(const TofJob *job, TofSweep *sweep, const TofChanges *changes,
                         TofMeasurement *measurement, GError **error)
{
    const TofJob quiet = {job->source, job->cancelled};
    TofMeasureRequest request = sweep->measure;

    if (job->source->camera && request.n_frames == 0)
        request.n_frames = TOF_SWEEP_FRAMES;
    if (!sweep->processor)
        sweep->processor = tof_processor_new(job->source->driver);
    measurement->processor = sweep->processor;
    measurement->follows_change = TRUE;
    if (!tof_job_check(job, error) ||
        !tof_source_apply_pruned(job->source, changes, FALSE, error) ||
        !tof_measure(&quiet, &request, measurement, error))
        return FALSE;

    TofSweepPoint point = {.quality = measurement->quality};

    for (guint i = 0; i < sweep->axes->len; i++)
        point.values[i] = tof_source_get_value(job->source, tof_axes_nth(sweep->axes, i)->field);
    g_array_append_val(sweep->points, point);
    if (measurement->warning &&
        !g_ptr_array_find_with_equal_func(sweep->warnings, measurement->warning, g_str_equal, NULL))
        g_ptr_array_add(sweep->warnings, g_strdup(measurement->warning));
    if (sweep->on_point)
        sweep->on_point(sweep, &point, sweep->user_data);
    return TRUE;
}

static TofChanges *make_point(const TofSweep *sweep, const TofSource *source, guint number,
                              char **description)
{
    guint indices[TOF_MAX_AXES];
    double values[TOF_MAX_AXES];

    for (guint i = sweep->axes->len; i-- > 0;) {
        const TofAxis *axis = tof_axes_nth(sweep->axes, i);

        indices[i] = number % axis->values->len;
        values[i] = tof_axis_nth(axis, indices[i]);
        number /= axis->values->len;
    }
    *description = tof_sweep_describe_point(sweep, values);
    return tof_axes_make_changes(sweep->axes, tof_driver_get_map(source->driver), indices);
}

static void tell_of_needs(TofSweep *sweep, const TofRehearsal *present)
{
    g_autoptr(TofChanges) needs = tof_axes_list_needs(sweep->axes, present->configuration.map);

    for (guint i = 0; i < needs->len; i++) {
        const TofChange *need = tof_changes_nth(needs, i);
        g_autofree char *value = tof_change_format_value(need);

        if (!tof_rehearsal_holds(present, need))
            g_ptr_array_add(sweep->warnings,
                            g_strdup_printf("%s is %s during the sweep, or the camera would ignore "
                                            "the swept values",
                                            need->field->name, value));
    }
}

static gboolean check_points(const TofJob *job, TofSweep *sweep, GError **error)
{
    const double n_points = tof_sweep_count_points(sweep);
    TofRehearsal present;

    if (n_points > TOF_MAX_POINTS)
        return tof_fail(error, TOF_ERROR_USAGE,
                        "that makes %.0f points, and a sweep takes at most %d; use larger steps",
                        n_points, TOF_MAX_POINTS);
    tof_rehearsal_init(&present, job->source);

    TofRehearsal rehearsal = present;

    for (guint number = 0; number < n_points; number++) {
        g_autofree char *description = NULL;
        g_autoptr(TofChanges) all = make_point(sweep, job->source, number, &description);
        g_autoptr(TofChanges) changes = tof_rehearsal_prune(&rehearsal, all);

        if (!tof_rehearse(&rehearsal, job->source->camera ? changes : all, FALSE, error)) {
            g_prefix_error(error, "at %s: ", description);
            return FALSE;
        }
    }
    tell_of_needs(sweep, &present);
    return TRUE;
}

static gboolean visit_points(const TofJob *job, TofSweep *sweep, GError **error)
{
    const double n_points = tof_sweep_count_points(sweep);

    for (guint number = 0; number < n_points; number++) {
        g_autofree char *description = NULL;
        g_autoptr(TofChanges) changes = make_point(sweep, job->source, number, &description);
        g_auto(TofMeasurement) measurement = {0};

        tof_job_report(job, number / n_points, "%s", description);
        if (!tof_sweep_visit(job, sweep, changes, &measurement, error))
            return FALSE;
    }
    return TRUE;
}

gboolean tof_sweep_run(const TofJob *job, TofSweep *sweep, GError **error)
{
    if (!check_points(job, sweep, error))
        return FALSE;

    TofCheckpoint *checkpoint = tof_checkpoint_new(job->source);

    return tof_checkpoint_restore(checkpoint, visit_points(job, sweep, error), error);
}
