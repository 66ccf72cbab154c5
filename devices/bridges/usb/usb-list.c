/* Finds devices in sysfs. Unlike libusb's list, that gives their strings without opening them. */
#include <string.h>

#include "errors.h"
#include "usb-device.h"
#include "uvc-descriptors.h"

#define DEVICES "/sys/bus/usb/devices"
#define DEVICE_DESCRIPTOR_BYTES 18
#define CONFIGURATION_HEADER_BYTES 9
#define CLASS_HUB 9

static gboolean parse_number(const char *text, guint16 *number)
{
    if (strspn(text, "0123456789abcdefABCDEF") != 4)
        return FALSE;
    *number = g_ascii_strtoull(text, NULL, 16);
    return TRUE;
}

gboolean tof_usb_id_parse(const char *text, TofUsbId *id, GError **error)
{
    if (!parse_number(text, &id->vendor_id) || text[4] != ':' ||
        !parse_number(text + 5, &id->product_id) || (text[9] && (text[9] != ':' || !text[10])))
        return tof_fail(error, TOF_ERROR_USAGE,
                        "\"%s\" is not a USB id; write VID:PID or VID:PID:SERIAL, with four hex "
                        "digits each, as in 3674:0101",
                        text);
    id->serial = text[9] ? text + 10 : NULL;
    return TRUE;
}

gboolean tof_usb_id_matches(const TofUsbId *id, const TofUsbInfo *info)
{
    return id->vendor_id == info->vendor_id && id->product_id == info->product_id &&
           (!id->serial || g_str_equal(id->serial, info->serial));
}

static char *read_attribute(const char *port, const char *name, gsize *size)
{
    g_autofree char *path = g_build_filename(DEVICES, port, name, NULL);
    char *contents = NULL;

    g_file_get_contents(path, &contents, size, NULL);
    return contents;
}

/* The device chose these bytes, and they may end up on a terminal. */
static char *read_text(const char *port, const char *name)
{
    g_autofree char *raw = read_attribute(port, name, NULL);
    char *text = g_utf8_make_valid(raw ? raw : "", -1);

    for (char *at = text; *at; at++) {
        if (g_ascii_iscntrl(*at))
            *at = ' ';
    }
    return g_strstrip(text);
}

static guint read_number(const char *port, const char *name)
{
    g_autofree char *text = read_attribute(port, name, NULL);

    return text ? g_ascii_strtoull(text, NULL, 10) : 0;
}

/* The configurations follow one another, each with its total length and its value. */
static GBytes *find_configuration(const guint8 *bytes, gsize size, guint value)
{
    while (size >= CONFIGURATION_HEADER_BYTES) {
        gsize length = CLAMP(tof_usb_load(bytes + 2, 2), CONFIGURATION_HEADER_BYTES, size);

        if (bytes[5] == value)
            return g_bytes_new(bytes, length);
        bytes += length;
        size -= length;
    }
    return g_bytes_new(NULL, 0);
}

GArray *tof_usb_list_interfaces(const TofUsbInfo *info, GError **error)
{
    return tof_usb_parse_interfaces(g_bytes_get_data(info->configuration, NULL),
                                    g_bytes_get_size(info->configuration), error);
}

static gboolean has_video(const TofUsbInfo *info)
{
    g_autoptr(GArray) interfaces = tof_usb_list_interfaces(info, NULL);

    for (guint i = 0; interfaces && i < interfaces->len; i++) {
        if (g_array_index(interfaces, TofUsbInterface, i).class == TOF_USB_CLASS_VIDEO)
            return TRUE;
    }
    return FALSE;
}

