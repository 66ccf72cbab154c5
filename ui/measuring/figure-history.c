#include "figure-history.h"

#include <glib/gi18n.h>
#include <math.h>

#include "figure-text.h"

#define SPAN_SECONDS 60
#define MIN_SPAN_SECONDS 10
#define MAX_ENTRIES 1000

/* A longer gap is where the camera was stopped. */
#define MAX_GAP_SECONDS 5

typedef struct {
    gint64 wall_ns;
    TofQuality quality;
} Entry;

struct TofFigureHistory {
    GArray *entries;
    GArray *marks; /* gint64 */
};

TofFigureHistory *tof_figure_history_new(void)
{
    TofFigureHistory *history = g_new(TofFigureHistory, 1);

    history->entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    history->marks = g_array_new(FALSE, FALSE, sizeof(gint64));
    return history;
}

void tof_figure_history_free(TofFigureHistory *history)
{
    g_array_unref(history->entries);
    g_array_unref(history->marks);
    g_free(history);
}

static const Entry *nth_entry(const TofFigureHistory *history, guint index)
{
    return &g_array_index(history->entries, Entry, index);
}

/* Counted from the newest entry, and so 0 or less for the others. */
static double get_age(const TofFigureHistory *history, gint64 wall_ns)
{
    return (double)(wall_ns - nth_entry(history, history->entries->len - 1)->wall_ns) / 1e9;
}

void tof_figure_history_add(TofFigureHistory *history, const TofQuality *quality, gint64 wall_ns)
{
    GArray *entries = history->entries;

    if (entries->len > 0 && get_age(history, wall_ns) < 0)
        g_array_set_size(entries, 0);
    g_array_append_vals(entries, &(Entry){wall_ns, *quality}, 1);
    while (entries->len > MAX_ENTRIES ||
           get_age(history, nth_entry(history, 0)->wall_ns) < -SPAN_SECONDS)
        g_array_remove_index(entries, 0);
}

void tof_figure_history_mark(TofFigureHistory *history, gint64 wall_ns)
{
    if (history->marks->len == MAX_ENTRIES)
        g_array_remove_index(history->marks, 0);
    g_array_append_val(history->marks, wall_ns);
}

void tof_figure_history_plot(const TofFigureHistory *history, TofFigure figure,
                             const TofQuality *baseline, TofPlot *plot)
{
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(TofPlotPoint));
    g_autoptr(GArray) marks = g_array_new(FALSE, FALSE, sizeof(double));
    g_autofree char *title = tof_figure_make_title(figure);
    double from = -MIN_SPAN_SECONDS;

    for (guint i = 0; i < history->entries->len; i++) {
        const Entry *entry = nth_entry(history, i);
        const double age = get_age(history, entry->wall_ns);

        if (i > 0 && age - get_age(history, nth_entry(history, i - 1)->wall_ns) > MAX_GAP_SECONDS)
            g_array_append_vals(points, &(TofPlotPoint){age, NAN}, 1);
        g_array_append_vals(
            points, &(TofPlotPoint){age, tof_figure_scale(figure, entry->quality.figures[figure])},
            1);
        from = MIN(from, age);
    }
    for (guint i = 0; points->len > 0 && i < history->marks->len; i++) {
        const double age = get_age(history, g_array_index(history->marks, gint64, i));

        if (age >= from && age <= 0)
            g_array_append_val(marks, age);
    }
    tof_plot_show(
        plot, &(TofPlotContent){
                  .title = title,
                  .x_unit = _("s"),
                  .points = points,
                  .marks = marks,
                  .x_from = from,
                  .min_y_span = 1,
                  .baseline = baseline ? tof_figure_scale(figure, baseline->figures[figure]) : NAN,
                  .best = -1,
                  .has_lines = TRUE,
              });
}
