#include "fake-bench.h"

#include <fcntl.h>
#include <glib/gstdio.h>

#include "fake-uvc.h"

#define MEMORY_ADDRESS 0x50

static void use_memory(const guint8 *write, gsize n_write, guint8 *read, gsize n_read)
{
    static guint8 memory[256], pointer;

    if (n_write > 0)
        pointer = write[0];
    for (gsize i = 1; i < n_write; i++)
        memory[pointer++] = write[i];
    for (gsize i = 0; i < n_read; i++)
        read[i] = memory[pointer++];
}

static gboolean is_ignored(const FakeDevice *adapter, const guint8 *write, gsize n_write)
{
    const gboolean moved_flag = fake_number(adapter, "boot_flag", 0xF1F1) != 0xF1F1;

    return (n_write == 16 && fake_number(adapter, "zero_checksum", 0) && (write[10] | write[11])) ||
           (n_write == 4 && moved_flag && memcmp(write, "\xA1\xB3\xF1\xF1", 4) == 0);
}

gboolean fake_bus_transact(FakeDevice *adapter, guint address, const guint8 *write, gsize n_write,
                           guint8 *read, gsize n_read)
{
    if (fake_strikes(adapter, "nack") ||
        (n_write > 0 && n_read > 0 && fake_number(adapter, "stop_first", 0)))
        return FALSE;
    if (n_read > 0)
        memset(read, 0, n_read);

    if (address == MEMORY_ADDRESS)
        use_memory(write, n_write, read, n_read);
    else if (!adapter->camera ||
             (!is_ignored(adapter, write, n_write) &&
              !fake_camera_transact(adapter->camera, address ^ fake_number(adapter, "strap", 0),
                                    write, n_write, read, n_read)))
        return FALSE;

    g_autofree char *hex = fake_hex(write, n_write);

    if (n_read == 0)
        fake_log(adapter, "i2c %02X: %s", address, hex);
    return TRUE;
}

void fake_hid_log(FakeHid *hid, const char *kind, const guint8 *report, gsize size)
{
    while (size > 1 && report[size - 1] == 0)
        size--;

    g_autofree char *hex = fake_hex(report, size);

    fake_log(&hid->usb.device, "%s %s", kind, hex);
}

int fake_hid_write(FakeUsb *usb, guint endpoint, const guint8 *bytes, gsize size)
{
    FakeHid *hid = (FakeHid *)usb;
    guint8 report[64] = {0};

    if (endpoint != hid->out || size > sizeof report)
        return -EPIPE;
    if (hid->replies.length > 0)
        fake_violation(&usb->device, "a report came before the last reply was fetched");
    memcpy(report, bytes, size);
    fake_hid_log(hid, "report", bytes, size);
    hid->take(hid, report, size);
    return (int)size;
}

int fake_hid_read(FakeUsb *usb, guint endpoint, guint8 *bytes, gsize size)
{
    FakeHid *hid = (FakeHid *)usb;

    if (endpoint != hid->in)
        return -EPIPE;

    g_autoptr(GBytes) reply = g_queue_pop_head(&hid->replies);

    if (!reply)
        return -EAGAIN;
    if (g_bytes_get_size(reply) > size)
        return -EOVERFLOW;
    memcpy(bytes, g_bytes_get_data(reply, NULL), g_bytes_get_size(reply));
    return (int)g_bytes_get_size(reply);
}

void fake_hid_reply(FakeHid *hid, const guint8 *report, gsize size)
{
    g_queue_push_tail(&hid->replies, g_bytes_new(report, size));
}

int fake_node_plug(FakeDevice *device, const char *class, const char *name, gsize size,
                   FakeIoctlFunc handle)
{
    g_autofree char *node = g_strconcat("/dev/", name, NULL);
    g_autofree char *path = g_strconcat(g_getenv("UMOCKDEV_DIR"), node, NULL);
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *record = g_strdup_printf(
        "P: /devices/platform/%s\nE: SUBSYSTEM=%s\nA: name=Fake %s\\n\n", name, class, class);
    g_autoptr(GError) error = NULL;

    g_mkdir_with_parents(folder, 0755);

    int descriptor = open(path, O_RDWR | O_CREAT, fake_strikes(device, "denied") ? 0400 : 0600);

    g_assert_no_errno(ftruncate(descriptor, (off_t)size));
    fake_attach_ioctl(device, node, handle);
    umockdev_testbed_add_from_string(fake_testbed, record, &error);
    g_assert_no_error(error);
    return descriptor;
}

/* The handler stays, to answer whoever still has the node open. */
void fake_node_unplug(const char *name)
{
    g_autofree char *path = g_strconcat(g_getenv("UMOCKDEV_DIR"), "/dev/", name, NULL);
    g_autofree char *folder = g_strconcat("/sys/devices/platform/", name, NULL);

    umockdev_testbed_remove_device(fake_testbed, folder);
    g_unlink(path);
}

int main(void)
{
    return fake_main((const FakeKind *const[]){&fake_uvc_kind, &fake_u300_kind, &fake_rewired_kind,
                                               &fake_v4l2_kind, &fake_mcp2221a_kind,
                                               &fake_cp2112_kind, &fake_i2c_dev_kind, NULL});
}
