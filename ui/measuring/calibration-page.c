#include "calibration-page.h"

#include <glib/gi18n.h>
#include <math.h>

#include "calibrate.h"
#include "calibration-file.h"
#include "figure-text.h"
#include "live-meter.h"
#include "widget-utils.h"

/* For aiming alone: the calibration has the last word. An uncalibrated camera bends a wall. */
#define MAX_TILT_DEGREES 1.5
#define MAX_ROUGHNESS 0.04 /* of the distance */
#define MIN_FILL_RATE 0.9

typedef struct {
    TofCalibrationRequest request;
    TofCalibrationReport report;
    TofCalibration *calibration;
} Calibrating;

struct _TofCalibrationPage {
    TofJobPage parent;

    GtkWidget *form, *results;
    GtkLabel *flat, *square, *lit;
    GtkEditable *distance, *warm_up;
    GtkLabel *mean_before, *mean_after, *rms_before, *rms_after, *summary;

    TofLiveMeter *meter; /* while the page is mapped */
};

G_DEFINE_FINAL_TYPE(TofCalibrationPage, tof_calibration_page, TOF_TYPE_JOB_PAGE)

static void show_check(GtkLabel *label, gboolean is_met, const char *word,
                       const TofQuality *quality, TofFigure figure)
{
    g_autofree char *value = tof_figure_format(figure, quality->figures[figure], FALSE);

    tof_label_update(label, "%s: %s", word, value);
    tof_set_css_class(label, "success", is_met);
    tof_set_css_class(label, "warning", !is_met);
}

static void on_measured(TofCalibrationPage *self, const TofQuality *quality)
{
    const double *figures = quality->figures;
    const gboolean is_flat =
        figures[TOF_FIGURE_PLANE_RMS] < MAX_ROUGHNESS * figures[TOF_FIGURE_MEAN_DEPTH];
    const gboolean is_square = figures[TOF_FIGURE_TILT] < MAX_TILT_DEGREES;
    const gboolean is_lit = figures[TOF_FIGURE_FILL_RATE] >= MIN_FILL_RATE;

    show_check(self->flat, is_flat, is_flat ? _("Flat") : _("Not flat"), quality,
               TOF_FIGURE_PLANE_RMS);
    show_check(self->square, is_square, is_square ? _("Square") : _("Tilted"), quality,
               TOF_FIGURE_TILT);
    show_check(self->lit, is_lit, is_lit ? _("Seen") : _("Too little"), quality,
               TOF_FIGURE_FILL_RATE);
}

