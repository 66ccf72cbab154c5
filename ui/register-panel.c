#include "register-panel.h"

#include "field-section.h"

struct _TofRegisterPanel {
    AdwBin parent;

    GtkBox *sections;
    GtkWidget *replay_note;

    TofSession *session;
    TofSettingWriter *writer;
};

G_DEFINE_FINAL_TYPE(TofRegisterPanel, tof_register_panel, ADW_TYPE_BIN)

static void follow_settings(TofRegisterPanel *self)
{
    g_autoptr(TofSettings) settings = tof_session_ref_settings(self->session);

    for (GtkWidget *section = gtk_widget_get_first_child(GTK_WIDGET(self->sections)); section;
         section = gtk_widget_get_next_sibling(section))
        tof_field_section_follow(TOF_FIELD_SECTION(section), settings);
}

static void add_sections(TofRegisterPanel *self, const TofRegisterMap *map, gboolean is_replay)
{
    TofFieldSection *section = NULL;

    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);

        if (i == 0 || !g_str_equal(field->group, tof_register_map_nth(map, i - 1)->group)) {
            section = tof_field_section_new(field->group, self->writer, is_replay);
            gtk_box_append(self->sections, GTK_WIDGET(section));
        }
        tof_field_section_add(section, field);
    }
}

static void open_first_section(TofRegisterPanel *self)
{
    GtkWidget *section = gtk_widget_get_first_child(GTK_WIDGET(self->sections));

    while (section && !gtk_widget_get_visible(section))
        section = gtk_widget_get_next_sibling(section);
    if (section)
        tof_field_section_open(TOF_FIELD_SECTION(section));
}

static void clear(TofRegisterPanel *self)
{
    GtkWidget *section;

    g_signal_handlers_disconnect_by_data(self->session, self);
    g_clear_object(&self->session);
    tof_setting_writer_cancel(self->writer);
    g_clear_object(&self->writer);

    while ((section = gtk_widget_get_first_child(GTK_WIDGET(self->sections))))
        gtk_box_remove(self->sections, section);
}

void tof_register_panel_set_session(TofRegisterPanel *self, TofSession *session)
{
    TofSessionStatus status;

    if (self->session)
        clear(self);
    if (!session)
        return;

    self->session = g_object_ref(session);
    self->writer = tof_setting_writer_new(session);
    g_signal_connect_swapped(session, "changed", G_CALLBACK(follow_settings), self);

    tof_session_get_status(session, &status);
    gtk_widget_set_visible(self->replay_note, status.is_replay);
    add_sections(self, tof_session_get_map(session), status.is_replay);
    follow_settings(self);
    open_first_section(self);
}

static void dispose(GObject *object)
{
    tof_register_panel_set_session(TOF_REGISTER_PANEL(object), NULL);
    G_OBJECT_CLASS(tof_register_panel_parent_class)->dispose(object);
}

static void tof_register_panel_class_init(TofRegisterPanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "register-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, TofRegisterPanel, sections);
    gtk_widget_class_bind_template_child(widget_class, TofRegisterPanel, replay_note);
}

static void tof_register_panel_init(TofRegisterPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
