#include "bench-page.h"

#include "live-pane.h"
#include "redraw-pacer.h"
#include "status-line.h"
#include "timeline.h"

struct _TofBenchPage {
    GtkBox parent;

    TofViews *views;
    TofLivePane *figures;
    TofSidebar *sidebar;
    TofTimeline *timeline;
    TofStatusLine *status_line;

    TofWorkbench bench;
    TofRedrawPacer *pacer; /* while it is realized */
};

G_DEFINE_FINAL_TYPE(TofBenchPage, tof_bench_page, GTK_TYPE_BOX)

TofViews *tof_bench_page_get_views(TofBenchPage *self)
{
    return self->views;
}

TofSidebar *tof_bench_page_get_sidebar(TofBenchPage *self)
{
    return self->sidebar;
}

GtkWidget *tof_bench_page_get_figures(TofBenchPage *self)
{
    return GTK_WIDGET(self->figures);
}

static void show_newest_frame(gpointer user_data)
{
    TofBenchPage *self = user_data;
    g_autoptr(TofDepthFrame) frame =
        self->bench.session ? tof_session_ref_frame(self->bench.session) : NULL;

    if (frame) {
        tof_views_show_frame(self->views, frame);
        tof_status_line_note_shown(self->status_line, frame);
    }
}

static void on_frame(TofBenchPage *self)
{
    if (self->pacer)
        tof_redraw_pacer_request(self->pacer);
}

/* Whoever draws a region wants its figures. */
static void on_region_changed(TofBenchPage *self)
{
    TofRegion region;

    if (tof_views_get_region(self->views, &region))
        gtk_widget_set_visible(GTK_WIDGET(self->figures), TRUE);
}

void tof_bench_page_set_workbench(TofBenchPage *self, const TofWorkbench *bench)
{
    tof_views_clear(self->views);
    tof_live_pane_set_workbench(self->figures, bench);
    tof_sidebar_set_workbench(self->sidebar, bench);
    tof_timeline_set_session(self->timeline, bench ? bench->session : NULL);
    tof_status_line_set_session(self->status_line, bench ? bench->session : NULL);
    tof_workbench_set(&self->bench, bench, self);
    if (!bench)
        return;
    g_signal_connect_swapped(bench->session, "frame", G_CALLBACK(on_frame), self);
    g_signal_connect_swapped(bench->views, "region-changed", G_CALLBACK(on_region_changed), self);
    on_frame(self);
}

void tof_bench_page_save_layout(TofBenchPage *self, GKeyFile *memory)
{
    g_key_file_set_string(memory, "window", "page", tof_sidebar_get_page(self->sidebar));
    g_key_file_set_boolean(memory, "window", "figures",
                           gtk_widget_get_visible(GTK_WIDGET(self->figures)));
    tof_views_save_layout(self->views, memory, "views");
}

void tof_bench_page_restore_layout(TofBenchPage *self, GKeyFile *memory)
{
    g_autofree char *page = g_key_file_get_string(memory, "window", "page", NULL);

    tof_sidebar_set_page(self->sidebar, page);
    gtk_widget_set_visible(GTK_WIDGET(self->figures),
                           g_key_file_get_boolean(memory, "window", "figures", NULL));
    tof_views_restore_layout(self->views, memory, "views");
}

static void realize(GtkWidget *widget)
{
    TofBenchPage *self = TOF_BENCH_PAGE(widget);

    GTK_WIDGET_CLASS(tof_bench_page_parent_class)->realize(widget);
    self->pacer = tof_redraw_pacer_new(show_newest_frame, self);
    tof_redraw_pacer_watch(self->pacer, gtk_widget_get_frame_clock(widget));
    on_frame(self);
}

static void unrealize(GtkWidget *widget)
{
    g_clear_object(&TOF_BENCH_PAGE(widget)->pacer);
    GTK_WIDGET_CLASS(tof_bench_page_parent_class)->unrealize(widget);
}

static void tof_bench_page_class_init(TofBenchPageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    widget_class->realize = realize;
    widget_class->unrealize = unrealize;
    g_type_ensure(TOF_TYPE_LIVE_PANE);
    g_type_ensure(TOF_TYPE_SIDEBAR);
    g_type_ensure(TOF_TYPE_STATUS_LINE);
    g_type_ensure(TOF_TYPE_TIMELINE);
    g_type_ensure(TOF_TYPE_VIEWS);
    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "bench-page.ui");
    gtk_widget_class_bind_template_child(widget_class, TofBenchPage, views);
    gtk_widget_class_bind_template_child(widget_class, TofBenchPage, figures);
    gtk_widget_class_bind_template_child(widget_class, TofBenchPage, sidebar);
    gtk_widget_class_bind_template_child(widget_class, TofBenchPage, timeline);
    gtk_widget_class_bind_template_child(widget_class, TofBenchPage, status_line);
}

static void tof_bench_page_init(TofBenchPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
