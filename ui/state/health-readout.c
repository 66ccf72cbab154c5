#include "health-readout.h"

#include <glib/gi18n.h>
#include <math.h>

#include "health.h"
#include "widget-utils.h"

struct _TofHealthReadout {
    GtkBox parent;

    GtkLabel *temperature, *interference;
};

G_DEFINE_FINAL_TYPE(TofHealthReadout, tof_health_readout, GTK_TYPE_BOX)

static void update_tooltip(GtkLabel *label, const char *text)
{
    if (g_strcmp0(gtk_widget_get_tooltip_text(GTK_WIDGET(label)), text) != 0)
        gtk_widget_set_tooltip_text(GTK_WIDGET(label), text);
}

static void show_temperatures(GtkLabel *label, const TofHealth *health,
                              const TofTemperatures *temperatures)
{
    g_autoptr(GString) all = g_string_new(NULL);
    double hottest = NAN;

    for (guint i = 0; i < temperatures->count; i++) {
        const TofTemperature *reading = &temperatures->readings[i];

        hottest = fmax(hottest, reading->celsius);
        g_string_append_printf(all, "%s: %.0f °C\n", reading->name, reading->celsius);
    }
    g_string_append_printf(all, _("The datasheet allows up to %.0f °C."), health->max_celsius);
    gtk_widget_set_visible(GTK_WIDGET(label), !isnan(hottest));
    tof_label_update(label, _("%.1f °C of %.0f"), hottest, health->max_celsius);
    update_tooltip(label, all->str);
    tof_set_css_class(label, "warning",
                      hottest >= health->warm_celsius && hottest < health->max_celsius);
    tof_set_css_class(label, "error", hottest >= health->max_celsius);
}

static void show_interference(GtkLabel *label, double flags)
{
    static const char *const quarters[] = {"↖", "↗", "↙", "↘"};
    g_autoptr(GString) arrows = g_string_new(NULL);

    gtk_widget_set_visible(GTK_WIDGET(label), flags >= 0);
    for (guint i = 0; flags > 0 && flags <= G_MAXUINT && i < G_N_ELEMENTS(quarters); i++)
        g_string_append(arrows, (guint)flags & 1u << i ? quarters[i] : "");
    if (arrows->len > 0)
        tof_label_update(label, _("Interference %s"), arrows->str);
    else
        tof_label_update(label, "%s", _("No interference"));
    tof_set_css_class(label, "warning", arrows->len > 0);
}

void tof_health_readout_show(TofHealthReadout *self, const TofRegisterMap *map,
                             const TofTemperatures *temperatures, const TofDepthFrame *frame)
{
    const TofHealth *health = tof_health_find(map);

    gtk_widget_set_visible(GTK_WIDGET(self), health != NULL);
    if (!health)
        return;
    show_temperatures(self->temperature, health, temperatures);
    show_interference(self->interference,
                      frame && health->interference_field
                          ? tof_settings_get(frame->raw->settings, health->interference_field, -1)
                          : -1);
}

static void tof_health_readout_class_init(TofHealthReadoutClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    gtk_widget_class_set_template_from_resource(widget_class,
                                                TOF_UI_PATH "state/health-readout.ui");
    gtk_widget_class_bind_template_child(widget_class, TofHealthReadout, temperature);
    gtk_widget_class_bind_template_child(widget_class, TofHealthReadout, interference);
}

static void tof_health_readout_init(TofHealthReadout *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
