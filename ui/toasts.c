#include "toasts.h"

#include <glib/gi18n.h>

#define TIMEOUT_SECONDS 15
#define LINE_CHARS 80

AdwToast *tof_toast_new(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GtkLabel *label = GTK_LABEL(gtk_label_new(valid));

    /* Only if it must, because a toast squeezes any label that can wrap. */
    if (g_utf8_strlen(valid, -1) > LINE_CHARS) {
        gtk_label_set_wrap(label, TRUE);
        gtk_label_set_wrap_mode(label, PANGO_WRAP_WORD_CHAR);
        gtk_label_set_max_width_chars(label, LINE_CHARS);
        gtk_label_set_xalign(label, 0);
    } else {
        gtk_label_set_ellipsize(label, PANGO_ELLIPSIZE_MIDDLE);
    }

    /* A new toast goes before the one that is showing, which may be long out of date. */
    return g_object_new(ADW_TYPE_TOAST, "custom-title", label, "timeout", TIMEOUT_SECONDS,
                        "priority", ADW_TOAST_PRIORITY_HIGH, NULL);
}

AdwToast *tof_recorded_toast_new(const char *path, const TofRecordingReport *report)
{
    g_autofree char *name = g_filename_display_name(path);
    g_autoptr(GString) text = g_string_new(NULL);
    guint64 dropped = tof_drops_count_unrecorded(&report->drops);

    g_string_printf(text, ngettext("Saved %u frame to %s", "Saved %u frames to %s", report->frames),
                    (guint)report->frames, name);
    if (dropped > 0)
        g_string_append_printf(text, _("; %u dropped"), (guint)dropped);

    AdwToast *toast = tof_toast_new(text->str);

    if (report->frames > 0) {
        adw_toast_set_button_label(toast, _("Replay"));
        adw_toast_set_action_name(toast, "win.open-source");
        adw_toast_set_action_target_value(toast, g_variant_new_bytestring(path));
    }
    return toast;
}
