#include "settings-menu.h"

#include <glib/gi18n.h>
#include <string.h>

#include "calibration-load.h"
#include "file-choice.h"
#include "profile-tasks.h"
#include "shipped.h"

struct _TofSettingsMenu {
    AdwBin parent;

    GMenu *shipped;

    TofWorkbench bench;
};

G_DEFINE_FINAL_TYPE(TofSettingsMenu, tof_settings_menu, ADW_TYPE_BIN)

static const TofWorkbench *get_bench(GtkWidget *widget)
{
    return &TOF_SETTINGS_MENU(widget)->bench;
}

static void save_profile(GtkWidget *widget, const char *path)
{
    tof_save_profile(widget, get_bench(widget), path);
}

static void load_profile(GtkWidget *widget, const char *name)
{
    tof_load_profile(widget, get_bench(widget), name);
}

static void compare_profile(GtkWidget *widget, const char *path)
{
    tof_compare_profile(widget, get_bench(widget), path);
}

static void load_calibration(GtkWidget *widget, const char *path)
{
    if (get_bench(widget)->session)
        tof_session_load_calibration(get_bench(widget)->session, path, NULL, tof_notify_of_failure,
                                     g_object_ref(widget));
}

static void load_lens(GtkWidget *widget, const char *path)
{
    TofSession *session = get_bench(widget)->session;

    if (session)
        tof_session_load_calibration(session, tof_session_get_calibration_path(session), path,
                                     tof_notify_of_failure, g_object_ref(widget));
}

static void activate(GtkWidget *widget, const char *action, GVariant *parameter)
{
    const char *verb = strchr(action, '.') + 1;

    if (g_str_equal(verb, "reset-all"))
        tof_edits_reset(get_bench(widget)->edits, NULL);
    else if (g_str_equal(verb, "save"))
        tof_choose_file_to_save(widget, _("Save the Profile"), "profile.yaml", save_profile);
    else if (g_str_equal(verb, "load"))
        tof_choose_file_to_open(widget, _("Load a Profile"), load_profile);
    else if (g_str_equal(verb, "load-shipped"))
        load_profile(widget, g_variant_get_string(parameter, NULL));
    else if (g_str_equal(verb, "compare"))
        tof_choose_file_to_open(widget, _("Compare with a Profile"), compare_profile);
    else if (g_str_equal(verb, "calibration"))
        tof_choose_file_to_open(widget, _("Use a Calibration"), load_calibration);
    else if (g_str_equal(verb, "lens"))
        tof_choose_file_to_open(widget, _("Use a Lens"), load_lens);
    else
        load_calibration(widget, TOF_NO_CALIBRATION);
}

/* A shipped profile's name starts with its camera's model and a hyphen. */
void tof_settings_menu_set_workbench(TofSettingsMenu *self, const TofWorkbench *bench)
{
    if (!tof_workbench_set(&self->bench, bench, self))
        return;

    g_autofree char *prefix = g_strconcat(tof_session_get_map(bench->session)->model, "-", NULL);
    g_auto(GStrv) names = tof_shipped_list(TOF_SHIPPED_PROFILE);

    g_menu_remove_all(self->shipped);
    for (char **name = names; *name; name++) {
        g_autofree char *action = g_strconcat("settings.load-shipped::", *name, NULL);

        if (g_str_has_prefix(*name, prefix))
            g_menu_append(self->shipped, *name + strlen(prefix), action);
    }
}

static void tof_settings_menu_class_init(TofSettingsMenuClass *class)
{
    static const char *const actions[] = {
        "settings.reset-all",   "settings.save", "settings.load",       "settings.compare",
        "settings.calibration", "settings.lens", "settings.uncalibrate"};
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    for (gsize i = 0; i < G_N_ELEMENTS(actions); i++)
        gtk_widget_class_install_action(widget_class, actions[i], NULL, activate);
    gtk_widget_class_install_action(widget_class, "settings.load-shipped", "s", activate);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                TOF_UI_PATH "registers/settings-menu.ui");
    gtk_widget_class_bind_template_child(widget_class, TofSettingsMenu, shipped);
}

static void tof_settings_menu_init(TofSettingsMenu *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
