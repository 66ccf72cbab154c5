/* What the name of a source stands for. */
#pragma once

#include "bridges/connection.h"

#define TOF_VIRTUAL_PREFIX "virtual:"

/* Whether it stands for a recording, which need not exist. */
gboolean tof_source_name_is_file(const char *name);

/* Reaches the camera, real or virtual, that any other name stands for. */
gboolean tof_source_name_connect(const char *name, TofConnection *connection, GError **error);
