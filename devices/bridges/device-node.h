/* What V4L2 and i2c-dev have in common: a node under /dev that is driven by ioctls. */
#pragma once

#include <glib.h>

/* Returns the descriptor, or -1 with an error that names the fix. `advice` is the fix for a node
 * that does not exist. */
int tof_device_node_open(const char *path, const char *advice, GError **error);

/* An ioctl that a signal does not interrupt. Leaves errno set if it returns FALSE. */
gboolean tof_device_node_ask(int descriptor, unsigned long request, void *argument);

/* Turns errno into an error that reads "PATH: cannot ACTION: ...". Returns FALSE. */
gboolean tof_device_node_fail(const char *path, const char *action, GError **error);
