/* Turns a batch of changes into register writes, or refuses it. Pure: no byte is sent here. */
#pragma once

#include "driver.h"

typedef struct {
    TofConfiguration target;
    GArray *writes;          /* TofWrite, in order */
    const TofField *action;  /* to run after the writes, or NULL */
    gboolean touches_camera; /* as opposed to host settings alone */
    gboolean needs_restart;  /* if the camera is streaming */
} TofWritePlan;

/* A plan starts as zeros. */
void tof_write_plan_clear(TofWritePlan *plan);

/* Checks ranges, access, the driver's rules and, unless `unsafe`, hazards. What the batch names is
 * written even if it has that value already. */
gboolean tof_write_plan_from_changes(TofWritePlan *plan, const TofDriver *driver,
                                     const TofConfiguration *present, const TofChanges *changes,
                                     gboolean unsafe, GError **error);

/* The writes that lead from one configuration to another, which is taken on trust. They include
 * `redo`, if given, whose register or command may hold anything. */
gboolean tof_write_plan_from_target(TofWritePlan *plan, const TofDriver *driver,
                                    const TofConfiguration *present, const TofConfiguration *target,
                                    const TofWrite *redo, GError **error);

/* The names of the fields that a write covers, or else its address. */
char *tof_write_describe(const TofRegisterMap *map, const TofWrite *write);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TofWritePlan, tof_write_plan_clear)
