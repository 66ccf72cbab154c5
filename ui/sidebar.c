#include "sidebar.h"

#include "calibration-page.h"
#include "log-page.h"
#include "plan-page.h"
#include "register-panel.h"
#include "tune-page.h"

struct _TofSidebar {
    GtkBox parent;

    GtkStack *stack;
    TofRegisterPanel *registers;
    TofJobPage *tune, *calibration, *plan;
    TofLogPage *log;
};

G_DEFINE_FINAL_TYPE(TofSidebar, tof_sidebar, GTK_TYPE_BOX)

void tof_sidebar_set_workbench(TofSidebar *self, const TofWorkbench *bench)
{
    tof_register_panel_set_workbench(self->registers, bench);
    tof_job_page_set_workbench(self->tune, bench);
    tof_job_page_set_workbench(self->calibration, bench);
    tof_job_page_set_workbench(self->plan, bench);
    tof_log_page_set_workbench(self->log, bench);
}

void tof_sidebar_search(TofSidebar *self)
{
    gtk_stack_set_visible_child(self->stack, GTK_WIDGET(self->registers));
    tof_register_panel_search(self->registers);
}

const char *tof_sidebar_get_page(TofSidebar *self)
{
    return gtk_stack_get_visible_child_name(self->stack);
}

void tof_sidebar_set_page(TofSidebar *self, const char *name)
{
    if (name && gtk_stack_get_child_by_name(self->stack, name))
        gtk_stack_set_visible_child_name(self->stack, name);
}

static void tof_sidebar_class_init(TofSidebarClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    g_type_ensure(TOF_TYPE_CALIBRATION_PAGE);
    g_type_ensure(TOF_TYPE_LOG_PAGE);
    g_type_ensure(TOF_TYPE_PLAN_PAGE);
    g_type_ensure(TOF_TYPE_REGISTER_PANEL);
    g_type_ensure(TOF_TYPE_TUNE_PAGE);
    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "sidebar.ui");
    gtk_widget_class_bind_template_child(widget_class, TofSidebar, stack);
    gtk_widget_class_bind_template_child(widget_class, TofSidebar, registers);
    gtk_widget_class_bind_template_child(widget_class, TofSidebar, tune);
    gtk_widget_class_bind_template_child(widget_class, TofSidebar, calibration);
    gtk_widget_class_bind_template_child(widget_class, TofSidebar, plan);
    gtk_widget_class_bind_template_child(widget_class, TofSidebar, log);
}

static void tof_sidebar_init(TofSidebar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
