/* Tries changes on a copy of a source's settings, so that a whole job can be checked before its
 * first write. A plain value, which sends no byte. */
#pragma once

#include "source.h"

typedef struct {
    TofSource *source;
    TofConfiguration configuration; /* of a recording, defaults stand for what it does not say */
} TofRehearsal;

void tof_rehearsal_init(TofRehearsal *rehearsal, TofSource *source);

/* Refuses what the source would refuse, and otherwise takes the changes on. */
gboolean tof_rehearse(TofRehearsal *rehearsal, const TofChanges *changes, gboolean unsafe,
                      GError **error);

/* What the changes would make of a camera, hazards and its state aside. */
gboolean tof_rehearsal_foresee(const TofRehearsal *rehearsal, const TofChanges *changes,
                               TofConfiguration *outcome);

/* A copy of `changes` without those that have no bearing on the outcome. */
TofChanges *tof_rehearsal_prune(const TofRehearsal *rehearsal, const TofChanges *changes);

/* Whether the setting has that value already, within the digits that people write. */
gboolean tof_rehearsal_holds(const TofRehearsal *rehearsal, const TofChange *change);

/* Whether they agree in all that a user can set. */
gboolean tof_configurations_match(const TofConfiguration *a, const TofConfiguration *b);
gboolean tof_values_match(const TofField *field, double a, double b);

static inline gboolean tof_field_is_setting(const TofField *field)
{
    return field->access == TOF_ACCESS_READ_WRITE && field->type != TOF_FIELD_ACTION;
}

/* The value that the source says a setting has, or NaN. */
double tof_source_get_value(TofSource *source, const TofField *field);

/* Applies only what bears on the outcome, which spares a slow camera most writes. */
gboolean tof_source_apply_pruned(TofSource *source, const TofChanges *changes, gboolean unsafe,
                                 GError **error);
