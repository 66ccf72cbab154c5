/* The points of a sweep or a search as CSV and JSON. */
#pragma once

#include "quality-report.h"
#include "sweep.h"

/* A setting as JSON has it: a choice by its name, a switch as true or false, the rest as numbers.
 */
JsonObject *tof_sweep_point_to_json(const TofSweep *sweep, const TofSweepPoint *point);

JsonObject *tof_sweep_to_json(const TofSweep *sweep, const char *source);

/* The caller commits the output. */
gboolean tof_sweep_write_csv(const TofSweep *sweep, TofOutput *output, GError **error);
