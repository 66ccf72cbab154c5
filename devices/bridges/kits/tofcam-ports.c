#include "tofcam-ports.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <termios.h>

#include "errors.h"

/* Room for a whole image, as far as net.core.rmem_max allows. */
#define DATAGRAM_QUEUE_BYTES (2 << 20)

static void explain_serial(const char *path, int code, GError **error)
{
    g_autofree char *name = g_filename_display_name(path);

    if (code == EACCES || code == EPERM)
        g_set_error(error, TOF_ERROR, TOF_ERROR_DEVICE,
                    "no permission to open %s; join the group that owns it, usually dialout, and "
                    "log in again",
                    name);
    else if (code == EBUSY || code == EWOULDBLOCK)
        g_set_error(error, TOF_ERROR, TOF_ERROR_DEVICE,
                    "%s is busy; close the other program that uses it, which may be ModemManager",
                    name);
    else if (code == ENOTTY || code == EISDIR)
        g_set_error(error, TOF_ERROR, TOF_ERROR_USAGE,
                    "%s is not a serial port; a TOFcam-660 appears as /dev/ttyACM0 or the like",
                    name);
    else
        g_set_error(error, TOF_ERROR, TOF_ERROR_GONE,
                    "cannot open %s: %s; plug the kit in, and look for it in /dev/serial/by-id",
                    name, g_strerror(code));
}

/* The rate means nothing on USB. */
static gboolean make_raw(int fd)
{
    struct termios mode;

    if (tcgetattr(fd, &mode) < 0 || flock(fd, LOCK_EX | LOCK_NB) < 0)
        return FALSE;
    cfmakeraw(&mode);
    cfsetspeed(&mode, B4000000);
    mode.c_iflag &= ~(tcflag_t)IXOFF;
    mode.c_cflag = (mode.c_cflag & ~(tcflag_t)CRTSCTS) | CLOCAL | CREAD;
    return tcsetattr(fd, TCSANOW, &mode) == 0 && tcflush(fd, TCIFLUSH) == 0;
}

int tof_tofcam_open_serial(const char *path, GError **error)
{
    int fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);

    if (fd < 0 || !make_raw(fd)) {
        explain_serial(path, errno, error);
        tof_kit_close(&fd);
    }
    return fd;
}

int tof_tofcam_open_stream(TofKitLink *link, const struct sockaddr_in *peer, GError **error)
{
    int fd = tof_kit_begin_connection(peer), code = errno;

    if (fd >= 0)
        code = tof_kit_wait(&(struct pollfd){fd, POLLOUT}, 1, tof_kit_now() + TOF_KIT_SILENCE_NS)
                   ? tof_kit_end_connection(fd)
                   : ETIMEDOUT;
    if (code != 0) {
        tof_kit_link_fail_to_connect(link, code, error);
        tof_kit_close(&fd);
    }
    return fd;
}

int tof_tofcam_open_datagrams(const struct sockaddr_in *local, GError **error)
{
    int fd = socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

    if (fd >= 0 && bind(fd, (const struct sockaddr *)local, sizeof *local) == 0) {
        setsockopt(fd, SOL_SOCKET, SO_RCVBUF, &(int){DATAGRAM_QUEUE_BYTES}, sizeof(int));
        return fd;
    }
    if (errno == EADDRINUSE)
        g_set_error(error, TOF_ERROR, TOF_ERROR_DEVICE,
                    "UDP port %u, where the kit sends its images, is taken; close the other "
                    "program that uses a TOFcam, or add \",images=tcp\"",
                    ntohs(local->sin_port));
    else
        g_set_error(error, TOF_ERROR, TOF_ERROR_DEVICE, "cannot listen on UDP port %u: %s",
                    ntohs(local->sin_port), g_strerror(errno));
    tof_kit_close(&fd);
    return -1;
}
