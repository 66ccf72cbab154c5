#include "field-section.h"

#include "field-row.h"
#include "widget-utils.h"

typedef struct {
    const TofField *field;
    gboolean is_shown;
    TofFieldRow *row; /* the expander's; NULL until it first opens */
} Entry;

struct _TofFieldSection {
    AdwBin parent;

    AdwExpanderRow *expander;

    const TofWorkbench *bench;
    TofSettings *settings;
    GArray *entries;
};

G_DEFINE_FINAL_TYPE(TofFieldSection, tof_field_section, ADW_TYPE_BIN)

TofFieldSection *tof_field_section_new(const char *title, const TofWorkbench *bench)
{
    TofFieldSection *self = g_object_new(TOF_TYPE_FIELD_SECTION, NULL);
    g_autofree char *markup = g_markup_escape_text(title, -1);

    self->bench = bench;
    adw_preferences_row_set_title(ADW_PREFERENCES_ROW(self->expander), markup);
    tof_set_accessible_label(self->expander, title);
    return self;
}

void tof_field_section_add(TofFieldSection *self, const TofField *field)
{
    g_array_append_vals(self->entries, &(Entry){field}, 1);
}

static gboolean matches(const TofField *field, const char *words)
{
    g_autofree char *text =
        g_strjoin(" ", field->label, field->name, field->group, field->help, NULL);

    return g_str_match_string(words, text, TRUE);
}

static void show_rows(TofFieldSection *self)
{
    for (guint i = 0; i < self->entries->len; i++) {
        Entry *entry = &g_array_index(self->entries, Entry, i);

        if (!entry->row && adw_expander_row_get_expanded(self->expander)) {
            entry->row = tof_field_row_new(entry->field, self->bench);
            adw_expander_row_add_row(self->expander, GTK_WIDGET(entry->row));
        }
        if (entry->row) {
            gtk_widget_set_visible(GTK_WIDGET(entry->row), entry->is_shown);
            tof_field_row_follow(entry->row, self->settings);
        }
    }
}

gboolean tof_field_section_follow(TofFieldSection *self, TofSettings *settings,
                                  const TofFieldFilter *filter)
{
    g_autoptr(TofSettings) previous = self->settings;
    TofEdits *edits = self->bench->edits;
    gboolean shows_any = FALSE;

    self->settings = tof_settings_ref(settings);
    for (guint i = 0; i < self->entries->len; i++) {
        Entry *entry = &g_array_index(self->entries, Entry, i);
        const TofField *field = entry->field;

        entry->is_shown =
            (tof_settings_has(settings, field->name) || tof_edits_can_change(edits, field)) &&
            (!filter->changed_only || tof_edits_is_changed(edits, field, settings) ||
             tof_edits_is_pending(edits, field)) &&
            (!*filter->words || matches(field, filter->words));
        shows_any |= entry->is_shown;
    }
    gtk_widget_set_visible(GTK_WIDGET(self), shows_any);
    show_rows(self);
    return shows_any;
}

void tof_field_section_set_open(TofFieldSection *self, gboolean is_open)
{
    adw_expander_row_set_expanded(self->expander, is_open);
}

gboolean tof_field_section_take_outcome(TofFieldSection *self, const TofChanges *changes,
                                        const GError *error)
{
    gboolean is_shown = FALSE;

    for (guint i = 0; i < self->entries->len; i++) {
        TofFieldRow *row = g_array_index(self->entries, Entry, i).row;

        is_shown |= row && tof_field_row_take_outcome(row, changes, error) &&
                    gtk_widget_get_mapped(GTK_WIDGET(row));
    }
    return is_shown;
}

static void finalize(GObject *object)
{
    TofFieldSection *self = TOF_FIELD_SECTION(object);

    g_array_unref(self->entries);
    g_clear_pointer(&self->settings, tof_settings_unref);
    G_OBJECT_CLASS(tof_field_section_parent_class)->finalize(object);
}

static void tof_field_section_class_init(TofFieldSectionClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                TOF_UI_PATH "registers/field-section.ui");
    gtk_widget_class_bind_template_child(widget_class, TofFieldSection, expander);
    gtk_widget_class_bind_template_callback(widget_class, show_rows);
}

static void tof_field_section_init(TofFieldSection *self)
{
    self->entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    gtk_widget_init_template(GTK_WIDGET(self));
}
