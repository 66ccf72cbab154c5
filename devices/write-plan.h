/* Turns a batch of changes into register writes, or refuses it. Pure: no byte is sent here. */
#pragma once

#include "driver.h"

/* The registers of one field, or one whole register. */
typedef struct {
    guint address, count;
} TofWrite;

typedef struct {
    TofConfiguration target;
    TofWrite writes[TOF_MAX_ADDRESSES];
    guint n_writes;
    gboolean touches_camera; /* as opposed to host settings alone */
    gboolean needs_restart;  /* if the camera is streaming */
} TofWritePlan;

/* Checks ranges, access, the driver's rules and, unless `unsafe`, hazards. What the batch names is
 * written even if it has that value already. */
gboolean tof_write_plan_from_changes(TofWritePlan *plan, const TofDriver *driver,
                                     const TofConfiguration *present, const TofChanges *changes,
                                     gboolean unsafe, GError **error);

/* The writes that lead from one configuration to another, unchecked. */
void tof_write_plan_from_target(TofWritePlan *plan, const TofConfiguration *present,
                                const TofConfiguration *target);

/* The names of the fields that a write covers, or else its address. */
char *tof_write_describe(const TofRegisterMap *map, const TofWrite *write);
