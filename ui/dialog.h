/* A modal dialog with a title, some text, any other widget, and up to two buttons. It stands in for
 * AdwMessageDialog, which libadwaita has deprecated and which measures itself wrongly in 1.7.
 *
 * Properties, to be written only: "body", "extra-child", "accept-label" and "cancel-label". A
 * button without a label is hidden. The signal "answered" (gboolean accepted) comes once, as it
 * closes, unless it is destroyed with its parent. */
#pragma once

#include <adwaita.h>

#define TOF_TYPE_DIALOG (tof_dialog_get_type())
G_DECLARE_DERIVABLE_TYPE(TofDialog, tof_dialog, TOF, DIALOG, AdwWindow)

struct _TofDialogClass {
    AdwWindowClass parent;
};

void tof_dialog_set_acceptable(TofDialog *self, gboolean acceptable);

/* Shows accepting as a danger, and makes Enter cancel. */
void tof_dialog_set_destructive(TofDialog *self);
