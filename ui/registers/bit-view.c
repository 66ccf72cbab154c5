#include "bit-view.h"

#include <glib/gi18n.h>

#include "typing.h"
#include "widget-utils.h"

#define MAX_BITS 32
#define BITS_IN_A_ROW 8

typedef struct {
    guint address;
    GtkLabel *value;
} Line;

struct _TofBitView {
    GtkBox parent;

    GtkLabel *title;
    GtkEditable *hex;
    GtkGrid *grid;
    GtkListBox *list;
    GtkButton *bits[MAX_BITS];

    TofWorkbench bench;
    GArray *lines; /* one for each row of the list */
    TofConfiguration configuration;
    guint address; /* of the chosen register */
};

G_DEFINE_FINAL_TYPE(TofBitView, tof_bit_view, GTK_TYPE_BOX)

/* The labels of the fields that have any of those bits. */
static char *name_fields(const TofRegisterMap *map, guint address, guint32 bits)
{
    GString *names = g_string_new(NULL);

    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);

        if (tof_register_map_field_mask(map, field, address) & bits)
            g_string_append_printf(names, "%s%s", names->len ? ", " : "", field->label);
    }
    return g_string_free(names, FALSE);
}

static void show_values(TofBitView *self)
{
    if (self->lines->len == 0)
        return;
    tof_session_get_configuration(self->bench.session, &self->configuration);

    const guint32 *registers = self->configuration.registers;
    const int digits = (int)self->configuration.map->register_bits / 4;
    g_autofree char *hex = g_strdup_printf("0x%0*X", digits, registers[self->address]);

    for (guint i = 0; i < self->lines->len; i++) {
        const Line *line = &g_array_index(self->lines, Line, i);

        tof_label_update(line->value, "0x%02X  %0*X", line->address, digits,
                         registers[line->address]);
    }
    for (guint bit = 0; bit < MAX_BITS; bit++) {
        const gboolean is_set = (registers[self->address] >> bit & 1) != 0;

        gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(self->bits[bit]), is_set);
    }
    tof_entry_show_value(self->hex, hex);
}

static void on_chosen(TofBitView *self, GtkListBoxRow *row)
{
    if (!row || self->lines->len == 0)
        return;

    const TofRegisterMap *map = tof_session_get_map(self->bench.session);

    self->address = g_array_index(self->lines, Line, gtk_list_box_row_get_index(row)).address;
    tof_label_update(self->title, _("Register 0x%02X"), self->address);
    for (guint bit = 0; bit < MAX_BITS; bit++) {
        GtkWidget *button = GTK_WIDGET(self->bits[bit]);
        g_autofree char *field = name_fields(map, self->address, 1u << bit);

        gtk_widget_set_visible(button, bit < map->register_bits);
        gtk_widget_set_sensitive(button, *field != '\0');
        gtk_widget_set_tooltip_text(button, *field ? field : _("Reserved"));
    }
    tof_entry_forget_typing(self->hex);
    show_values(self);
}

static void write_register(TofBitView *self, guint32 value)
{
    g_autoptr(TofChanges) changes = tof_changes_new();

    g_array_append_vals(changes, &(TofChange){NULL, self->address, value}, 1);
    tof_edits_apply(self->bench.edits, changes);
    show_values(self);
}

static void on_bit_clicked(TofBitView *self, GtkButton *button)
{
    for (guint bit = 0; bit < MAX_BITS; bit++) {
        if (self->bits[bit] == button)
            write_register(self, self->configuration.registers[self->address] ^ 1u << bit);
    }
}

static void on_hex_entered(TofBitView *self)
{
    g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(self->hex)));
    const guint64 most = G_MAXUINT32 >> (MAX_BITS - self->configuration.map->register_bits);
    const char *digits = text + (g_ascii_strncasecmp(text, "0x", 2) == 0 ? 2 : 0);
    guint64 value;

    tof_entry_forget_typing(self->hex);
    if (g_ascii_string_to_unsigned(digits, 16, 0, most, &value, NULL))
        write_register(self, (guint32)value);
    else
        tof_notify(self, _("“%s” is not a hex number from 0 to %X."), text, (guint)most);
}

static void add_line(TofBitView *self, const TofRegisterMap *map, guint address)
{
    g_autofree char *fields = name_fields(map, address, G_MAXUINT32);
    g_autofree char *name = g_strdup_printf(_("Register 0x%02X"), address);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12), *value = gtk_label_new(NULL);
    GtkWidget *row =
        g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, "tooltip-text", fields, NULL);

    gtk_widget_add_css_class(value, "monospace");
    gtk_box_append(GTK_BOX(box), value);
    gtk_box_append(GTK_BOX(box), g_object_new(GTK_TYPE_LABEL, "label", fields, "ellipsize",
                                              PANGO_ELLIPSIZE_END, NULL));
    tof_set_accessible_label(row, name);
    g_array_append_vals(self->lines, &(Line){address, GTK_LABEL(value)}, 1);
    gtk_list_box_append(self->list, row);
}

static void fill(TofBitView *self)
{
    if (self->lines->len > 0 || !self->bench.session)
        return;

    const TofRegisterMap *map = tof_session_get_map(self->bench.session);

    for (guint address = 0; address < map->n_addresses; address++) {
        if (tof_register_map_listed_mask(map, address) &&
            !tof_register_map_find_action(map, address))
            add_line(self, map, address);
    }
    gtk_list_box_select_row(self->list, gtk_list_box_get_row_at_index(self->list, 0));
}

void tof_bit_view_set_workbench(TofBitView *self, const TofWorkbench *bench)
{
    g_array_set_size(self->lines, 0);
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(self->list, 0));)
        gtk_list_box_remove(self->list, GTK_WIDGET(row));
    if (tof_workbench_set(&self->bench, bench, self))
        g_signal_connect_swapped(bench->session, "changed", G_CALLBACK(show_values), self);
}

static void finalize(GObject *object)
{
    g_array_unref(TOF_BIT_VIEW(object)->lines);
    G_OBJECT_CLASS(tof_bit_view_parent_class)->finalize(object);
}

static void tof_bit_view_class_init(TofBitViewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_set_template_from_resource(widget_class, TOF_UI_PATH "registers/bit-view.ui");
    gtk_widget_class_bind_template_child(widget_class, TofBitView, title);
    gtk_widget_class_bind_template_child(widget_class, TofBitView, hex);
    gtk_widget_class_bind_template_child(widget_class, TofBitView, grid);
    gtk_widget_class_bind_template_child(widget_class, TofBitView, list);
    gtk_widget_class_bind_template_callback(widget_class, fill);
    gtk_widget_class_bind_template_callback(widget_class, on_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_hex_entered);
}

static void tof_bit_view_init(TofBitView *self)
{
    self->lines = g_array_new(FALSE, FALSE, sizeof(Line));
    gtk_widget_init_template(GTK_WIDGET(self));
    for (int bit = 0; bit < MAX_BITS; bit++) {
        g_autofree char *number = g_strdup_printf("%d", bit),
                        *name = g_strdup_printf(_("Bit %d"), bit);
        GtkWidget *button = gtk_toggle_button_new_with_label(number);
        const int place = MAX_BITS - 1 - bit;

        self->bits[bit] = GTK_BUTTON(button);
        tof_set_accessible_label(button, name);
        g_signal_connect_data(button, "clicked", G_CALLBACK(on_bit_clicked), self, NULL,
                              G_CONNECT_SWAPPED | G_CONNECT_AFTER);
        gtk_grid_attach(self->grid, button, place % BITS_IN_A_ROW, place / BITS_IN_A_ROW, 1, 1);
    }
}
