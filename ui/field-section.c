#include "field-section.h"

#include "field-row.h"
#include "widget-utils.h"

struct _TofFieldSection {
    AdwBin parent;

    AdwExpanderRow *expander;

    TofSettingWriter *writer;
    gboolean is_replay;
    TofSettings *settings;
    GPtrArray *fields; /* const TofField */
    GPtrArray *rows;   /* TofFieldRow, which the expander owns */
};

G_DEFINE_FINAL_TYPE(TofFieldSection, tof_field_section, ADW_TYPE_BIN)

TofFieldSection *tof_field_section_new(const char *title, TofSettingWriter *writer,
                                       gboolean is_replay)
{
    TofFieldSection *self = g_object_new(TOF_TYPE_FIELD_SECTION, NULL);
    g_autofree char *markup = g_markup_escape_text(title, -1);

    self->writer = g_object_ref(writer);
    self->is_replay = is_replay;
    adw_preferences_row_set_title(ADW_PREFERENCES_ROW(self->expander), markup);
    tof_set_accessible_label(self->expander, title);
    return self;
}

void tof_field_section_add(TofFieldSection *self, const TofField *field)
{
    g_ptr_array_add(self->fields, (gpointer)field);
}

void tof_field_section_follow(TofFieldSection *self, TofSettings *settings)
{
    g_autoptr(TofSettings) previous = self->settings;
    gboolean any = !self->is_replay;

    self->settings = tof_settings_ref(settings);
    for (guint i = 0; i < self->fields->len; i++)
        any |= tof_settings_has(settings, ((const TofField *)self->fields->pdata[i])->name);
    gtk_widget_set_visible(GTK_WIDGET(self), any);

    for (guint i = 0; i < self->rows->len; i++)
        tof_field_row_follow(self->rows->pdata[i], settings);
}

void tof_field_section_open(TofFieldSection *self)
{
    adw_expander_row_set_expanded(self->expander, TRUE);
}

static void make_missing_rows(TofFieldSection *self)
{
    for (guint i = self->rows->len; i < self->fields->len; i++) {
        const TofField *field = self->fields->pdata[i];
        gboolean editable = field->access == TOF_ACCESS_READ_WRITE &&
                            (!self->is_replay || field->kind == TOF_FIELD_HOST);
        TofFieldRow *row = tof_field_row_new(field, editable ? self->writer : NULL);

        tof_field_row_follow(row, self->settings);
        adw_expander_row_add_row(self->expander, GTK_WIDGET(row));
        g_ptr_array_add(self->rows, row);
    }
}

static void finalize(GObject *object)
{
    TofFieldSection *self = TOF_FIELD_SECTION(object);

    g_ptr_array_unref(self->rows);
    g_ptr_array_unref(self->fields);
    g_clear_pointer(&self->settings, tof_settings_unref);
    g_clear_object(&self->writer);
    G_OBJECT_CLASS(tof_field_section_parent_class)->finalize(object);
}

static void tof_field_section_class_init(TofFieldSectionClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "field-section.ui");
    gtk_widget_class_bind_template_child(widget_class, TofFieldSection, expander);
    gtk_widget_class_bind_template_callback(widget_class, make_missing_rows);
}

static void tof_field_section_init(TofFieldSection *self)
{
    self->fields = g_ptr_array_new();
    self->rows = g_ptr_array_new();
    gtk_widget_init_template(GTK_WIDGET(self));
}
