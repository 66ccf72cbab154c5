/* The bridge descriptions that Tofscope finds by itself. Each call reads the user's files afresh,
 * and any thread may make it. */
#pragma once

#include "bridges/description.h"

/* Where the user's own are. It need not exist. */
char *tof_catalogue_get_folder(void);

/* By the ending of its name. */
gboolean tof_catalogue_is_description(const char *name);

/* The TofDescription that claim devices: the user's in the order of their names, then the shipped
 * ones. Examples claim nothing. A file that cannot be used adds a string to `warnings`. */
GPtrArray *tof_catalogue_load(GPtrArray *warnings);

/* The first that names that video device, or NULL. One that gives its serial number comes before
 * those that give none. */
TofDescription *tof_catalogue_find(const GPtrArray *catalogue, const TofUsbInfo *info);

/* A file. A bare name that is no file may also be one of the user's, a shipped one or an example.
 */
TofDescription *tof_catalogue_open(const char *name, GError **error);

/* Loads the catalogue and takes from it the description for that device, narrowed to it. */
TofDescription *tof_catalogue_claim(const TofUsbInfo *info, GPtrArray *warnings);
