/* Decides whether a camera may be given a batch of changes, or a script's line. Pure functions. */
#pragma once

#include "driver.h"

/* Works out `target` from the present configuration and the batch. Checks ranges, access, the
 * driver's rules and, unless `unsafe`, hazards. */
gboolean tof_check_changes(TofConfiguration *target, const TofDriver *driver,
                           const TofConfiguration *present, const TofChanges *changes,
                           gboolean unsafe, GError **error);

/* Refuses a batch that changes a field with a reason in `unavailable`, which goes by field index,
 * whether it names the field or its register. The value that a field has already is no change. */
gboolean tof_check_available(const TofConfiguration *present, const char *const *unavailable,
                             const TofChanges *changes, GError **error);

/* For a driver's vet(): follows a write of whole registers in `simulated`. Scripts are for what
 * the map does not offer, so they may write the driver's fields. Whatever else a batch would be
 * refused for is a TOF_ERROR_UNSAFE here, unless `unsafe`. */
gboolean tof_check_script_write(TofConfiguration *simulated, const TofDriver *driver, guint address,
                                const guint32 *values, guint count, gboolean unsafe,
                                GError **error);
