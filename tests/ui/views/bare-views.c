/* bare-views SOURCE LAYOUT: the views alone, in the room that a window of 1280x720 leaves them.
 *
 * It owns one rectangle, shows what the views signal in a label, and keeps their layout in a file.
 * At its end it prints how often it painted. */
#include <glib-unix.h>

#include "redraw-pacer.h"
#include "session.h"
#include "views.h"

typedef struct {
    TofSession *session;
    TofViews *views;
    GtkLabel *report;
    gboolean is_ending;
} Bench;

static void show_frame(gpointer data)
{
    Bench *bench = data;
    g_autoptr(TofDepthFrame) frame = tof_session_ref_frame(bench->session);

    if (frame)
        tof_views_show_frame(bench->views, frame);
}

static void on_region_changed(Bench *bench)
{
    TofRegion region = {0};
    gboolean has_region = tof_views_get_region(bench->views, &region);
    g_autofree char *text =
        g_strdup_printf("region %u %u %u %u", region.x, region.y, region.width, region.height);

    gtk_label_set_text(bench->report, has_region ? text : "no region");
}

static void on_rectangle_dragged(Bench *bench, const char *name, const GdkRectangle *place)
{
    g_autofree char *text =
        g_strdup_printf("%s %d %d %d %d", name, place->x, place->y, place->width, place->height);

    gtk_label_set_text(bench->report, text);
}

static gboolean on_terminated(gpointer data)
{
    ((Bench *)data)->is_ending = TRUE;
    return G_SOURCE_CONTINUE;
}

static GtkWidget *open_window(Bench *bench)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    GtkWidget *window = g_object_new(ADW_TYPE_WINDOW, "title", "Tofscope", "default-width", 1280,
                                     "default-height", 720, "content", box, NULL);

    bench->views = g_object_new(TOF_TYPE_VIEWS, "hexpand", TRUE, "margin-top", 55, "margin-bottom",
                                70, "margin-start", 8, NULL);
    bench->report = g_object_new(GTK_TYPE_LABEL, "width-request", 368, NULL);
    gtk_box_append(GTK_BOX(box), GTK_WIDGET(bench->views));
    gtk_box_append(GTK_BOX(box), GTK_WIDGET(bench->report));
    g_signal_connect_swapped(bench->views, "region-changed", G_CALLBACK(on_region_changed), bench);
    g_signal_connect_swapped(bench->views, "rectangle-dragged", G_CALLBACK(on_rectangle_dragged),
                             bench);
    tof_views_set_rectangle(bench->views, "crop", "Crop", &(GdkRectangle){20, 160, 80, 60}, NULL);
    gtk_window_present(GTK_WINDOW(window));
    return window;
}

int main(int argc, char **argv)
{
    g_assert_cmpint(argc, ==, 3);
    adw_init();

    g_autoptr(GKeyFile) layout = g_key_file_new();
    g_autoptr(GTimer) timer = g_timer_new();
    Bench bench = {tof_session_new(TOF_SESSION_LIVE)};
    g_autoptr(TofRedrawPacer) pacer = tof_redraw_pacer_new(show_frame, &bench);
    GtkWidget *window = open_window(&bench);
    GdkFrameClock *clock = gtk_widget_get_frame_clock(window);

    g_key_file_load_from_file(layout, argv[2], G_KEY_FILE_NONE, NULL);
    tof_views_restore_layout(bench.views, layout, "views");
    tof_redraw_pacer_watch(pacer, clock);
    g_signal_connect_swapped(bench.session, "frame", G_CALLBACK(tof_redraw_pacer_request), pacer);
    tof_session_open(bench.session, argv[1], NULL, NULL, NULL);
    tof_session_start(bench.session, NULL, NULL);

    g_unix_signal_add(SIGTERM, on_terminated, &bench);
    while (!bench.is_ending)
        g_main_context_iteration(NULL, TRUE);

    g_print("%" G_GINT64_FORMAT " paints in %.1f s\n", gdk_frame_clock_get_frame_counter(clock),
            g_timer_elapsed(timer, NULL));
    tof_views_save_layout(bench.views, layout, "views");
    gtk_window_destroy(GTK_WINDOW(window));
    g_object_unref(bench.session);
    return !g_key_file_save_to_file(layout, argv[2], NULL);
}
