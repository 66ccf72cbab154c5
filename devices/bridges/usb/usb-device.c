/* An open device: its interfaces, its synchronous transfers and its errors. */
#include <errno.h>
#include <string.h>

#include "errors.h"
#include "usb-handle.h"

/* What USB 2.0, 9.2.6.1 allows a request, and Linux a camera. Unplugging ends the wait at once. */
#define CONTROL_TIMEOUT_MS 5000

#define MAX_INTERFACES 32

/* A pulled plug first shows as a transfer error, and the hub reports it only at its next poll. */
#define UNPLUG_NOTICE_US 300000
#define UNPLUG_POLL_US 20000

gboolean tof_usb_device_check(TofUsbDevice *device, GError **error)
{
    device->gone = device->gone || !tof_usb_is_attached(device->info);
    return !device->gone ||
           tof_fail(error, TOF_ERROR_GONE, "%s was unplugged; plug it back in", device->name);
}

static const char *explain(int code)
{
    switch (code) {
    case LIBUSB_ERROR_ACCESS:
        return "no permission; run \"tofscope-cli udev-rules | sudo tee "
               "/etc/udev/rules.d/70-tofscope.rules\", then unplug it and plug it back in";
    case LIBUSB_ERROR_BUSY:
        return "it is busy; close the other program that is using it";
    case LIBUSB_ERROR_NO_MEM:
        return "the kernel's memory for USB transfers has run out; close other USB cameras, or "
               "run \"echo 128 | sudo tee " TOF_USBFS_MEMORY_PATH "\"";
    case LIBUSB_ERROR_TIMEOUT:
        return "it does not answer; unplug it and plug it back in";
    case LIBUSB_ERROR_PIPE:
        return "it refuses (USB stall); check that it is the device you take it for, or unplug it "
               "and plug it back in";
    case LIBUSB_ERROR_OVERFLOW:
        return "it sends more than was asked for; check its firmware";
    default:
        return "the transfer failed; try a shorter cable, and a port without a hub";
    }
}

gboolean tof_usb_device_fail(TofUsbDevice *device, int code, const char *action, GError **error)
{
    gboolean is_vague = code == LIBUSB_ERROR_IO || code == LIBUSB_ERROR_OTHER;

    device->gone = device->gone || code == LIBUSB_ERROR_NO_DEVICE;
    for (int waited = 0;
         is_vague && waited < UNPLUG_NOTICE_US && tof_usb_device_check(device, NULL);
         waited += UNPLUG_POLL_US)
        g_usleep(UNPLUG_POLL_US);
    return tof_usb_device_check(device, error) &&
           tof_fail(error, code == LIBUSB_ERROR_PIPE ? TOF_ERROR_NACK : TOF_ERROR_DEVICE,
                    "cannot %s %s: %s", action, device->name, explain(code));
}

static gboolean fail_to_open(TofUsbDevice *device, GError **error)
{
    return tof_usb_device_check(device, error) &&
           tof_fail(error, TOF_ERROR_DEVICE,
                    "cannot open %s: /dev/bus/usb/%03u/%03u is out of reach; in a container or a "
                    "sandbox, pass the device through",
                    device->name, device->info->bus, device->info->address);
}

static gboolean open_handle(TofUsbDevice *device, GError **error)
{
    libusb_device **list = NULL;
    int code = LIBUSB_ERROR_NO_DEVICE;

    if (libusb_init(&device->context) != 0) {
        device->context = NULL;
        return fail_to_open(device, error);
    }
    for (ssize_t i = libusb_get_device_list(device->context, &list); i-- > 0 && !device->handle;) {
        if (libusb_get_bus_number(list[i]) == device->info->bus &&
            libusb_get_device_address(list[i]) == device->info->address)
            code = libusb_open(list[i], &device->handle);
    }
    libusb_free_device_list(list, TRUE);
    if (code == LIBUSB_ERROR_NO_DEVICE)
        return fail_to_open(device, error);
    return code == 0 || tof_usb_device_fail(device, code, "open", error);
}

TofUsbDevice *tof_usb_device_open(const char *id, GError **error)
{
    TofUsbInfo *info = tof_usb_find(id, error);

    if (!info)
        return NULL;

    g_autoptr(TofUsbDevice) device = g_new0(TofUsbDevice, 1);

    device->info = info;
    device->name = g_strdup_printf("USB device %04x:%04x", info->vendor_id, info->product_id);
    return open_handle(device, error) ? g_steal_pointer(&device) : NULL;
}

/* A driver such as uvcvideo takes several interfaces at once, so all are released first. */
void tof_usb_device_free(TofUsbDevice *device)
{
    for (int i = 0; i < MAX_INTERFACES; i++) {
        if (device->claimed >> i & 1)
            libusb_release_interface(device->handle, i);
    }
    for (int i = 0; i < MAX_INTERFACES; i++) {
        if (device->detached >> i & 1)
            libusb_attach_kernel_driver(device->handle, i);
    }
    g_clear_pointer(&device->handle, libusb_close);
    g_clear_pointer(&device->context, libusb_exit);
    tof_usb_info_free(device->info);
    g_free(device->name);
    g_free(device);
}

const TofUsbInfo *tof_usb_device_get_info(const TofUsbDevice *device)
{
    return device->info;
}

gboolean tof_usb_device_claim(TofUsbDevice *device, guint interface, GError **error)
{
    if (interface >= MAX_INTERFACES)
        return tof_fail(error, TOF_ERROR_DEVICE,
                        "%s numbers an interface %u, which Linux cannot use; mend its firmware",
                        device->name, interface);
    if (libusb_kernel_driver_active(device->handle, interface) == 1 &&
        libusb_detach_kernel_driver(device->handle, interface) == 0)
        device->detached |= 1u << interface;

    int code = libusb_claim_interface(device->handle, interface);

    if (code != 0)
        return tof_usb_device_fail(device, code, "claim", error);
    device->claimed |= 1u << interface;
    return TRUE;
}

