#include "file-choice.h"

#include <glib/gi18n.h>

#include "recording-path.h"
#include "workbench.h"

typedef struct {
    GtkWidget *widget;
    TofFileChosen chosen;
} Question;

static GFile *last_folder;

static void on_response(GtkNativeDialog *dialog, int response, gpointer user_data)
{
    g_autofree Question *question = user_data;
    g_autoptr(GtkWidget) widget = question->widget;
    g_autoptr(GFile) file = response == GTK_RESPONSE_ACCEPT
                                ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(dialog))
                                : NULL;

    g_object_unref(dialog);
    if (!file || !gtk_widget_get_root(widget))
        return;
    if (!g_file_peek_path(file)) {
        tof_notify(widget, "%s", _("Only local files can be used. Copy it here first."));
        return;
    }
    g_clear_object(&last_folder);
    last_folder = g_file_get_parent(file);
    question->chosen(widget, g_file_peek_path(file));
}

static void ask(GtkWidget *widget, GtkFileChooserAction action, const char *title, const char *name,
                TofFileChosen chosen)
{
    const Question question = {g_object_ref(widget), chosen};
    GtkFileChooserNative *dialog = gtk_file_chooser_native_new(
        title, GTK_WINDOW(gtk_widget_get_root(widget)), action, NULL, NULL);

    if (!last_folder)
        last_folder = g_file_new_for_path(tof_recording_folder());
    gtk_file_chooser_set_current_folder(GTK_FILE_CHOOSER(dialog), last_folder, NULL);
    if (name)
        gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(dialog), name);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(dialog), TRUE);
    g_signal_connect(dialog, "response", G_CALLBACK(on_response),
                     g_memdup2(&question, sizeof question));
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(dialog));
}

void tof_choose_file_to_open(GtkWidget *widget, const char *title, TofFileChosen chosen)
{
    ask(widget, GTK_FILE_CHOOSER_ACTION_OPEN, title, NULL, chosen);
}

void tof_choose_folder(GtkWidget *widget, const char *title, TofFileChosen chosen)
{
    ask(widget, GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, title, NULL, chosen);
}

void tof_choose_file_to_save(GtkWidget *widget, const char *title, const char *suggested_name,
                             TofFileChosen chosen)
{
    ask(widget, GTK_FILE_CHOOSER_ACTION_SAVE, title, suggested_name, chosen);
}
