#include "field-row.h"

#include <adwaita.h>
#include <math.h>

#include "action-editor.h"
#include "errors.h"
#include "list-editor.h"
#include "slider-editor.h"
#include "switch-editor.h"
#include "widget-utils.h"

struct _TofFieldRow {
    GtkListBoxRow parent;

    GtkBox *lines, *heading;
    GtkLabel *title, *reading, *refusal, *help;

    const TofField *field;
    TofSettingWriter *writer; /* both NULL if the field cannot be edited */
    TofFieldEditor *editor;
    double value; /* the true one */

    gboolean asking; /* whether to write `hazardous_value` */
    double hazardous_value;
};

G_DEFINE_FINAL_TYPE(TofFieldRow, tof_field_row, GTK_TYPE_LIST_BOX_ROW)

static void show_value(TofFieldRow *self)
{
    if (!self->editor) {
        g_autofree char *text = tof_field_format(self->field, self->value);

        tof_label_update(self->reading, "%s", text);
    } else if (!self->asking && !tof_setting_writer_is_writing(self->writer, self->field)) {
        tof_field_editor_show(self->editor, self->value);
    }
}

void tof_field_row_follow(TofFieldRow *self, const TofSettings *settings)
{
    gboolean present = tof_settings_has(settings, self->field->name);

    gtk_widget_set_visible(GTK_WIDGET(self), present || self->editor);
    if (present) {
        self->value = tof_settings_get(settings, self->field->name, NAN);
        show_value(self);
    }
}

/* NULL takes the last one away. */
static void show_refusal(TofFieldRow *self, const char *reason)
{
    tof_label_update(self->refusal, "%s", reason ? reason : "");
    gtk_widget_set_visible(GTK_WIDGET(self->refusal), reason != NULL);
}

static void on_answered(TofFieldRow *self, const char *response)
{
    self->asking = FALSE;
    if (g_str_equal(response, "write"))
        tof_setting_writer_write(self->writer, self->field, self->hazardous_value, TRUE);
    show_value(self);
}

static void ask_to_confirm(TofFieldRow *self, double value, const char *hazard)
{
    GtkWindow *window = GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self)));
    AdwMessageDialog *dialog =
        ADW_MESSAGE_DIALOG(adw_message_dialog_new(window, "This Can Harm the Camera", hazard));

    self->asking = TRUE;
    self->hazardous_value = value;

    adw_message_dialog_add_responses(dialog, "cancel", "_Cancel", "write", "_Write Anyway", NULL);
    adw_message_dialog_set_response_appearance(dialog, "write", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_default_response(dialog, "cancel");
    adw_message_dialog_set_close_response(dialog, "cancel");
    g_signal_connect_object(dialog, "response", G_CALLBACK(on_answered), self, G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void on_written(TofFieldRow *self, const TofChange *change, const GError *error)
{
    if (change->field != self->field)
        return;

    gboolean hazardous = g_error_matches(error, TOF_ERROR, TOF_ERROR_UNSAFE);

    if (hazardous)
        ask_to_confirm(self, change->value, error->message);
    show_refusal(self, error && !hazardous ? error->message : NULL);
    show_value(self);
}

static void on_edited(TofFieldRow *self, double value)
{
    if (!self->asking)
        tof_setting_writer_write(self->writer, self->field, value, FALSE);
}

static void add_editor(TofFieldRow *self)
{
    const TofField *field = self->field;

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
    g_signal_connect_object(self->editor, "edited", G_CALLBACK(on_edited), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->editor, "mistyped", G_CALLBACK(show_refusal), self,
                            G_CONNECT_SWAPPED);
}

TofFieldRow *tof_field_row_new(const TofField *field, TofSettingWriter *writer)
{
    TofFieldRow *self = g_object_new(TOF_TYPE_FIELD_ROW, NULL);

    self->field = field;
    gtk_label_set_text(self->title, field->label);
    gtk_label_set_text(self->help, field->help);
    /* The name that the command line takes. */
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->title), field->name);
    gtk_widget_set_visible(GTK_WIDGET(self->reading), !writer);
    tof_set_accessible_label(self, field->label);

    if (writer) {
        self->writer = g_object_ref(writer);
        g_signal_connect_object(writer, "written", G_CALLBACK(on_written), self, G_CONNECT_SWAPPED);
        add_editor(self);
    }
    return self;
}

static void finalize(GObject *object)
{
    g_clear_object(&TOF_FIELD_ROW(object)->writer);
    G_OBJECT_CLASS(tof_field_row_parent_class)->finalize(object);
}

static void tof_field_row_class_init(TofFieldRowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "field-row.ui");
    gtk_widget_class_bind_template_child(widget_class, TofFieldRow, lines);
    gtk_widget_class_bind_template_child(widget_class, TofFieldRow, heading);
    gtk_widget_class_bind_template_child(widget_class, TofFieldRow, title);
    gtk_widget_class_bind_template_child(widget_class, TofFieldRow, reading);
    gtk_widget_class_bind_template_child(widget_class, TofFieldRow, refusal);
    gtk_widget_class_bind_template_child(widget_class, TofFieldRow, help);
}

static void tof_field_row_init(TofFieldRow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
