/* The udev rules that let whoever sits at the machine open its cameras. */
#pragma once

#include <glib.h>

/* For the adapters, and for each device that a TofDescription of `catalogue` names. */
char *tof_udev_rules_make(const GPtrArray *catalogue);
