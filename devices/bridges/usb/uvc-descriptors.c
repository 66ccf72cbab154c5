#include "uvc-descriptors.h"

#include <string.h>

#include "errors.h"

#define CLASS_DESCRIPTOR 0x24

/* Interface subclasses, and then the descriptor subtypes of each. */
enum {
    CONTROL = 1,
    STREAMING = 2,

    HEADER = 1,
    EXTENSION_UNIT = 6,

    UNCOMPRESSED_FORMAT = 4,
    UNCOMPRESSED_FRAME = 5,
};

static gboolean is_video(const TofUsbInterface *interface, guint subclass)
{
    return interface->class == TOF_USB_CLASS_VIDEO && interface->subclass == subclass;
}

/* Steps through an interface's class descriptors. `*at` starts at 0. */
static const guint8 *next_descriptor(const TofUsbInterface *interface, gsize *at)
{
    while (*at < interface->rest_size) {
        const guint8 *descriptor = interface->rest + *at;

        *at += descriptor[0];
        if (descriptor[1] == CLASS_DESCRIPTOR && descriptor[0] > 2)
            return descriptor;
    }
    return NULL;
}

static gboolean check_length(const guint8 *descriptor, guint needed, const char *what,
                             GError **error)
{
    return descriptor[0] >= needed ||
           tof_fail(error, TOF_ERROR_DEVICE,
                    "the descriptor of a video %s has %u bytes, but needs %u; mend the device's "
                    "firmware",
                    what, descriptor[0], needed);
}

static gboolean parse_control(TofUvcLayout *layout, const TofUsbInterface *interface,
                              GError **error)
{
    const guint8 *descriptor;

    layout->control_interface = interface->number;
    for (gsize at = 0; (descriptor = next_descriptor(interface, &at));) {
        if (descriptor[2] == HEADER) {
            if (!check_length(descriptor, 12, "control header", error))
                return FALSE;
            layout->version = tof_usb_load(descriptor + 3, 2);
            layout->clock_hz = tof_usb_load(descriptor + 7, 4);
        } else if (descriptor[2] == EXTENSION_UNIT) {
            if (!check_length(descriptor, 21, "extension unit", error))
                return FALSE;

            TofUvcUnit unit = {descriptor[3], descriptor[20]};

            memcpy(unit.guid, descriptor + 4, sizeof unit.guid);
            g_array_append_val(layout->units, unit);
        }
    }
    return layout->version != 0 ||
           tof_fail(error, TOF_ERROR_DEVICE,
                    "the video interface has no UVC version; mend the device's firmware");
}

static gboolean add_frame(TofUvcLayout *layout, const guint8 *format, const guint8 *descriptor,
                          GError **error)
{
    TofUvcFrame frame = {
        .format.width = tof_usb_load(descriptor + 5, 2),
        .format.height = tof_usb_load(descriptor + 7, 2),
        .format.bits_per_pixel = format[21],
        .format_index = format[3],
        .frame_index = descriptor[3],
        .interval = tof_usb_load(descriptor + 21, 4),
    };
    guint64 size = (guint64)frame.format.width * frame.format.height * format[21] / 8;

    if (size == 0 || size > TOF_UVC_MAX_FRAME_BYTES)
        return tof_fail(error, TOF_ERROR_DEVICE,
                        "a video frame of %ux%u at %u bits is impossible; mend the device's "
                        "firmware",
                        frame.format.width, frame.format.height, format[21]);

    /* The format's GUID starts with its tag, which may be filled up with spaces. */
    for (gsize i = 0; i < 4; i++)
        frame.format.tag[i] = g_ascii_isprint(format[5 + i]) ? format[5 + i] : '?';
    g_strchomp(frame.format.tag);
    frame.format.frame_bytes = size;
    frame.format.frame_rate = frame.interval ? 1e7 / frame.interval : 0;
    g_array_append_val(layout->frames, frame);
    return TRUE;
}

static gboolean parse_frames(TofUvcLayout *layout, const TofUsbInterface *interface, GError **error)
{
    const guint8 *descriptor, *format = NULL;

    layout->streaming_interface = interface->number;
    for (gsize at = 0; (descriptor = next_descriptor(interface, &at));) {
        if (descriptor[2] == UNCOMPRESSED_FORMAT) {
            if (!check_length(descriptor, 22, "format", error))
                return FALSE;
            format = descriptor;
        } else if (descriptor[2] == UNCOMPRESSED_FRAME && format) {
            if (!check_length(descriptor, 25, "frame", error) ||
                !add_frame(layout, format, descriptor, error))
                return FALSE;
        }
    }
    return TRUE;
}

