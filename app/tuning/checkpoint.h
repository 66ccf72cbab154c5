/* A source's settings and state before a job, so that the job can leave it as it found it. */
#pragma once

#include "profile.h"

typedef struct TofCheckpoint TofCheckpoint;

TofCheckpoint *tof_checkpoint_new(TofSource *source);

/* Puts the source back and frees the checkpoint. It passes on `done`, the job's own result, and
 * adds to the job's error if the source cannot be put back. Nothing cancels it. */
gboolean tof_checkpoint_restore(TofCheckpoint *checkpoint, gboolean done, GError **error);