/* Returns NULL for a hub, and for the folder of an interface. */
static TofUsbInfo *read_info(const char *port)
{
    gsize size = 0;
    g_autofree guint8 *bytes = (guint8 *)read_attribute(port, "descriptors", &size);

    if (size < DEVICE_DESCRIPTOR_BYTES || bytes[4] == CLASS_HUB)
        return NULL;

    TofUsbInfo *info = g_new(TofUsbInfo, 1);

    *info = (TofUsbInfo){
        .vendor_id = tof_usb_load(bytes + 8, 2),
        .product_id = tof_usb_load(bytes + 10, 2),
        .manufacturer = read_text(port, "manufacturer"),
        .product = read_text(port, "product"),
        .serial = read_text(port, "serial"),
        .port = g_strdup(port),
        .bus = read_number(port, "busnum"),
        .address = read_number(port, "devnum"),
        .megabits = read_number(port, "speed"),
        .configuration =
            find_configuration(bytes + DEVICE_DESCRIPTOR_BYTES, size - DEVICE_DESCRIPTOR_BYTES,
                               read_number(port, "bConfigurationValue")),
    };
    info->has_video = has_video(info);
    return info;
}

void tof_usb_info_free(TofUsbInfo *info)
{
    g_free(info->manufacturer);
    g_free(info->product);
    g_free(info->serial);
    g_free(info->port);
    g_bytes_unref(info->configuration);
    g_free(info);
}

static int compare_ports(gconstpointer a, gconstpointer b)
{
    return strverscmp((*(TofUsbInfo *const *)a)->port, (*(TofUsbInfo *const *)b)->port);
}

GPtrArray *tof_usb_list(void)
{
    GPtrArray *list = g_ptr_array_new_with_free_func((GDestroyNotify)tof_usb_info_free);
    g_autoptr(GDir) folder = g_dir_open(DEVICES, 0, NULL);

    for (const char *port; folder && (port = g_dir_read_name(folder));) {
        TofUsbInfo *info = read_info(port);

        if (info)
            g_ptr_array_add(list, info);
    }
    g_ptr_array_sort(list, compare_ports);
    return list;
}

static void refuse_several(const char *id, const GPtrArray *matches, GError **error)
{
    g_autoptr(GString) choices = g_string_new(NULL);

    for (guint i = 0; i < matches->len; i++) {
        const TofUsbInfo *info = matches->pdata[i];

        g_string_append_printf(choices, "%s%04x:%04x%s%s on port %s", i ? ", " : "",
                               info->vendor_id, info->product_id, *info->serial ? ":" : "",
                               info->serial, info->port);
    }
    g_set_error(error, TOF_ERROR, TOF_ERROR_USAGE,
                "%u USB devices match %s (%s); name one by its serial number, or unplug the others",
                matches->len, id, choices->str);
}

TofUsbInfo *tof_usb_find(const char *id, GError **error)
{
    TofUsbId wanted;

    if (!tof_usb_id_parse(id, &wanted, error))
        return NULL;

    g_autoptr(GPtrArray) list = tof_usb_list();

    for (guint i = list->len; i-- > 0;) {
        if (!tof_usb_id_matches(&wanted, list->pdata[i]))
            g_ptr_array_remove_index(list, i);
    }
    if (list->len == 1)
        return g_ptr_array_steal_index(list, 0);
    if (list->len > 1)
        refuse_several(id, list, error);
    else
        g_set_error(error, TOF_ERROR, TOF_ERROR_GONE,
                    "USB device %s is not attached; check its cable and its power, and see what "
                    "\"tofscope-cli list\" finds",
                    id);
    return NULL;
}

gboolean tof_usb_is_attached(const TofUsbInfo *info)
{
    return read_number(info->port, "devnum") == info->address;
}

char *tof_usb_describe(const TofUsbInfo *info)
{
    GString *text = g_string_new(NULL);
    g_autoptr(GError) failure = NULL;
    g_autoptr(GArray) interfaces = tof_usb_list_interfaces(info, &failure);
    g_autoptr(TofUvcLayout) video =
        interfaces && info->has_video ? tof_uvc_parse(interfaces, &failure) : NULL;

    g_string_append_printf(text, "%04x:%04x on port %s, at %u Mbit/s\n", info->vendor_id,
                           info->product_id, info->port, info->megabits);
    if (interfaces)
        tof_usb_describe_interfaces(interfaces, text);
    if (video)
        tof_uvc_describe(video, text);
    if (failure)
        g_string_append_printf(text, "%s\n", failure->message);
    return g_string_free(text, FALSE);
}
