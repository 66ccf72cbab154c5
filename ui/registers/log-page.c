#include "log-page.h"

#define REFRESH_MS 300

struct _TofLogPage {
    GtkBox parent;

    GtkToggleButton *show_bus, *follows;
    GtkTextView *view;

    TofWorkbench bench;
    guint64 cursor;
    guint timer;
};

G_DEFINE_FINAL_TYPE(TofLogPage, tof_log_page, GTK_TYPE_BOX)

static gboolean read_on(gpointer user_data)
{
    TofLogPage *self = user_data;
    TofSession *session = self->bench.session;
    GtkTextBuffer *buffer = gtk_text_view_get_buffer(self->view);
    GtkTextIter start, end;

    if (!gtk_toggle_button_get_active(self->follows))
        return G_SOURCE_CONTINUE;

    TofLineLog *log = gtk_toggle_button_get_active(self->show_bus)
                          ? tof_session_get_bus_log(session)
                          : tof_session_get_history(session);
    g_autofree char *lines = tof_line_log_read(log, &self->cursor);
    g_autofree char *valid = g_utf8_make_valid(lines, -1);

    if (!*valid)
        return G_SOURCE_CONTINUE;
    gtk_text_buffer_get_end_iter(buffer, &end);
    gtk_text_buffer_insert(buffer, &end, valid, -1);
    gtk_text_buffer_get_start_iter(buffer, &start);
    gtk_text_buffer_get_iter_at_line(
        buffer, &end, MAX(gtk_text_buffer_get_line_count(buffer) - TOF_LINE_LOG_SIZE, 0));
    gtk_text_buffer_delete(buffer, &start, &end);
    gtk_text_view_scroll_mark_onscreen(self->view, gtk_text_buffer_get_mark(buffer, "end"));
    return G_SOURCE_CONTINUE;
}

static void start_afresh(TofLogPage *self)
{
    g_clear_handle_id(&self->timer, g_source_remove);
    if (!self->bench.session || !gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    self->cursor = 0;
    gtk_text_buffer_set_text(gtk_text_view_get_buffer(self->view), "", 0);
    gtk_toggle_button_set_active(self->follows, TRUE);
    self->timer = g_timeout_add(REFRESH_MS, read_on, self);
    read_on(self);
}

void tof_log_page_set_workbench(TofLogPage *self, const TofWorkbench *bench)
{
    tof_workbench_set(&self->bench, bench, self);
    start_afresh(self);
}

static void tof_log_page_class_init(TofLogPageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "registers/log-page.ui");
    gtk_widget_class_bind_template_child(widget_class, TofLogPage, show_bus);
    gtk_widget_class_bind_template_child(widget_class, TofLogPage, follows);
    gtk_widget_class_bind_template_child(widget_class, TofLogPage, view);
    gtk_widget_class_bind_template_callback(widget_class, start_afresh);
}

static void tof_log_page_init(TofLogPage *self)
{
    GtkTextIter end;

    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_text_buffer_get_end_iter(gtk_text_view_get_buffer(self->view), &end);
    gtk_text_buffer_create_mark(gtk_text_view_get_buffer(self->view), "end", &end, FALSE);
}
