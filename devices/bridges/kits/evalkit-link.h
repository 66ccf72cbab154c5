/* The bridge to an evaluation kit's server: a line of text on a new TCP connection for each
 * command, and a reply that ends with the connection. One command is under way at a time. */
#pragma once

#include "evalkit-protocol.h"
#include "kit-link.h"

typedef struct {
    TofKitLink link;
    struct sockaddr_in peer, local;
    gboolean prefixed; /* the server is the fork that counts its replies' bytes */

    char *line;    /* the last command, with no line feed */
    int fd;        /* its connection, or -1 once it has ended */
    gboolean sent; /* and so the connection was made */
    GByteArray *reply;
    gsize limit;                 /* a reply that reaches this is too long, and is cut off */
    gint64 begun_ns, stirred_ns; /* the second is when it last moved on */
} TofEvalkit;

/* Sends nothing yet. */
TofEvalkit *tof_evalkit_new(const TofKitFirmware *firmware, const TofKitAddress *address,
                            const struct sockaddr_in *peer);

/* Starts a command whose reply has at most `max_bytes` of body. For an image, the bridge's read()
 * then brings the reply. */
gboolean tof_evalkit_begin(TofEvalkit *kit, const char *line, gsize max_bytes, GError **error);

/* Carries on until the reply is whole, which tof_evalkit_is_busy() tells, or the deadline. */
gboolean tof_evalkit_advance(TofEvalkit *kit, gint64 deadline_ns, GError **error);

static inline gboolean tof_evalkit_is_busy(const TofEvalkit *kit)
{
    return kit->fd >= 0;
}

/* Both of those, to the end. */
gboolean tof_evalkit_exchange(TofEvalkit *kit, const char *line, gsize max_bytes, GError **error);

/* Each takes the whole reply, and fails if it is a refusal or is not what it should be. */
gboolean tof_evalkit_get_body(TofEvalkit *kit, TofEvalkitBody *body, GError **error);
gboolean tof_evalkit_get_numbers(TofEvalkit *kit, gint16 *numbers, gsize count, GError **error);

/* An exchange whose reply is that many numbers. */
gboolean tof_evalkit_ask(TofEvalkit *kit, const char *line, gint16 *numbers, gsize count,
                         GError **error);

/* Fails with TOF_ERROR_DEVICE, for a reply to the last command that makes no sense. */
gboolean tof_evalkit_fail_for_reply(const TofEvalkit *kit, GError **error);
