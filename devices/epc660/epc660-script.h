/* Scripts of raw I2C lines, which is also how the sequencer program is loaded (15.11). */
#pragma once

#include "camera.h"

gboolean tof_epc660_vet(TofConfiguration *simulated, const TofScriptLine *line, gboolean unsafe,
                        GError **error);

/* Takes the evaluation kit's form of a sequencer program: a title, then one word on each line as 40
 * binary digits. */
char *tof_epc660_translate_script(const char *name, const char *text, GError **error);

/* Runs a line. One that releases the shutter once, or closes it, then waits for the measurement to
 * end, as the examples of chapter 15 do. */
gboolean tof_epc660_run_line(TofCamera *camera, const guint8 *write, gsize n_write, guint8 *read,
                             gsize n_read, GError **error);
