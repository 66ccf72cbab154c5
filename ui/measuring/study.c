#include "study.h"

#include <math.h>

#include "figure-text.h"
#include "sweep-report.h"

static const TofSweepPoint *nth_point(const TofStudy *study, guint index)
{
    return &g_array_index(study->points, TofSweepPoint, index);
}

/* A search chooses its axes itself, so they too are known only from here on. */
static void on_point(const TofSweep *sweep, const TofSweepPoint *point, gpointer user_data)
{
    TofStudy *study = user_data;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&study->mutex);

    study->n_fields = sweep->axes->len;
    for (guint i = 0; i < study->n_fields; i++)
        study->fields[i] = tof_axes_nth(sweep->axes, i)->field;
    g_array_append_vals(study->points, point, 1);
}

TofStudy *tof_study_new(gboolean is_search)
{
    TofStudy *study = g_rc_box_new0(TofStudy);

    study->is_search = is_search;
    study->points = g_array_new(FALSE, FALSE, sizeof(TofSweepPoint));
    g_mutex_init(&study->mutex);
    tof_tune_init(&study->tune);
    study->tune.sweep.on_point = on_point;
    study->tune.sweep.user_data = study;
    return study;
}

void tof_study_clear(gpointer data)
{
    TofStudy *study = data;

    tof_tune_clear(&study->tune);
    g_array_unref(study->points);
    g_mutex_clear(&study->mutex);
}

gboolean tof_study_work(const TofJob *job, gpointer data, GError **error)
{
    TofStudy *study = data;

    return study->is_search ? tof_tune_run(job, &study->tune, error)
                            : tof_sweep_run(job, &study->tune.sweep, error);
}

/* Points that agree in every other setting share a curve, numbered as they first appear. */
static guint find_curve(const TofStudy *study, guint index, guint across, const GArray *plotted)
{
    guint n_curves = 0;

    for (guint other = 0; other < index; other++) {
        const guint curve = g_array_index(plotted, TofPlotPoint, other).curve;
        gboolean agrees = TRUE;

        for (guint i = 0; i < study->n_fields; i++)
            agrees &= i == across ||
                      nth_point(study, other)->values[i] == nth_point(study, index)->values[i];
        if (agrees)
            return curve;
        n_curves = MAX(n_curves, curve + 1);
    }
    return n_curves;
}

guint tof_study_plot(TofStudy *study, TofFigure figure, int best, TofPlot *plot)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&study->mutex);
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(TofPlotPoint));

    if (study->points->len == 0)
        return 0;

    const guint across = study->is_search ? 0 : study->n_fields - 1;
    const TofField *field = study->fields[across];
    g_autofree char *title = tof_figure_make_title(figure);
    g_autofree char *unit = g_strconcat(field->label, *field->unit ? ", " : "", field->unit, NULL);

    for (guint i = 0; i < study->points->len; i++) {
        const TofSweepPoint *point = nth_point(study, i);
        const TofPlotPoint plotted = {point->values[across],
                                      tof_figure_scale(figure, point->quality.figures[figure]),
                                      find_curve(study, i, across, points)};

        g_array_append_val(points, plotted);
    }
    tof_plot_show(plot, &(TofPlotContent){title, unit, points, .min_y_span = 0.1, .baseline = NAN,
                                          .best = best, .has_dots = TRUE,
                                          .has_lines = !study->is_search});
    return points->len;
}

int tof_study_find_best(const TofStudy *study)
{
    const TofTuneLimits *limits = &study->tune.limits;
    double least = INFINITY;
    int best = -1;

    if (study->is_search)
        return study->tune.profile ? (int)study->tune.best : -1;
    for (guint i = 0; i < study->points->len; i++) {
        const double *figures = nth_point(study, i)->quality.figures;

        if (figures[TOF_FIGURE_TEMPORAL_NOISE] < least &&
            figures[TOF_FIGURE_FILL_RATE] >= limits->min_fill_rate &&
            figures[TOF_FIGURE_SATURATION_RATE] <= limits->max_saturation_rate &&
            figures[TOF_FIGURE_FRAME_RATE] >= limits->min_frame_rate) {
            least = figures[TOF_FIGURE_TEMPORAL_NOISE];
            best = (int)i;
        }
    }
    return best;
}

TofChanges *tof_study_make_changes(const TofStudy *study, const TofRegisterMap *map, int point)
{
    TofChanges *changes = tof_axes_list_needs(study->tune.sweep.axes, map);

    for (guint i = 0; i < study->n_fields; i++)
        tof_changes_add(changes, study->fields[i], nth_point(study, point)->values[i]);
    return changes;
}

gboolean tof_study_write_csv(gpointer study, TofOutput *output, GError **error)
{
    return tof_sweep_write_csv(&((TofStudy *)study)->tune.sweep, output, error) &&
           tof_output_commit(output, error);
}
