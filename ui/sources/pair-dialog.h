/* Asks which camera hangs on which attached video bridge and I2C adapter, saves that as one of the
 * user's bridge descriptions, and opens it through the parent's action win.open-source. */
#pragma once

#include <adwaita.h>

void tof_pair_dialog_show(GtkWindow *parent);