static void renew_meter(TofCalibrationPage *self)
{
    TofSession *session = tof_job_page_get_workbench(TOF_JOB_PAGE(self))->session;

    if (self->meter)
        g_signal_handlers_disconnect_by_data(self->meter, self);
    g_clear_object(&self->meter);
    if (!session || !gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    self->meter = tof_live_meter_new(session);
    g_signal_connect_swapped(self->meter, "measured", G_CALLBACK(on_measured), self);
}

static void reset(TofJobPage *page)
{
    renew_meter(TOF_CALIBRATION_PAGE(page));
}

static void clear_calibrating(gpointer data)
{
    Calibrating *calibrating = data;

    tof_calibration_report_clear(&calibrating->report);
    g_clear_pointer(&calibrating->calibration, tof_calibration_unref);
}

static gboolean calibrate(const TofJob *job, gpointer data, GError **error)
{
    Calibrating *calibrating = data;

    calibrating->calibration =
        tof_calibrate(job, &calibrating->request, &calibrating->report, error);
    return calibrating->calibration != NULL;
}

static void start(TofCalibrationPage *self)
{
    TofJobPage *page = TOF_JOB_PAGE(self);
    Calibrating calibrating = {{.distance_mm = NAN}};
    TofCalibrationRequest *request = &calibrating.request;

    if (tof_job_page_read_entry(page, self->distance, _("Distance"), "mm", &request->distance_mm) &&
        tof_job_page_read_entry(page, self->warm_up, _("Warm-up"), "s", &request->warm_up_seconds))
        tof_job_page_run(page, calibrate, g_rc_box_dup(sizeof calibrating, &calibrating),
                         clear_calibrating);
}

static void show_error_mm(GtkLabel *label, const char *name, double mm)
{
    g_autofree char *text = tof_figure_format(TOF_FIGURE_ACCURACY, mm, FALSE);
    g_autofree char *spoken = g_strjoin(" ", name, text, NULL);

    gtk_label_set_text(label, text);
    tof_set_accessible_label(label, spoken);
}

static void finish(TofJobPage *page, const GError *error)
{
    TofCalibrationPage *self = TOF_CALIBRATION_PAGE(page);
    const Calibrating *calibrating = tof_job_page_get_data(page);

    if (error)
        return;

    const TofBandReport *band = &g_array_index(calibrating->report.bands, TofBandReport, 0);

    show_error_mm(self->mean_before, _("Mean error before"), band->before.mean_mm);
    show_error_mm(self->mean_after, _("Mean error after"), band->after.mean_mm);
    show_error_mm(self->rms_before, _("RMS error before"), band->before.rms_mm);
    show_error_mm(self->rms_after, _("RMS error after"), band->after.rms_mm);
    tof_label_update(self->summary, _("Fitted on %u frames, and checked on %u others."),
                     band->n_fitted, band->n_checked);
    tof_job_page_show_warnings(page, calibrating->report.warnings);
    gtk_widget_set_visible(self->results, TRUE);
}

static gboolean write_calibration(gpointer calibrating, TofOutput *output, GError **error)
{
    return tof_calibration_write(((Calibrating *)calibrating)->calibration, output, error);
}

static void on_loaded(GObject *session, GAsyncResult *result, gpointer user_data)
{
    g_autoptr(TofJobPage) page = user_data;
    g_autoptr(GError) error = NULL;

    if (tof_job_page_get_workbench(page)->session != TOF_SESSION(session))
        return;
    if (tof_session_finish(TOF_SESSION(session), result, &error))
        tof_job_page_show_note(page, "%s", _("The calibration is saved, and in use."));
    else
        tof_job_page_show_error(page, error);
}

static void use_calibration(TofJobPage *page, const char *path)
{
    tof_session_load_calibration(tof_job_page_get_workbench(page)->session, path, NULL, on_loaded,
                                 g_object_ref(page));
}

static void save(TofJobPage *page)
{
    const TofCalibration *made = ((Calibrating *)tof_job_page_get_data(page))->calibration;
    g_autofree char *name =
        g_strconcat(made->model, *made->serial ? "-" : "", made->serial, ".tofcal", NULL);

    tof_job_page_save(page, _("Save the Calibration"), name, write_calibration, use_calibration);
}

static void tof_calibration_page_class_init(TofCalibrationPageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    TOF_JOB_PAGE_CLASS(class)->reset = reset;
    TOF_JOB_PAGE_CLASS(class)->finish = finish;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                TOF_UI_PATH "measuring/calibration-page.ui");
    gtk_widget_class_bind_template_child(widget_class, TofCalibrationPage, form);
    gtk_widget_class_bind_template_child(widget_class, TofCalibrationPage, results);
    gtk_widget_class_bind_template_child(widget_class, TofCalibrationPage, flat);
    gtk_widget_class_bind_template_child(widget_class, TofCalibrationPage, square);
    gtk_widget_class_bind_template_child(widget_class, TofCalibrationPage, lit);
    gtk_widget_class_bind_template_child(widget_class, TofCalibrationPage, distance);
    gtk_widget_class_bind_template_child(widget_class, TofCalibrationPage, warm_up);
    gtk_widget_class_bind_template_child(widget_class, TofCalibrationPage, mean_before);
    gtk_widget_class_bind_template_child(widget_class, TofCalibrationPage, mean_after);
    gtk_widget_class_bind_template_child(widget_class, TofCalibrationPage, rms_before);
    gtk_widget_class_bind_template_child(widget_class, TofCalibrationPage, rms_after);
    gtk_widget_class_bind_template_child(widget_class, TofCalibrationPage, summary);
    gtk_widget_class_bind_template_callback(widget_class, renew_meter);
    gtk_widget_class_bind_template_callback(widget_class, start);
    gtk_widget_class_bind_template_callback(widget_class, save);
}

static void tof_calibration_page_init(TofCalibrationPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    tof_job_page_lay_out(TOF_JOB_PAGE(self), self->form, self->results);
}
