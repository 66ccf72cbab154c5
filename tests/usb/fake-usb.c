/* A fake USB device's descriptors, its place in sysfs and its node.
 *
 * libusb waits for URBs by polling the node for POLLOUT. umockdev's nodes are plain files, which
 * are always ready, so libusb would spin. This node is a pipe of one page instead, the "bell": it
 * is kept full until there is a URB to reap. */
#include <fcntl.h>
#include <glib/gstdio.h>
#include <stdio.h>
#include <sys/stat.h>

#include "fake-usbfs.h"

static char *name_node(const FakeUsb *usb)
{
    return g_strdup_printf("/dev/bus/usb/%03u/%03u", FAKE_BUS, usb->address);
}

static char *name_folder(const FakeUsb *usb)
{
    return g_strdup_printf("/sys/devices/usb%u/%u-%u", FAKE_BUS, FAKE_BUS, usb->device.number);
}

void fake_usb_ring(FakeUsb *usb, gboolean ringing)
{
    char byte = 0;

    if (usb->ringing != ringing &&
        (ringing ? read(usb->bell, &byte, 1) : write(usb->bell, &byte, 1)) != 1)
        g_error("cannot work the bell: %s", g_strerror(errno));
    usb->ringing = ringing;
}

void fake_usb_set_bound(FakeUsb *usb, guint32 interfaces)
{
    fake_count(&usb->device, "bound",
               __builtin_popcount(interfaces) - __builtin_popcount(usb->bound));
    usb->bound = interfaces;
}

static void make_node(FakeUsb *usb, const char *node)
{
    g_autofree char *path = g_strconcat(g_getenv("UMOCKDEV_DIR"), node, NULL);
    g_autofree char *folder = g_path_get_dirname(path);

    if (usb->bell > 0)
        close(usb->bell);
    g_mkdir_with_parents(folder, 0755);
    g_assert_no_errno(mkfifo(path, 0600));
    usb->bell = open(path, O_RDWR | O_NONBLOCK);
    g_assert_no_errno(fcntl(usb->bell, F_SETPIPE_SZ, 1));
    usb->ringing = TRUE;
    fake_usb_ring(usb, FALSE);
    if (fake_strikes(&usb->device, "denied"))
        g_assert_no_errno(fchmod(usb->bell, 0400));
}

/* Like the kernel, it gives each new arrival the next address. */
static void plug(FakeDevice *device)
{
    static guint n_arrivals;
    FakeUsb *usb = (FakeUsb *)device;

    usb->address = 2 + n_arrivals++ % 126;

    g_autofree char *node = name_node(usb), *folder = name_folder(usb);
    g_autoptr(GString) record = g_string_new(NULL);
    g_autoptr(GError) error = NULL;

    g_string_printf(record,
                    "P: %s\nE: SUBSYSTEM=usb\nE: DEVTYPE=usb_device\nE: DEVNAME=%s\n"
                    "E: BUSNUM=%03u\nE: DEVNUM=%03u\nA: busnum=%u\\n\nA: devnum=%u\\n\n"
                    "A: speed=%u\\n\nA: bConfigurationValue=1\\n\nA: manufacturer=Fake\\n\n"
                    "A: product=%s\\n\nA: serial=%s\\n\nH: descriptors=",
                    folder + strlen("/sys"), node, FAKE_BUS, usb->address, FAKE_BUS, usb->address,
                    usb->megabits, usb->product, fake_option(device, "serial", device->name));
    for (guint i = 0; i < usb->descriptors->len; i++)
        g_string_append_printf(record, "%02X", usb->descriptors->data[i]);
    g_string_append_c(record, '\n');

    usb->present = TRUE;
    fake_usb_set_bound(usb, g_str_equal(usb->driver, "none") ? 0 : (1u << usb->n_interfaces) - 1);
    make_node(usb, node);
    fake_attach_ioctl(device, node, fake_usbfs_ioctl);
    umockdev_testbed_add_from_string(fake_testbed, record->str, &error);
    g_assert_no_error(error);
}

/* The kernel takes the device out of sysfs before it tells anyone, but umockdev needs it there to
 * make the event. Taking away the descriptors has the same effect. */
static void unplug(FakeDevice *device)
{
    FakeUsb *usb = (FakeUsb *)device;
    g_autofree char *node = name_node(usb), *folder = name_folder(usb);
    g_autofree char *path = g_strconcat(g_getenv("UMOCKDEV_DIR"), node, NULL);
    g_autofree char *descriptors =
        g_strconcat(g_getenv("UMOCKDEV_DIR"), folder, "/descriptors", NULL);

    fake_usbfs_disconnect(usb);
    g_unlink(descriptors);
    umockdev_testbed_uevent(fake_testbed, folder, "remove");
    umockdev_testbed_remove_device(fake_testbed, folder);
    umockdev_testbed_detach_ioctl(fake_testbed, node, NULL);
    g_unlink(path);
}

static void patch(GByteArray *descriptors, guint first, const char *changes)
{
    g_auto(GStrv) words = g_strsplit_set(changes, ",:", 0);

    for (char **pair = words; pair[0] && pair[1]; pair += 2) {
        guint64 at = first + g_ascii_strtoull(pair[0], NULL, 0);

        g_assert_cmpuint(at, <, descriptors->len);
        descriptors->data[at] = g_ascii_strtoull(pair[1], NULL, 0);
    }
}

void fake_usb_init(FakeUsb *usb, const FakeFunction *function, const FakeUsbModel *model)
{
    FakeDevice *device = &usb->device;
    const char *id = fake_option(device, "id", model->id);

    device->plug = plug;
    device->unplug = unplug;
    usb->function = function;
    usb->vendor_id = g_ascii_strtoull(id, NULL, 16);
    usb->product_id = g_ascii_strtoull(id + 5, NULL, 16);
    usb->megabits = fake_number(device, "speed", model->megabits);
    usb->product = model->product;
    usb->driver = fake_option(device, "driver", model->driver ? model->driver : "none");
    usb->connections = g_ptr_array_new();
    for (gsize at = 0; at < model->size; at += model->interfaces[at])
        usb->n_interfaces += model->interfaces[at + 1] == 4 && model->interfaces[at + 3] == 0;

    const gboolean is_super = usb->megabits > 480;
    const guint total = 9 + model->size;
    const guint8 of_device[] = {18,
                                1,
                                0,
                                is_super ? 3 : 2,
                                0xEF,
                                2,
                                1,
                                is_super ? 9 : 64,
                                FAKE_U16(usb->vendor_id),
                                FAKE_U16(usb->product_id),
                                0,
                                1,
                                0,
                                0,
                                0,
                                1};
    const guint8 of_configuration[] = {9, 2, FAKE_U16(total), usb->n_interfaces, 1, 0, 0x80, 50};

    usb->descriptors = g_byte_array_new();
    g_byte_array_append(usb->descriptors, of_device, sizeof of_device);
    g_byte_array_append(usb->descriptors, of_configuration, sizeof of_configuration);
    g_byte_array_append(usb->descriptors, model->interfaces, model->size);
    patch(usb->descriptors, sizeof of_device, fake_option(device, "patch", ""));
}
