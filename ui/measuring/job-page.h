/* The base of the pages that run a long job on the session: a form, a bar with the job's progress
 * and a button that cancels it, a message, and the results. A subclass's template has the children
 * "form" and "results", which it hands over with tof_job_page_lay_out(). */
#pragma once

#include "output-file.h"
#include "workbench.h"

#define TOF_TYPE_JOB_PAGE (tof_job_page_get_type())
G_DECLARE_DERIVABLE_TYPE(TofJobPage, tof_job_page, TOF, JOB_PAGE, AdwBin)

struct _TofJobPageClass {
    AdwBinClass parent;

    /* There is a new session, and the last job has been forgotten. */
    void (*reset)(TofJobPage *self);

    /* Optional. Comes a few times a second while the job runs. */
    void (*follow)(TofJobPage *self);

    /* The job has ended, and `error` is NULL or has been shown. */
    void (*finish)(TofJobPage *self, const GError *error);
};

/* NULL lets go. */
void tof_job_page_set_workbench(TofJobPage *self, const TofWorkbench *workbench);

/* For subclasses. */

void tof_job_page_lay_out(TofJobPage *self, GtkWidget *form, GtkWidget *results);

/* Its members are NULL while there is no session. */
const TofWorkbench *tof_job_page_get_workbench(TofJobPage *self);

/* Takes `data`, a g_rc_box that `clear` empties. The page keeps it until the next job or session.
 */
void tof_job_page_run(TofJobPage *self, TofJobFunc func, gpointer data, GDestroyNotify clear);

/* That of the last job, or NULL. It is the job's own until the job has ended. */
gpointer tof_job_page_get_data(TofJobPage *self);

/* Each replaces the message. NULL or an empty list takes it away. */
void tof_job_page_show_error(TofJobPage *self, const GError *error);
void tof_job_page_show_warnings(TofJobPage *self, const GPtrArray *warnings);
void tof_job_page_show_note(TofJobPage *self, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Reads a number from 0 up from an entry, or else shows what is wrong. An empty one leaves `value`
 * as it is, if that is a number. */
gboolean tof_job_page_read_entry(TofJobPage *self, GtkEditable *entry, const char *name,
                                 const char *unit, double *value);

/* Asks for a file's name, and has `write` fill it with the last job's results. */
typedef gboolean (*TofResultWriter)(gpointer data, TofOutput *output, GError **error);
void tof_job_page_save(TofJobPage *self, const char *title, const char *name, TofResultWriter write,
                       void (*saved)(TofJobPage *self, const char *path));
