#include "tune-page.h"

#include <glib/gi18n.h>

#include "figure-text.h"
#include "study.h"
#include "widget-utils.h"

static const TofFigure plottable[] = {TOF_FIGURE_TEMPORAL_NOISE,  TOF_FIGURE_FILL_RATE,
                                      TOF_FIGURE_SATURATION_RATE, TOF_FIGURE_MEAN_DEPTH,
                                      TOF_FIGURE_MEAN_AMPLITUDE,  TOF_FIGURE_PLANE_RMS,
                                      TOF_FIGURE_FRAME_RATE};

struct _TofTunePage {
    TofJobPage parent;

    GtkWidget *form, *results, *apply, *save;
    GtkDropDown *setting, *other_setting, *figure;
    GtkEditable *values, *other_values, *min_fill, *max_saturation, *min_rate;
    TofPlot *plot;
    GtkLabel *verdict;

    GPtrArray *fields; /* const TofField, as the first list has them; the second starts with none */
    int best;
};

G_DEFINE_FINAL_TYPE(TofTunePage, tof_tune_page, TOF_TYPE_JOB_PAGE)

static void list_fields(TofTunePage *self, gboolean tunable)
{
    const TofWorkbench *bench = tof_job_page_get_workbench(TOF_JOB_PAGE(self));
    const TofRegisterMap *map = tof_session_get_map(bench->session);

    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);

        if ((field->tunable != NULL) == tunable && field->type != TOF_FIELD_ACTION &&
            tof_edits_can_change(bench->edits, field) &&
            !tof_session_why_unavailable(bench->session, field))
            g_ptr_array_add(self->fields, (gpointer)field);
    }
}

static void reset(TofJobPage *page)
{
    TofTunePage *self = TOF_TUNE_PAGE(page);
    g_autoptr(GtkStringList) first = gtk_string_list_new(NULL);
    g_autoptr(GtkStringList) second = gtk_string_list_new((const char *[]){_("None"), NULL});

    g_ptr_array_set_size(self->fields, 0);
    list_fields(self, TRUE);
    list_fields(self, FALSE);
    for (guint i = 0; i < self->fields->len; i++) {
        const TofField *field = self->fields->pdata[i];

        gtk_string_list_append(first, field->label);
        gtk_string_list_append(second, field->label);
    }
    gtk_drop_down_set_model(self->setting, G_LIST_MODEL(first));
    gtk_drop_down_set_model(self->other_setting, G_LIST_MODEL(second));
    gtk_editable_set_text(self->values, "");
    gtk_editable_set_text(self->other_values, "");
}

static void show_plot(TofTunePage *self)
{
    TofStudy *study = tof_job_page_get_data(TOF_JOB_PAGE(self));
    const TofFigure figure = plottable[gtk_drop_down_get_selected(self->figure)];

    if (study && tof_study_plot(study, figure, self->best, self->plot) > 0)
        gtk_widget_set_visible(self->results, TRUE);
}

static void follow(TofJobPage *page)
{
    show_plot(TOF_TUNE_PAGE(page));
}

static void show_verdict(TofTunePage *self, const TofStudy *study)
{
    const TofSweep *sweep = &study->tune.sweep;

    if (self->best < 0) {
        tof_label_update(self->verdict, "%s",
                         study->tune.shortfall ? study->tune.shortfall
                                               : _("No point is within the limits."));
        return;
    }

    const TofSweepPoint *best = &g_array_index(sweep->points, TofSweepPoint, self->best);
    g_autofree char *settings = tof_sweep_describe_point(sweep, best->values);
    g_autofree char *noise = tof_figure_format(
        TOF_FIGURE_TEMPORAL_NOISE, best->quality.figures[TOF_FIGURE_TEMPORAL_NOISE], FALSE);

    tof_label_update(self->verdict, _("Best of %u: %s of noise with %s"), sweep->points->len, noise,
                     settings);
}

static void finish(TofJobPage *page, const GError *error)
{
    TofTunePage *self = TOF_TUNE_PAGE(page);
    const TofStudy *study = tof_job_page_get_data(page);

    self->best = tof_study_find_best(study);
    if (!error)
        tof_job_page_show_warnings(page, study->tune.sweep.warnings);
    if (!error || self->best >= 0)
        show_verdict(self, study);
    gtk_widget_set_sensitive(self->apply, self->best >= 0);
    gtk_widget_set_sensitive(self->save, TRUE);
    show_plot(self);
}

static gboolean add_axis(TofTunePage *self, TofAxes *axes, guint index, GtkEditable *entry)
{
    const TofWorkbench *bench = tof_job_page_get_workbench(TOF_JOB_PAGE(self));
    const TofField *field = self->fields->pdata[index];
    const char *values = gtk_editable_get_text(entry);
    g_autofree char *text = g_strconcat(field->name, *values ? "=" : "", values, NULL);
    g_autoptr(GError) error = NULL;

    if (tof_axes_parse(axes, tof_session_get_map(bench->session), text, TOF_SWEEP_SPREAD, &error))
        return TRUE;
    tof_job_page_show_error(TOF_JOB_PAGE(self), error);
    return FALSE;
}

/* The plot's own setting goes last, since that one steps fastest. */
static gboolean read_axes(TofTunePage *self, TofAxes *axes)
{
    const guint other = gtk_drop_down_get_selected(self->other_setting);

    return (other == 0 || add_axis(self, axes, other - 1, self->other_values)) &&
           add_axis(self, axes, gtk_drop_down_get_selected(self->setting), self->values);
}