/* A bulk endpoint beside isochronous ones is for still images (2.4.2.4). */
static void add_pipes(TofUvcLayout *layout, const GArray *interfaces, TofUsbTransferType type)
{
    for (guint i = 0; i < interfaces->len; i++) {
        const TofUsbInterface *interface = &g_array_index(interfaces, TofUsbInterface, i);
        const TofUsbEndpoint *endpoint = tof_usb_find_endpoint(interface, type, TOF_USB_IN);

        if (interface->number == layout->streaming_interface && endpoint)
            g_array_append_vals(layout->pipes, &(TofUvcPipe){interface->alternate, *endpoint}, 1);
    }
}

static gboolean parse(TofUvcLayout *layout, const GArray *interfaces, GError **error)
{
    for (guint i = 0; i < interfaces->len && layout->frames->len == 0; i++) {
        const TofUsbInterface *interface = &g_array_index(interfaces, TofUsbInterface, i);

        if (!layout->version && is_video(interface, CONTROL) &&
            !parse_control(layout, interface, error))
            return FALSE;
        if (layout->version && is_video(interface, STREAMING) &&
            !parse_frames(layout, interface, error))
            return FALSE;
    }
    if (!layout->version)
        return tof_fail(error, TOF_ERROR_DEVICE,
                        "it is not a USB Video Class device; check the id, and that its firmware "
                        "is loaded");
    if (layout->frames->len == 0)
        return tof_fail(error, TOF_ERROR_DEVICE,
                        "it offers no uncompressed video, so it cannot pass a camera's words; "
                        "check the id");

    add_pipes(layout, interfaces, TOF_USB_ISOCHRONOUS);
    if (layout->pipes->len == 0)
        add_pipes(layout, interfaces, TOF_USB_BULK);
    return layout->pipes->len > 0 ||
           tof_fail(error, TOF_ERROR_DEVICE,
                    "its video interface has no endpoint; mend the device's firmware");
}

TofUvcLayout *tof_uvc_parse(const GArray *interfaces, GError **error)
{
    g_autoptr(TofUvcLayout) layout = g_new0(TofUvcLayout, 1);

    layout->units = g_array_new(FALSE, FALSE, sizeof(TofUvcUnit));
    layout->frames = g_array_new(FALSE, FALSE, sizeof(TofUvcFrame));
    layout->pipes = g_array_new(FALSE, FALSE, sizeof(TofUvcPipe));
    return parse(layout, interfaces, error) ? g_steal_pointer(&layout) : NULL;
}

void tof_uvc_layout_free(TofUvcLayout *layout)
{
    g_array_unref(layout->units);
    g_array_unref(layout->frames);
    g_array_unref(layout->pipes);
    g_free(layout);
}

/* A GUID's first three fields are stored low byte first. */
static void describe_unit(const TofUvcUnit *unit, GString *text)
{
    g_string_append_printf(text, "  extension unit %u: %u controls, GUID %08x-%04x-%04x", unit->id,
                           unit->n_controls, tof_usb_load(unit->guid, 4),
                           tof_usb_load(unit->guid + 4, 2), tof_usb_load(unit->guid + 6, 2));
    for (gsize i = 8; i < sizeof unit->guid; i++)
        g_string_append_printf(text, "%s%02x", i == 8 || i == 10 ? "-" : "", unit->guid[i]);
    g_string_append_c(text, '\n');
}

void tof_uvc_describe(const TofUvcLayout *layout, GString *text)
{
    g_string_append_printf(text, "UVC %x.%x\n", layout->version >> 8, layout->version >> 4 & 0xF);
    for (guint i = 0; i < layout->units->len; i++)
        describe_unit(&g_array_index(layout->units, TofUvcUnit, i), text);
    for (guint i = 0; i < layout->frames->len; i++) {
        const TofVideoFormat *format = &g_array_index(layout->frames, TofUvcFrame, i).format;

        g_string_append_printf(text, "  frame %s %ux%u: %u bits, %zu bytes, %.4g fps\n",
                               format->tag, format->width, format->height, format->bits_per_pixel,
                               format->frame_bytes, format->frame_rate);
    }
}
