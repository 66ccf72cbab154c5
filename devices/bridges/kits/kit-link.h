/* What the links to both kits are made of: descriptors that never block, and time-outs. One thread
 * at a time may use a link. */
#pragma once

#include <poll.h>

#include "epc660/epc660-kit.h"
#include "kit-address.h"

/* A kit that owes bytes and sends none for this long is gone. */
#define TOF_KIT_SILENCE_NS G_GINT64_CONSTANT(1400000000)

/* A pulled network cable closes no connection, so check() asks a kit for its version once it has
 * been quiet for this long. */
#define TOF_KIT_QUIET_NS G_GINT64_CONSTANT(300000000)

/* No reply takes longer than this, however it trickles. */
#define TOF_KIT_REPLY_NS G_GINT64_CONSTANT(10000000000)

/* A link puts this first in its own struct. */
typedef struct {
    TofKit kit;
    char *place;  /* for messages */
    GError *gone; /* why, once the kit is; no call then waits for it again */
} TofKitLink;

void tof_kit_link_init(TofKitLink *link, const TofBridgeOps *ops, const TofKitFirmware *firmware,
                       const TofKitAddress *address);
void tof_kit_link_clear(TofKitLink *link);

/* The start() and stop() of both bridges. Images come only on request, so they do nothing. */
gboolean tof_kit_link_start(TofBridge *bridge, const TofWireFormat *format, GError **error);
void tof_kit_link_stop(TofBridge *bridge);

/* Fails with TOF_ERROR_GONE once the kit is gone. */
gboolean tof_kit_link_check(const TofKitLink *link, GError **error);

/* Each marks the kit as gone, and fails. `what` follows "the kit at PLACE". */
gboolean tof_kit_link_lose(TofKitLink *link, const char *what, GError **error);
gboolean tof_kit_link_fail_to_connect(TofKitLink *link, int code, GError **error);

/* Whether a descriptor became ready by the deadline. It looks once even if that has passed. */
gboolean tof_kit_wait(struct pollfd *fds, nfds_t n_fds, gint64 deadline_ns);

/* Starts a TCP connection. Returns its socket, or -1 with errno set. */
int tof_kit_begin_connection(const struct sockaddr_in *peer);

/* Once that socket can be written: 0, or why it did not connect. */
int tof_kit_end_connection(int fd);

/* Appends what has come, up to `limit` bytes in all. Returns FALSE at the end of the stream. */
gboolean tof_kit_receive(int fd, GByteArray *buffer, gsize limit);

/* Closes the descriptor unless it is -1, which it then becomes. */
void tof_kit_close(int *fd);

static inline gint64 tof_kit_now(void)
{
    return tof_system_now(NULL);
}
