#include "shortcuts.h"

#include <glib/gi18n.h>

/* One without an action is a heading, and starts a column. */
static const struct {
    const char *title, *action, *keys;
} shortcuts[] = {
    {N_("Camera and Recording")},
    {N_("Start or stop"), "win.toggle-running", "<Control>space"},
    {N_("Record"), "win.toggle-recording", "<Control>r"},
    {N_("Add a marker"), "win.mark", "<Control>m"},
    {N_("Previous frame"), "win.step(-1)", "<Alt>Left"},
    {N_("Next frame"), "win.step(1)", "<Alt>Right"},
    {N_("Take a snapshot"), "win.snapshot", "<Control>p"},
    {N_("Export"), "win.export", "<Control>e"},
    {N_("Undo"), "win.edit-key::undo", "<Control>z"},
    {N_("Redo"), "win.edit-key::redo", "<Control><Shift>z"},
    {N_("Views")},
    {N_("Depth alone"), "views.show-alone::depth", "<Control>1"},
    {N_("Amplitude alone"), "views.show-alone::amplitude", "<Control>2"},
    {N_("Cloud alone"), "views.show-alone::cloud", "<Control>3"},
    {N_("Zoom in"), "views.zoom-in", "<Control>plus"},
    {N_("Zoom out"), "views.zoom-out", "<Control>minus"},
    {N_("Fit"), "views.fit", "<Control>0"},
    {N_("Drag a region"), "views.tool::region", "<Alt>r"},
    {N_("Drag a line"), "views.tool::line", "<Alt>l"},
    {N_("Figures and plots"), "win.show-figures", "F9"},
    {N_("General")},
    {N_("Search the settings"), "win.search", "<Control>f"},
    {N_("Open a file"), "win.choose-file", "<Control>o"},
    {N_("New window"), "app.new-window", "<Control>n"},
    {N_("Keyboard shortcuts"), "app.shortcuts", "<Control>question"},
    {N_("Close the window"), "window.close", "<Control>w"},
    {N_("Quit"), "app.quit", "<Control>q"},
};

void tof_shortcuts_install(GtkApplication *application)
{
    for (gsize i = 0; i < G_N_ELEMENTS(shortcuts); i++) {
        if (shortcuts[i].action)
            gtk_application_set_accels_for_action(application, shortcuts[i].action,
                                                  (const char *[]){shortcuts[i].keys, NULL});
    }
}

static void add_label(GtkGrid *grid, const char *text, const char *style, int column, int row)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, NULL);

    gtk_widget_add_css_class(label, style);
    gtk_grid_attach(grid, label, column, row, row == 0 ? 2 : 1, 1);
}

static GtkWidget *make_table(void)
{
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 18, "row-spacing", 8, NULL);
    int column = -2, row = 0;

    gtk_widget_add_css_class(GTK_WIDGET(grid), "shortcuts");
    for (gsize i = 0; i < G_N_ELEMENTS(shortcuts); i++, row++) {
        GdkModifierType modifiers;
        guint key;

        if (!shortcuts[i].action) {
            add_label(grid, _(shortcuts[i].title), "heading", column += 2, row = 0);
        } else if (gtk_accelerator_parse(shortcuts[i].keys, &key, &modifiers)) {
            g_autofree char *keys = gtk_accelerator_get_label(key, modifiers);

            add_label(grid, keys, "dim-label", column, row);
            add_label(grid, _(shortcuts[i].title), "meaning", column + 1, row);
        }
    }
    return GTK_WIDGET(grid);
}

void tof_shortcuts_show(GtkWindow *parent)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    GtkWidget *window = g_object_new(ADW_TYPE_WINDOW, "title", _("Keyboard Shortcuts"),
                                     "transient-for", parent, "modal", TRUE, "destroy-with-parent",
                                     TRUE, "resizable", FALSE, "content", box, NULL);
    GtkEventController *keys = gtk_shortcut_controller_new();

    gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(keys),
                                         gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_Escape, 0),
                                                          gtk_named_action_new("window.close")));
    gtk_widget_add_controller(window, keys);
    gtk_box_append(GTK_BOX(box), adw_header_bar_new());
    gtk_box_append(GTK_BOX(box), make_table());
    gtk_window_present(GTK_WINDOW(window));
}