gboolean tof_usb_device_find_hid(TofUsbDevice *device, TofUsbHid *hid, GError **error)
{
    g_autoptr(GArray) interfaces = tof_usb_list_interfaces(device->info, error);

    if (!interfaces) {
        g_prefix_error(error, "%s: ", device->name);
        return FALSE;
    }
    for (guint i = 0; i < interfaces->len; i++) {
        const TofUsbInterface *interface = &g_array_index(interfaces, TofUsbInterface, i);
        const TofUsbEndpoint *in = tof_usb_find_endpoint(interface, TOF_USB_INTERRUPT, TOF_USB_IN);
        const TofUsbEndpoint *out = tof_usb_find_endpoint(interface, TOF_USB_INTERRUPT, 0);

        if (interface->class == TOF_USB_CLASS_HID && in && out) {
            *hid = (TofUsbHid){interface->number, in->address, out->address};
            return TRUE;
        }
    }
    return tof_fail(error, TOF_ERROR_DEVICE,
                    "%s has no HID interface with an endpoint each way; check the id",
                    device->name);
}

/* `result` is a count of bytes, or one of libusb's error codes. */
static gboolean conclude(TofUsbDevice *device, int result, gboolean reads, gsize size,
                         gsize *n_done, GError **error)
{
    const char *action = reads ? "read from" : "write to";

    /* libusb does not tell this cause of a failed control transfer from the others. */
    if (result == LIBUSB_ERROR_IO && errno == ENOMEM)
        result = LIBUSB_ERROR_NO_MEM;
    if (result < 0)
        return tof_usb_device_fail(device, result, action, error);
    if (n_done)
        *n_done = result;
    return n_done || (gsize)result == size ||
           tof_fail(error, TOF_ERROR_DEVICE,
                    "cannot %s %s: it moved %d bytes instead of %zu; check its firmware", action,
                    device->name, result, size);
}

struct libusb_transfer *tof_usb_transfer_new(guint n_packets)
{
    struct libusb_transfer *transfer = libusb_alloc_transfer(n_packets);

    if (!transfer)
        g_error("out of memory");
    return transfer;
}

static void LIBUSB_CALL on_answer(struct libusb_transfer *transfer)
{
    g_atomic_int_set((int *)transfer->user_data, TRUE);
}

/* Returns a count of bytes, or one of libusb's error codes. */
static int submit_and_wait(TofUsbDevice *device, struct libusb_transfer *transfer)
{
    int code = libusb_submit_transfer(transfer);
    int *is_answered = transfer->user_data;

    if (code != 0)
        return code;
    while (!g_atomic_int_get(is_answered)) {
        code = libusb_handle_events_completed(device->context, is_answered);
        if (code != 0 && code != LIBUSB_ERROR_INTERRUPTED)
            libusb_cancel_transfer(transfer);
    }
    errno = 0;
    switch (transfer->status) {
    case LIBUSB_TRANSFER_COMPLETED:
        return transfer->actual_length;
    case LIBUSB_TRANSFER_STALL:
        return LIBUSB_ERROR_PIPE;
    case LIBUSB_TRANSFER_NO_DEVICE:
        return LIBUSB_ERROR_NO_DEVICE;
    case LIBUSB_TRANSFER_TIMED_OUT:
        return LIBUSB_ERROR_TIMEOUT;
    case LIBUSB_TRANSFER_OVERFLOW:
        return LIBUSB_ERROR_OVERFLOW;
    default:
        return LIBUSB_ERROR_IO;
    }
}

/* Not libusb_control_transfer(): before 1.0.27, that can free its transfer while a stream's thread,
 * which took the answer, still reads it. */
gboolean tof_usb_device_control(TofUsbDevice *device, TofUsbRequest request, guint8 *bytes,
                                gsize size, gsize *n_done, GError **error)
{
    g_autofree guint8 *packet = g_malloc0(LIBUSB_CONTROL_SETUP_SIZE + size);
    guint8 *data = packet + LIBUSB_CONTROL_SETUP_SIZE;
    struct libusb_transfer *transfer = tof_usb_transfer_new(0);
    gboolean reads = request.type & TOF_USB_IN;
    int is_answered = FALSE;

    libusb_fill_control_setup(packet, request.type, request.request, request.value, request.index,
                              size);
    libusb_fill_control_transfer(transfer, device->handle, packet, on_answer, &is_answered,
                                 CONTROL_TIMEOUT_MS);
    if (!reads && size > 0)
        memcpy(data, bytes, size);
    errno = 0;

    int result = submit_and_wait(device, transfer);

    libusb_free_transfer(transfer);
    if (reads && result > 0)
        memcpy(bytes, data, result);
    return conclude(device, result, reads, size, n_done, error);
}

gboolean tof_usb_device_interrupt(TofUsbDevice *device, guint8 endpoint, guint8 *bytes, gsize size,
                                  guint timeout_ms, gsize *n_done, GError **error)
{
    int count = 0;

    errno = 0;

    /* To libusb, a time-out of 0 means never. */
    int code = libusb_interrupt_transfer(device->handle, endpoint, bytes, size, &count,
                                         MAX(timeout_ms, 1));
    gboolean is_done = code == 0 || (code == LIBUSB_ERROR_TIMEOUT && (n_done || count > 0));

    if (code == LIBUSB_ERROR_PIPE)
        libusb_clear_halt(device->handle, endpoint);
    return conclude(device, is_done ? count : code, endpoint & TOF_USB_IN, size, n_done, error);
}
