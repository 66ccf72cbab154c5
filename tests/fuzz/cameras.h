/* A stopped virtual camera of each model, for the targets that judge a file against one. */
#pragma once

#include "source.h"

/* Returns NULL past the last. Each is opened once and kept, so a target must not change it. */
TofSource *tof_fuzz_get_camera(guint index);
