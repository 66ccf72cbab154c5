#include "bridges/device-node.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/ioctl.h>

#include "errors.h"

int tof_device_node_open(const char *path, const char *advice, GError **error)
{
    int descriptor = open(path, O_RDWR | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);

    if (descriptor < 0 && errno == ENOENT)
        g_set_error(error, TOF_ERROR, TOF_ERROR_GONE, "%s does not exist; %s", path, advice);
    else if (descriptor < 0 && (errno == EACCES || errno == EPERM))
        g_set_error(error, TOF_ERROR, TOF_ERROR_DEVICE,
                    "no permission to open %s; join the group that owns it, or install the rule "
                    "that \"tofscope-cli udev-rules\" prints",
                    path);
    else if (descriptor < 0)
        tof_device_node_fail(path, "open it", error);
    return descriptor;
}

gboolean tof_device_node_ask(int descriptor, unsigned long request, void *argument)
{
    int result;

    do
        result = ioctl(descriptor, request, argument);
    while (result < 0 && errno == EINTR);
    return result >= 0;
}

gboolean tof_device_node_fail(const char *path, const char *action, GError **error)
{
    const int number = errno;

    if (number == ENODEV || number == ESHUTDOWN)
        return tof_fail(error, TOF_ERROR_GONE, "%s was unplugged", path);
    if (number == EBUSY)
        return tof_fail(error, TOF_ERROR_DEVICE, "%s is busy; close the program that is using it",
                        path);
    return tof_fail(error, TOF_ERROR_DEVICE, "%s: cannot %s: %s", path, action, g_strerror(number));
}
