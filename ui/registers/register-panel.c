#include "register-panel.h"

#include <glib/gi18n.h>

#include "bit-view.h"
#include "dialog.h"
#include "field-section.h"
#include "settings-menu.h"
#include "widget-utils.h"
#include "window-rectangles.h"

struct _TofRegisterPanel {
    GtkBox parent;

    GtkEditable *search;
    GtkToggleButton *changed_only, *show_bits, *show_rectangles;
    TofSettingsMenu *menu;
    GtkStack *stack;
    TofBitView *bits;
    GtkBox *sections;
    GtkWidget *replay_note, *empty_note;

    TofWorkbench bench;
};

G_DEFINE_FINAL_TYPE(TofRegisterPanel, tof_register_panel, GTK_TYPE_BOX)

static TofFieldSection *first_section(TofRegisterPanel *self)
{
    return (TofFieldSection *)gtk_widget_get_first_child(GTK_WIDGET(self->sections));
}

static TofFieldSection *next_section(TofFieldSection *section)
{
    return (TofFieldSection *)gtk_widget_get_next_sibling(GTK_WIDGET(section));
}

static TofFieldFilter get_filter(TofRegisterPanel *self)
{
    return (TofFieldFilter){gtk_editable_get_text(self->search),
                            gtk_toggle_button_get_active(self->changed_only)};
}

static void follow(TofRegisterPanel *self)
{
    if (!self->bench.session)
        return;

    g_autoptr(TofSettings) settings = tof_session_ref_settings(self->bench.session);
    const TofFieldFilter filter = get_filter(self);
    gboolean shows_any = FALSE;

    for (TofFieldSection *section = first_section(self); section; section = next_section(section))
        shows_any |= tof_field_section_follow(section, settings, &filter);
    gtk_widget_set_visible(self->empty_note, !shows_any);
    tof_window_rectangles_show(&self->bench, gtk_toggle_button_get_active(self->show_rectangles));
}

/* A filter opens all that it finds. Without one, only the first group is open. */
static void refilter(TofRegisterPanel *self)
{
    const TofFieldFilter filter = get_filter(self);
    const gboolean is_filtered = *filter.words || filter.changed_only;
    gboolean is_first = TRUE;

    follow(self);
    for (TofFieldSection *section = first_section(self); section; section = next_section(section)) {
        const gboolean is_shown = gtk_widget_get_visible(GTK_WIDGET(section));

        tof_field_section_set_open(section, is_shown && (is_filtered || is_first));
        is_first &= !is_shown;
    }
    if (is_filtered)
        gtk_toggle_button_set_active(self->show_bits, FALSE);
}

static void choose_page(TofRegisterPanel *self)
{
    gtk_stack_set_visible_child_name(
        self->stack, gtk_toggle_button_get_active(self->show_bits) ? "bits" : "fields");
}

static void on_written(TofRegisterPanel *self, const TofChanges *changes, const GError *error)
{
    gboolean is_shown = FALSE;

    for (TofFieldSection *section = first_section(self); section; section = next_section(section))
        is_shown |= tof_field_section_take_outcome(section, changes, error);
    if (error && !is_shown)
        tof_notify(self, "%s", error->message);
    follow(self);
}

static void on_hazard(TofRegisterPanel *self, const char *hazard)
{
    TofDialog *dialog =
        g_object_new(TOF_TYPE_DIALOG, "transient-for", gtk_widget_get_root(GTK_WIDGET(self)),
                     "title", _("Risk of Harm"), "body", hazard, "cancel-label", _("_Cancel"),
                     "accept-label", _("_Write Anyway"), NULL);

    tof_dialog_set_destructive(dialog);
    g_signal_connect_object(dialog, "answered", G_CALLBACK(tof_edits_answer), self->bench.edits,
                            G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void on_rectangle_dragged(TofRegisterPanel *self, const char *name,
                                 const GdkRectangle *place)
{
    tof_window_rectangles_move(&self->bench, name, place);
}

static void add_sections(TofRegisterPanel *self, const TofRegisterMap *map)
{
    TofFieldSection *section = NULL;

    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);

        if (i == 0 || !g_str_equal(field->group, tof_register_map_nth(map, i - 1)->group)) {
            section = tof_field_section_new(field->group, &self->bench);
            gtk_box_append(self->sections, GTK_WIDGET(section));
        }
        tof_field_section_add(section, field);
    }
}

void tof_register_panel_set_workbench(TofRegisterPanel *self, const TofWorkbench *bench)
{
    if (self->bench.session)
        tof_window_rectangles_show(&self->bench, FALSE);
    tof_box_empty(self->sections);
    tof_settings_menu_set_workbench(self->menu, bench);
    tof_bit_view_set_workbench(self->bits, bench);
    if (!tof_workbench_set(&self->bench, bench, self))
        return;

    const gboolean is_replay = tof_workbench_get_status(bench).is_replay;

    g_signal_connect_swapped(bench->session, "changed", G_CALLBACK(follow), self);
    g_signal_connect_swapped(bench->edits, "changed", G_CALLBACK(follow), self);
    g_signal_connect_swapped(bench->edits, "written", G_CALLBACK(on_written), self);
    g_signal_connect_swapped(bench->edits, "hazard", G_CALLBACK(on_hazard), self);
    g_signal_connect_swapped(bench->views, "rectangle-dragged", G_CALLBACK(on_rectangle_dragged),
                             self);

    gtk_editable_set_text(self->search, "");
    gtk_toggle_button_set_active(self->changed_only, FALSE);
    gtk_toggle_button_set_active(self->show_bits, FALSE);
    gtk_widget_set_visible(GTK_WIDGET(self->show_bits), !is_replay);
    gtk_widget_set_visible(GTK_WIDGET(self->show_rectangles), tof_window_rectangles_exist(bench));
    gtk_widget_set_visible(self->replay_note, is_replay);
    add_sections(self, tof_session_get_map(bench->session));
    refilter(self);
}

void tof_register_panel_search(TofRegisterPanel *self)
{
    gtk_widget_grab_focus(GTK_WIDGET(self->search));
}

static void tof_register_panel_class_init(TofRegisterPanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    g_type_ensure(TOF_TYPE_BIT_VIEW);
    g_type_ensure(TOF_TYPE_SETTINGS_MENU);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                TOF_UI_PATH "registers/register-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, TofRegisterPanel, search);
    gtk_widget_class_bind_template_child(widget_class, TofRegisterPanel, changed_only);
    gtk_widget_class_bind_template_child(widget_class, TofRegisterPanel, show_bits);
    gtk_widget_class_bind_template_child(widget_class, TofRegisterPanel, show_rectangles);
    gtk_widget_class_bind_template_child(widget_class, TofRegisterPanel, menu);
    gtk_widget_class_bind_template_child(widget_class, TofRegisterPanel, stack);
    gtk_widget_class_bind_template_child(widget_class, TofRegisterPanel, bits);
    gtk_widget_class_bind_template_child(widget_class, TofRegisterPanel, sections);
    gtk_widget_class_bind_template_child(widget_class, TofRegisterPanel, replay_note);
    gtk_widget_class_bind_template_child(widget_class, TofRegisterPanel, empty_note);
    gtk_widget_class_bind_template_callback(widget_class, follow);
    gtk_widget_class_bind_template_callback(widget_class, refilter);
    gtk_widget_class_bind_template_callback(widget_class, choose_page);
}

static void tof_register_panel_init(TofRegisterPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
