/* "i2c-dev", as /dev/i2c-7. Options: smbus=1 for a bus without plain I2C, and errno=N for what a
 * refused transfer gives. It logs each transfer's messages, as "messages 61 w1 r1". */
#include <linux/i2c-dev.h>
#include <linux/i2c.h>

#include "fake-bench.h"

#define NAME "i2c-7"

static long transfer(FakeDevice *device, UMockdevIoctlData *argument)
{
    UMockdevIoctlData *request = fake_resolve(argument, 0, sizeof(struct i2c_rdwr_ioctl_data));
    const guint count = ((struct i2c_rdwr_ioctl_data *)request->data)->nmsgs;
    UMockdevIoctlData *list = fake_resolve(request, 0, count * sizeof(struct i2c_msg));
    const struct i2c_msg *messages = (struct i2c_msg *)list->data;
    g_autoptr(GString) shape = g_string_new(NULL);
    guint8 *bytes[2] = {NULL};
    gsize sizes[2] = {0};

    for (guint i = 0; i < count; i++) {
        const gboolean reads = messages[i].flags == I2C_M_RD;

        if (messages[i].addr != messages[0].addr || (messages[i].flags & ~I2C_M_RD) || sizes[1])
            return -EINVAL;
        sizes[reads] = messages[i].len;
        bytes[reads] =
            fake_resolve(list, i * sizeof *messages + offsetof(struct i2c_msg, buf), sizes[reads])
                ->data;
        g_string_append_printf(shape, " %c%zu", reads ? 'r' : 'w', sizes[reads]);
    }
    fake_log(device, "messages %02X%s", messages[0].addr, shape->str);
    return fake_bus_transact(device, messages[0].addr, bytes[0], sizes[0], bytes[1], sizes[1])
               ? (long)count
               : -(long)fake_number(device, "errno", ENXIO);
}

/* The bus of an adapter that has gone still takes transfers, and fails them. */
static long on_ioctl(FakeDevice *device, UMockdevIoctlClient *client)
{
    const gulong request = umockdev_ioctl_client_get_request(client);
    UMockdevIoctlData *argument = umockdev_ioctl_client_get_arg(client);

    if (request == I2C_RDWR)
        return device->plugged ? transfer(device, argument) : -EIO;
    if (request != I2C_FUNCS)
        return -ENOTTY;
    *(gulong *)fake_resolve(argument, 0, sizeof(gulong))->data =
        I2C_FUNC_SMBUS_BYTE_DATA | (fake_number(device, "smbus", 0) ? 0 : I2C_FUNC_I2C);
    return 0;
}

static void plug(FakeDevice *device)
{
    close(fake_node_plug(device, "i2c-dev", NAME, 0, on_ioctl));
}

static void unplug(FakeDevice *device)
{
    fake_node_unplug(NAME);
}

static void init(FakeDevice *device)
{
    device->plug = plug;
    device->unplug = unplug;
}

const FakeKind fake_i2c_dev_kind = {"i2c-dev", sizeof(FakeDevice), init};
