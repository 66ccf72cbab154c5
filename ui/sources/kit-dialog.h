/* Asks for an ESPROS kit's address, and opens it through the parent's action win.open-source. */
#pragma once

#include <adwaita.h>

void tof_kit_dialog_show(GtkWindow *parent);