static gboolean read_limits(TofTunePage *self, TofTuneLimits *limits)
{
    TofJobPage *page = TOF_JOB_PAGE(self);
    double fill = 100 * limits->min_fill_rate, saturation = 100 * limits->max_saturation_rate;

    if (!tof_job_page_read_entry(page, self->min_fill, _("Fill rate"), "", &fill) ||
        !tof_job_page_read_entry(page, self->max_saturation, _("Saturation"), "", &saturation))
        return FALSE;
    limits->min_fill_rate = fill / 100;
    limits->max_saturation_rate = saturation / 100;
    return tof_job_page_read_entry(page, self->min_rate, _("Frame rate"), "",
                                   &limits->min_frame_rate);
}

static void start(TofTunePage *self, gboolean is_search)
{
    TofJobPage *page = TOF_JOB_PAGE(self);
    TofStudy *study = tof_study_new(is_search);
    TofRegionChoice *choice = &study->tune.sweep.measure.region;

    if (!read_limits(self, &study->tune.limits) ||
        (!is_search && !read_axes(self, study->tune.sweep.axes))) {
        g_rc_box_release_full(study, tof_study_clear);
        return;
    }
    if (tof_views_get_region(tof_job_page_get_workbench(page)->views, &choice->region))
        choice->kind = TOF_REGION_PLACED;
    self->best = -1;
    tof_label_update(self->verdict, "%s", "");
    gtk_widget_set_sensitive(self->apply, FALSE);
    gtk_widget_set_sensitive(self->save, FALSE);
    tof_job_page_run(page, tof_study_work, study, tof_study_clear);
}

static void start_sweep(TofTunePage *self)
{
    start(self, FALSE);
}

static void start_search(TofTunePage *self)
{
    start(self, TRUE);
}

static void apply_best(TofTunePage *self)
{
    const TofWorkbench *bench = tof_job_page_get_workbench(TOF_JOB_PAGE(self));
    g_autoptr(TofChanges) changes = tof_study_make_changes(
        tof_job_page_get_data(TOF_JOB_PAGE(self)), tof_session_get_map(bench->session), self->best);

    tof_edits_apply(bench->edits, changes);
}

static void save_table(TofJobPage *page)
{
    tof_job_page_save(page, _("Save the Table"), "sweep.csv", tof_study_write_csv, NULL);
}

static void finalize(GObject *object)
{
    g_ptr_array_unref(TOF_TUNE_PAGE(object)->fields);
    G_OBJECT_CLASS(tof_tune_page_parent_class)->finalize(object);
}

static void tof_tune_page_class_init(TofTunePageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    TOF_JOB_PAGE_CLASS(class)->reset = reset;
    TOF_JOB_PAGE_CLASS(class)->follow = follow;
    TOF_JOB_PAGE_CLASS(class)->finish = finish;
    g_type_ensure(TOF_TYPE_PLOT);
    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "measuring/tune-page.ui");
    gtk_widget_class_bind_template_child(widget_class, TofTunePage, form);
    gtk_widget_class_bind_template_child(widget_class, TofTunePage, results);
    gtk_widget_class_bind_template_child(widget_class, TofTunePage, apply);
    gtk_widget_class_bind_template_child(widget_class, TofTunePage, save);
    gtk_widget_class_bind_template_child(widget_class, TofTunePage, setting);
    gtk_widget_class_bind_template_child(widget_class, TofTunePage, other_setting);
    gtk_widget_class_bind_template_child(widget_class, TofTunePage, figure);
    gtk_widget_class_bind_template_child(widget_class, TofTunePage, values);
    gtk_widget_class_bind_template_child(widget_class, TofTunePage, other_values);
    gtk_widget_class_bind_template_child(widget_class, TofTunePage, min_fill);
    gtk_widget_class_bind_template_child(widget_class, TofTunePage, max_saturation);
    gtk_widget_class_bind_template_child(widget_class, TofTunePage, min_rate);
    gtk_widget_class_bind_template_child(widget_class, TofTunePage, plot);
    gtk_widget_class_bind_template_child(widget_class, TofTunePage, verdict);
    gtk_widget_class_bind_template_callback(widget_class, start_sweep);
    gtk_widget_class_bind_template_callback(widget_class, start_search);
    gtk_widget_class_bind_template_callback(widget_class, apply_best);
    gtk_widget_class_bind_template_callback(widget_class, save_table);
}

static void tof_tune_page_init(TofTunePage *self)
{
    g_autoptr(GtkStringList) figures = gtk_string_list_new(NULL);

    self->fields = g_ptr_array_new();
    gtk_widget_init_template(GTK_WIDGET(self));
    tof_job_page_lay_out(TOF_JOB_PAGE(self), self->form, self->results);
    tof_label_drop_downs(self->form);
    tof_label_drop_downs(self->results);
    for (gsize i = 0; i < G_N_ELEMENTS(plottable); i++)
        gtk_string_list_append(figures, tof_figure_get_info(plottable[i])->label);
    gtk_drop_down_set_model(self->figure, G_LIST_MODEL(figures));
    g_signal_connect_swapped(self->figure, "notify::selected", G_CALLBACK(show_plot), self);
}
