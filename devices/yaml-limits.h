/* Looks a YAML text over before it is loaded, so that no file can take unbounded time or memory. */
#pragma once

#include <glib.h>

#define TOF_MAX_YAML_DEPTH 32      /* of lists and mappings within each other */
#define TOF_MAX_YAML_VALUES 200000 /* with each alias counted as all that it stands for */
#define TOF_MAX_YAML_ANCHORS 1000

/* Also refuses a second document, which a loader would pass over in silence. It leaves syntax
 * errors to the loader. Fails with TOF_ERROR_FORMAT, by `name` and line. */
gboolean tof_yaml_check_limits(const char *name, const char *text, gsize size, GError **error);
