/* Makes a finished, indexed copy of all that is whole in anyone's MCAP file. It copies chunk by
 * chunk, so a recording's frames stay with their settings. Any thread may call this. */
#pragma once

#include <stdatomic.h>

#include "drops.h"
#include "errors.h"

typedef struct {
    const char *input; /* is only read */
    const char *output;
    gboolean overwrite;
    const atomic_bool *interrupted; /* a signal handler may set it */
} TofRecoveryRequest;

typedef struct {
    guint64 messages;
    gboolean has_frame_count; /* it is a recording, or was cut off too early to tell */
    guint64 frames;
    TofDrops drops;
} TofRecoveryReport;

/* Damage is no error: each piece of it adds to `warnings` a string that it then owns. After an
 * error, nothing has been written. */
gboolean tof_recover(const TofRecoveryRequest *request, TofRecoveryReport *report,
                     GPtrArray *warnings, GError **error);
