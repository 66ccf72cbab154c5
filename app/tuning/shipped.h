/* The profiles and test plans that are built in. Any thread may call these. */
#pragma once

#include "yaml-reader.h"

typedef enum {
    TOF_SHIPPED_PROFILE,
    TOF_SHIPPED_PLAN,
} TofShippedKind;

/* Their names, sorted. */
GStrv tof_shipped_list(TofShippedKind kind);

/* Ignores case. NULL if none has that name. */
TofYamlReader *tof_shipped_open(TofShippedKind kind, const char *name);

/* Whether `name` is to be read as a file: one that exists, or one with a folder or an extension. */
gboolean tof_name_is_path(const char *name);

/* The file, or else the shipped one of that name. The error suggests the nearest. */
TofYamlReader *tof_shipped_open_either(TofShippedKind kind, const char *name, GError **error);

/* Like tof_yaml_finish(), but a mistake is the caller's fault: a TOF_ERROR_USAGE. */
gboolean tof_finish_reading(TofYamlReader *reader, GError **error);
