#include "usb-descriptors.h"

#include "errors.h"

enum {
    CONFIGURATION = 2,
    INTERFACE = 4,
    ENDPOINT = 5,
    ENDPOINT_COMPANION = 0x30,
};

static guint count_needed_bytes(guint type)
{
    switch (type) {
    case CONFIGURATION:
    case INTERFACE:
        return 9;
    case ENDPOINT:
        return 7;
    case ENDPOINT_COMPANION:
        return 6;
    default:
        return 2;
    }
}

/* At high speed, bits 12:11 of the packet size count further packets in an interval. At SuperSpeed
 * a companion descriptor gives the total. */
static void add_to_interface(TofUsbInterface *interface, const guint8 *descriptor)
{
    interface->rest_size += descriptor[0];
    if (descriptor[1] == ENDPOINT && interface->n_endpoints < G_N_ELEMENTS(interface->endpoints)) {
        guint size = tof_usb_load(descriptor + 4, 2);

        interface->endpoints[interface->n_endpoints++] = (TofUsbEndpoint){
            .address = descriptor[2],
            .type = descriptor[3] & 3,
            .packet_bytes = size & 0x7FF,
            .interval = descriptor[6],
            .interval_bytes = (size & 0x7FF) * (1 + (size >> 11 & 3)),
        };
    } else if (descriptor[1] == ENDPOINT_COMPANION && interface->n_endpoints > 0) {
        interface->endpoints[interface->n_endpoints - 1].interval_bytes =
            tof_usb_load(descriptor + 4, 2);
    }
}

GArray *tof_usb_parse_interfaces(const guint8 *bytes, gsize size, GError **error)
{
    g_autoptr(GArray) interfaces = g_array_new(FALSE, FALSE, sizeof(TofUsbInterface));

    for (gsize at = 0; at < size; at += bytes[at]) {
        const guint8 *descriptor = bytes + at;

        if (size - at < 2 || descriptor[0] > size - at ||
            descriptor[0] < count_needed_bytes(descriptor[1])) {
            g_set_error(error, TOF_ERROR, TOF_ERROR_DEVICE,
                        "the USB descriptor at byte %zu has an impossible length; mend the "
                        "device's firmware",
                        at);
            return NULL;
        }
        if (descriptor[1] == INTERFACE) {
            TofUsbInterface interface = {descriptor[2], descriptor[3], descriptor[5], descriptor[6],
                                         .rest = descriptor + descriptor[0]};

            g_array_append_val(interfaces, interface);
        } else if (interfaces->len > 0) {
            add_to_interface(&g_array_index(interfaces, TofUsbInterface, interfaces->len - 1),
                             descriptor);
        }
    }
    return g_steal_pointer(&interfaces);
}

const TofUsbEndpoint *tof_usb_find_endpoint(const TofUsbInterface *interface,
                                            TofUsbTransferType type, guint direction)
{
    for (guint i = 0; i < interface->n_endpoints; i++) {
        const TofUsbEndpoint *endpoint = &interface->endpoints[i];

        if (endpoint->type == type && (endpoint->address & TOF_USB_IN) == direction &&
            endpoint->packet_bytes > 0)
            return endpoint;
    }
    return NULL;
}

static const char *name_class(const TofUsbInterface *interface)
{
    switch (interface->class) {
    case TOF_USB_CLASS_HID:
        return " (HID)";
    case TOF_USB_CLASS_VIDEO:
        return " (video)";
    case 0xFF:
        return " (the vendor's own)";
    default:
        return "";
    }
}

void tof_usb_describe_interfaces(const GArray *interfaces, GString *text)
{
    static const char *const types[] = {"control", "isochronous", "bulk", "interrupt"};

    for (guint i = 0; i < interfaces->len; i++) {
        const TofUsbInterface *interface = &g_array_index(interfaces, TofUsbInterface, i);

        g_string_append_printf(text, "interface %u, setting %u: class 0x%02X%s, subclass %u\n",
                               interface->number, interface->alternate, interface->class,
                               name_class(interface), interface->subclass);
        for (guint j = 0; j < interface->n_endpoints; j++) {
            const TofUsbEndpoint *endpoint = &interface->endpoints[j];

            g_string_append_printf(text, "  endpoint 0x%02X: %s %s, %u bytes\n", endpoint->address,
                                   types[endpoint->type],
                                   endpoint->address & TOF_USB_IN ? "in" : "out",
                                   endpoint->type == TOF_USB_ISOCHRONOUS ? endpoint->interval_bytes
                                                                         : endpoint->packet_bytes);
        }
    }
}
