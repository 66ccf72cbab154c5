#include "bridges/i2c-dev.h"

#include <errno.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <unistd.h>

#include "bridges/device-node.h"

/* The kernel's limit for one message. */
#define MAX_MESSAGE_BYTES 8192

typedef struct {
    TofControlPath parent;
    char *device;
    int descriptor;
} I2cDev;

/* The kernel removes the node at once, but keeps the bus until its last user has closed it. */
static gboolean i2c_dev_check(TofControlPath *path, GError **error)
{
    const I2cDev *self = (I2cDev *)path;

    return access(self->device, F_OK) == 0 ||
           tof_fail(error, TOF_ERROR_GONE, "%s was unplugged", self->device);
}

/* The kernel's guide to fault codes gives ENXIO for an address that is not acknowledged. Bus
 * drivers also use EREMOTEIO and EIO, for that and for a data byte. */
static gboolean explain(I2cDev *self, const TofI2cTransaction *transaction, GError **error)
{
    const int number = errno;

    if (!i2c_dev_check(&self->parent, error))
        return FALSE;
    if (number == ENXIO || number == EREMOTEIO || number == EIO)
        return tof_fail_unanswered(transaction, error);
    if (number == ETIMEDOUT || number == EAGAIN)
        return tof_fail(error, TOF_ERROR_DEVICE,
                        "%s: the I2C bus is stuck or has another master; check the pull-up "
                        "resistors and the camera's power",
                        self->device);
    if (number == EOPNOTSUPP)
        return tof_fail(
            error, TOF_ERROR_DEVICE,
            "%s cannot write %zu bytes and read %zu in one transfer; use another adapter",
            self->device, transaction->n_write, transaction->n_read);
    errno = number;
    return tof_device_node_fail(self->device, "make an I2C transfer", error);
}

static gboolean i2c_dev_transact(TofControlPath *path, const TofI2cTransaction *transaction,
                                 GError **error)
{
    I2cDev *self = (I2cDev *)path;
    struct i2c_msg messages[2] = {0};
    struct i2c_rdwr_ioctl_data transfer = {messages, 0};

    if (MAX(transaction->n_write, transaction->n_read) > MAX_MESSAGE_BYTES)
        return tof_fail(error, TOF_ERROR_DEVICE, "%s moves at most %d bytes at a time",
                        self->device, MAX_MESSAGE_BYTES);
    if (transaction->n_write > 0 || transaction->n_read == 0)
        messages[transfer.nmsgs++] = (struct i2c_msg){transaction->address, 0, transaction->n_write,
                                                      (guint8 *)transaction->write};
    if (transaction->n_read > 0)
        messages[transfer.nmsgs++] = (struct i2c_msg){transaction->address, I2C_M_RD,
                                                      transaction->n_read, transaction->read};
    return tof_device_node_ask(self->descriptor, I2C_RDWR, &transfer) ||
           explain(self, transaction, error);
}

static void i2c_dev_free(TofControlPath *path)
{
    I2cDev *self = (I2cDev *)path;

    close(self->descriptor);
    g_free(self->device);
    g_free(self);
}

static gboolean check_functions(const I2cDev *self, GError **error)
{
    unsigned long functions = 0;

    if (!tof_device_node_ask(self->descriptor, I2C_FUNCS, &functions))
        return tof_device_node_fail(self->device, "use it as an I2C bus", error);
    return (functions & I2C_FUNC_I2C) ||
           tof_fail(error, TOF_ERROR_DEVICE,
                    "%s speaks only SMBus, and the cameras need plain I2C; use another adapter",
                    self->device);
}

TofControlPath *tof_i2c_dev_open(const char *device, GError **error)
{
    static const TofControlPathOps ops = {i2c_dev_transact, i2c_dev_check, i2c_dev_free};
    int descriptor = tof_device_node_open(
        device, "plug the adapter in, and load the kernel's module with \"modprobe i2c-dev\"",
        error);

    if (descriptor < 0)
        return NULL;

    I2cDev *self = g_new(I2cDev, 1);
    g_autoptr(TofControlPath) path = &self->parent;

    *self = (I2cDev){{&ops}, g_strdup(device), descriptor};
    return check_functions(self, error) ? g_steal_pointer(&path) : NULL;
}
