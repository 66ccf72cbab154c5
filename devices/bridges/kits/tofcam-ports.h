/* Opens the descriptors of a link to a TOFcam-660, none of which blocks. Each returns -1 with an
 * error that names the fix. */
#pragma once

#include "kit-link.h"

/* For this program alone, and raw. */
int tof_tofcam_open_serial(const char *path, GError **error);

/* A TCP connection, which it waits for. A failure marks the kit as gone. */
int tof_tofcam_open_stream(TofKitLink *link, const struct sockaddr_in *peer, GError **error);

int tof_tofcam_open_datagrams(const struct sockaddr_in *local, GError **error);
