#include "kit-link.h"

#include <errno.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <unistd.h>

#include "errors.h"

#define MAX_READ_BYTES 65536

void tof_kit_link_init(TofKitLink *link, const TofBridgeOps *ops, const TofKitFirmware *firmware,
                       const TofKitAddress *address)
{
    tof_bridge_init(&link->kit.bridge, ops);
    link->kit.bridge.lossless = TRUE;
    link->kit.firmware = firmware;
    link->kit.optics = address->optics;
    link->kit.loss_advice = "check the cable";
    link->place = g_filename_display_name(address->place);
}

void tof_kit_link_clear(TofKitLink *link)
{
    g_free(link->place);
    g_clear_error(&link->gone);
}

gboolean tof_kit_link_start(TofBridge *bridge, const TofWireFormat *format, GError **error)
{
    return tof_kit_link_check((TofKitLink *)bridge, error);
}

void tof_kit_link_stop(TofBridge *bridge)
{
}

gboolean tof_kit_link_check(const TofKitLink *link, GError **error)
{
    if (link->gone)
        g_propagate_error(error, g_error_copy(link->gone));
    return !link->gone;
}

gboolean tof_kit_link_lose(TofKitLink *link, const char *what, GError **error)
{
    if (!link->gone)
        link->gone =
            g_error_new(TOF_ERROR, TOF_ERROR_GONE,
                        "the kit at %s %s; check its power and its cable", link->place, what);
    return tof_kit_link_check(link, error);
}

gboolean tof_kit_link_fail_to_connect(TofKitLink *link, int code, GError **error)
{
    g_clear_error(&link->gone);
    if (code == ECONNREFUSED)
        link->gone = g_error_new(TOF_ERROR, TOF_ERROR_GONE,
                                 "nothing listens at %s; check the address and the port, and that "
                                 "the kit has finished starting",
                                 link->place);
    else
        link->gone = g_error_new(TOF_ERROR, TOF_ERROR_GONE,
                                 "cannot reach the kit at %s: %s; check its power and its cable, "
                                 "and that this computer has an address on its network",
                                 link->place, g_strerror(code));
    return tof_kit_link_check(link, error);
}

gboolean tof_kit_wait(struct pollfd *fds, nfds_t n_fds, gint64 deadline_ns)
{
    int n_ready;

    do {
        const gint64 now_ns = tof_kit_now(), left_ns = MAX(deadline_ns, now_ns) - now_ns;
        const struct timespec left = {left_ns / 1000000000, left_ns % 1000000000};

        n_ready = ppoll(fds, n_fds, &left, NULL);
    } while (n_ready < 0 && errno == EINTR);
    return n_ready > 0;
}

int tof_kit_begin_connection(const struct sockaddr_in *peer)
{
    int fd = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

    if (fd < 0)
        return -1;
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    if (connect(fd, (const struct sockaddr *)peer, sizeof *peer) < 0 && errno != EINPROGRESS) {
        int code = errno;

        tof_kit_close(&fd);
        errno = code;
    }
    return fd;
}

int tof_kit_end_connection(int fd)
{
    int code = 0;

    return getsockopt(fd, SOL_SOCKET, SO_ERROR, &code, &(socklen_t){sizeof code}) < 0 ? errno
                                                                                      : code;
}

gboolean tof_kit_receive(int fd, GByteArray *buffer, gsize limit)
{
    guint8 bytes[MAX_READ_BYTES];

    g_assert(buffer->len < limit);

    ssize_t count = read(fd, bytes, MIN(sizeof bytes, limit - buffer->len));

    if (count > 0)
        g_byte_array_append(buffer, bytes, count);
    return count > 0 || (count < 0 && (errno == EAGAIN || errno == EINTR));
}

void tof_kit_close(int *fd)
{
    if (*fd >= 0)
        close(*fd);
    *fd = -1;
}
