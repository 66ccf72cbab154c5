/* USB devices: finding them, watching them come and go, and talking to one.
 *
 * Errors name the device and the fix. One that is not attached, or no longer, gives
 * TOF_ERROR_GONE; a request that it stalls gives TOF_ERROR_NACK; a malformed or ambiguous id gives
 * TOF_ERROR_USAGE; anything else, such as no permission, gives TOF_ERROR_DEVICE. */
#pragma once

#include "usb-descriptors.h"

/* What the kernel knows of an attached device. Reading it needs no permission and sends nothing. */
typedef struct {
    guint16 vendor_id, product_id;
    char *manufacturer, *product, *serial; /* valid UTF-8; empty if it has none */
    char *port;                            /* the kernel's name for the socket, such as "2-1.4" */
    guint bus, address;                    /* the address is new each time it is plugged in */
    guint megabits;                        /* of the link: 480 on USB 2, from 5000 on USB 3 */
    gboolean has_video;                    /* a USB Video Class interface */
    GBytes *configuration;                 /* the descriptors of its active configuration */
} TofUsbInfo;

/* "VID:PID[:SERIAL]" */
typedef struct {
    guint16 vendor_id, product_id;
    const char *serial; /* within the parsed text, or NULL for any */
} TofUsbId;

gboolean tof_usb_id_parse(const char *text, TofUsbId *id, GError **error);
gboolean tof_usb_id_matches(const TofUsbId *id, const TofUsbInfo *info);

/* Every attached device but the hubs, as TofUsbInfo, by port. Empty on a machine without USB. Any
 * thread may call these. */
GPtrArray *tof_usb_list(void);

/* The one device that "VID:PID[:SERIAL]" names. */
TofUsbInfo *tof_usb_find(const char *id, GError **error);

/* Whether that very device is still plugged in. Cheap, and sends nothing. */
gboolean tof_usb_is_attached(const TofUsbInfo *info);

/* tof_usb_parse_interfaces() of its configuration, which must outlive the result. */
GArray *tof_usb_list_interfaces(const TofUsbInfo *info, GError **error);

/* Lines for people: the link, interfaces and endpoints, and any video formats and extension units.
 * Malformed descriptors are described as such. */
char *tof_usb_describe(const TofUsbInfo *info);

void tof_usb_info_free(TofUsbInfo *info);

/* Calls back in `context` (NULL for the default one) after any device has come or gone. It costs
 * nothing in between, and is silent on a machine without USB. Free it in that context's thread. */
typedef struct TofUsbMonitor TofUsbMonitor;
typedef void (*TofUsbChangeFunc)(gpointer user_data);

TofUsbMonitor *tof_usb_monitor_new(GMainContext *context, TofUsbChangeFunc changed,
                                   gpointer user_data);
void tof_usb_monitor_free(TofUsbMonitor *monitor);

/* An open device. One thread at a time may use it. */
typedef struct TofUsbDevice TofUsbDevice;

/* Opens what tof_usb_find() finds. */
TofUsbDevice *tof_usb_device_open(const char *id, GError **error);

/* Releases its interfaces and gives them back to the kernel drivers that had them. */
void tof_usb_device_free(TofUsbDevice *device);

const TofUsbInfo *tof_usb_device_get_info(const TofUsbDevice *device);

/* Fails with TOF_ERROR_GONE once it has been unplugged. Cheap, and sends nothing. */
gboolean tof_usb_device_check(TofUsbDevice *device, GError **error);

/* Takes the interface from any kernel driver, until the device is freed. */
gboolean tof_usb_device_claim(TofUsbDevice *device, guint interface, GError **error);

typedef struct {
    guint8 interface;
    guint8 in, out; /* the addresses of its interrupt endpoints */
} TofUsbHid;

/* Finds the first HID interface that has both endpoints. It is yet to be claimed. */
gboolean tof_usb_device_find_hid(TofUsbDevice *device, TofUsbHid *hid, GError **error);

typedef struct {
    guint8 type; /* with TOF_USB_IN for a request that reads */
    guint8 request;
    guint16 value, index;
} TofUsbRequest;

/* Waits up to 5 s. If `n_done` is NULL, moving fewer than `size` bytes is an error. */
gboolean tof_usb_device_control(TofUsbDevice *device, TofUsbRequest request, guint8 *bytes,
                                gsize size, gsize *n_done, GError **error);

/* One interrupt transfer, in the endpoint's direction. If `n_done` is NULL, moving fewer than
 * `size` bytes is an error. Otherwise running out of time is none, and sets it to 0. */
gboolean tof_usb_device_interrupt(TofUsbDevice *device, guint8 endpoint, guint8 *bytes, gsize size,
                                  guint timeout_ms, gsize *n_done, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofUsbInfo, tof_usb_info_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofUsbMonitor, tof_usb_monitor_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofUsbDevice, tof_usb_device_free)
