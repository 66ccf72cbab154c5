/* ESPROS lens tables: field angles in degrees against radii on the sensor in mm, either as the rows
 * of a CSV file or as two lists headed "angle" and "radius". Private to this folder. */
#pragma once

#include "lens-file.h"

/* Whether most of its lines are bare numbers, which is true of no other lens file. */
gboolean tof_is_angle_table(const char *text);

/* Fills in `file`, which has its name, with a lens for the epc660's sensor. */
gboolean tof_angle_table_parse(TofLensFile *file, const char *text, GPtrArray *warnings,
                               GError **error);
