#include "field-row.h"

#include <glib/gi18n.h>
#include <math.h>

#include "action-editor.h"
#include "list-editor.h"
#include "slider-editor.h"
#include "switch-editor.h"
#include "widget-utils.h"

struct _TofFieldRow {
    GtkListBoxRow parent;

    GtkBox *lines, *heading;
    GtkLabel *title, *progress, *reading, *refusal, *help;
    GtkWidget *reset_button;

    const TofField *field;
    const TofWorkbench *bench;
    TofFieldEditor *editor; /* NULL if the field cannot be edited */
    gboolean was_applied;   /* the last edit of any field named this one, and went through */
};

G_DEFINE_FINAL_TYPE(TofFieldRow, tof_field_row, GTK_TYPE_LIST_BOX_ROW)

void tof_field_row_follow(TofFieldRow *self, const TofSettings *settings)
{
    const double value = tof_settings_get(settings, self->field->name, NAN);
    const gboolean is_pending = tof_edits_is_pending(self->bench->edits, self->field);
    const gboolean is_changed = tof_edits_is_changed(self->bench->edits, self->field, settings);

    tof_label_update(self->progress, "%s",
                     is_pending          ? _("Pending")
                     : self->was_applied ? _("Applied")
                                         : "");
    tof_set_css_class(self->progress, "success", !is_pending);
    tof_set_css_class(self->title, "changed", is_changed);
    gtk_widget_set_visible(self->reset_button, is_changed && self->editor);
    if (isnan(value) || is_pending)
        return;
    if (self->editor) {
        tof_field_editor_show(self->editor, value);
    } else {
        g_autofree char *text = tof_field_format(self->field, value);

        tof_label_update(self->reading, "%s", text);
    }
}

/* NULL takes the last one away. */
static void show_refusal(TofFieldRow *self, const char *reason)
{
    tof_label_update(self->refusal, "%s", reason ? reason : "");
    gtk_widget_set_visible(GTK_WIDGET(self->refusal), reason != NULL);
}

gboolean tof_field_row_take_outcome(TofFieldRow *self, const TofChanges *changes,
                                    const GError *error)
{
    const gboolean is_named = self->editor && tof_changes_find(changes, self->field->name);

    self->was_applied = is_named && !error;
    if (is_named)
        show_refusal(self, error ? error->message : NULL);
    return is_named;
}

static void on_edited(TofFieldRow *self, double value, gboolean continues)
{
    if (self->bench->edits)
        tof_edits_set(self->bench->edits, self->field, value, continues);
}

static void on_reset(TofFieldRow *self)
{
    tof_edits_reset(self->bench->edits, self->field);
}

static void add_editor(TofFieldRow *self)
{
    const TofField *field = self->field;
    g_autofree char *reset = g_strdup_printf(_("Reset %s"), field->label);

    if (field->type == TOF_FIELD_NUMBER && field->presets->len == 0) {
        self->editor = tof_slider_editor_new(field);
        gtk_box_insert_child_after(self->lines, GTK_WIDGET(self->editor),
                                   GTK_WIDGET(self->heading));
    } else {
        self->editor = field->type == TOF_FIELD_SWITCH   ? tof_switch_editor_new(field)
                       : field->type == TOF_FIELD_ACTION ? tof_action_editor_new(field)
                                                         : tof_list_editor_new(field);
        gtk_box_append(self->heading, GTK_WIDGET(self->editor));
    }
    tof_set_accessible_label(self->reset_button, reset);
    g_signal_connect_object(self->editor, "edited", G_CALLBACK(on_edited), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->editor, "mistyped", G_CALLBACK(show_refusal), self,
                            G_CONNECT_SWAPPED);
}

TofFieldRow *tof_field_row_new(const TofField *field, const TofWorkbench *bench)
{
    TofFieldRow *self = g_object_new(TOF_TYPE_FIELD_ROW, NULL);
    const char *obstacle = tof_session_why_unavailable(bench->session, field);

    self->field = field;
    self->bench = bench;
    gtk_label_set_text(self->title, field->label);
    if (obstacle)
        tof_label_update(self->help, _("Unavailable: %s"), obstacle);
    else
        gtk_label_set_text(self->help, field->help);

    /* The name that the command line takes. */
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->title), field->name);
    tof_set_accessible_label(self, field->label);
    if (!obstacle && tof_edits_can_change(bench->edits, field))
        add_editor(self);
    gtk_widget_set_visible(GTK_WIDGET(self->reading), !self->editor);
    return self;
}

static void tof_field_row_class_init(TofFieldRowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "registers/field-row.ui");
    gtk_widget_class_bind_template_child(widget_class, TofFieldRow, lines);
    gtk_widget_class_bind_template_child(widget_class, TofFieldRow, heading);
    gtk_widget_class_bind_template_child(widget_class, TofFieldRow, title);
    gtk_widget_class_bind_template_child(widget_class, TofFieldRow, progress);
    gtk_widget_class_bind_template_child(widget_class, TofFieldRow, reset_button);
    gtk_widget_class_bind_template_child(widget_class, TofFieldRow, reading);
    gtk_widget_class_bind_template_child(widget_class, TofFieldRow, refusal);
    gtk_widget_class_bind_template_child(widget_class, TofFieldRow, help);
    gtk_widget_class_bind_template_callback(widget_class, on_reset);
}

static void tof_field_row_init(TofFieldRow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
