/* Works out what to write so that settings are as they once were. Pure functions. */
#pragma once

#include "driver.h"

/* The settings that a user can change and that differ between two snapshots, with their values in
 * `wanted`. */
TofChanges *tof_list_differences(const TofRegisterMap *map, const TofSettings *wanted,
                                 const TofSettings *other);

/* A batch that gives a camera all of `wanted`, which may hold both derived settings and the
 * registers behind them. It is `preferred`, which may be NULL, if that is enough. */
TofChanges *tof_find_way_back(const TofDriver *driver, const TofConfiguration *present,
                              TofChanges *wanted, TofChanges *preferred);
