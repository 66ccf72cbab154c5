/* The ioctls of a fake USB device's node, as Linux's usbfs answers them. */
#include "fake-usbfs.h"

#include <linux/usbdevice_fs.h>
#include <string.h>
#include <sys/ioctl.h>

#define TICK_MS 2
#define MICROFRAME_US 125
#define SETUP_BYTES 8

/* A status that no URB ends with: the device never answers it. */
#define SILENT (-ETIME)

typedef struct {
    UMockdevIoctlData *remote;
    guint8 *bytes;
    gsize n_changed; /* of those bytes, which go back to the client */
    gboolean is_stuck;
} Urb;

/* One open() of the node. */
typedef struct {
    UMockdevIoctlClient *client;
    gboolean is_gone;
    guint32 claimed;
    GQueue pending, done; /* Urb */
} Connection;

static struct usbdevfs_urb *fields_of(const Urb *urb)
{
    return (struct usbdevfs_urb *)urb->remote->data;
}

static guint32 bit_of(guint endpoint)
{
    return 1u << ((endpoint & 0xF) | (endpoint & 0x80) >> 3);
}

static void free_urb(gpointer data)
{
    Urb *urb = data;

    g_object_unref(urb->remote);
    g_free(urb->bytes);
    g_free(urb);
}

static void finish(Connection *connection, Urb *urb, int result)
{
    fields_of(urb)->status = MIN(result, 0);
    fields_of(urb)->actual_length = MAX(result, 0);
    g_queue_remove(&connection->pending, urb);
    g_queue_push_tail(&connection->done, urb);
}

static void set_claimed(FakeUsb *usb, Connection *connection, guint32 interfaces)
{
    fake_count(&usb->device, "claimed",
               __builtin_popcount(interfaces) - __builtin_popcount(connection->claimed));
    connection->claimed = interfaces;
}

/* Forgets the clients that have closed the node, and rings for the others. */
static void update(FakeUsb *usb)
{
    gboolean has_news = FALSE;

    for (guint i = usb->connections->len; i-- > 0;) {
        Connection *connection = usb->connections->pdata[i];

        if (umockdev_ioctl_client_get_connected(connection->client)) {
            has_news |= connection->done.length > 0;
            continue;
        }
        set_claimed(usb, connection, 0);
        g_queue_clear_full(&connection->pending, free_urb);
        g_queue_clear_full(&connection->done, free_urb);
        g_object_unref(connection->client);
        g_free(g_ptr_array_remove_index(usb->connections, i));
    }
    fake_usb_ring(usb, has_news);
}

void fake_usbfs_disconnect(FakeUsb *usb)
{
    for (guint i = 0; i < usb->connections->len; i++) {
        Connection *connection = usb->connections->pdata[i];

        connection->is_gone = TRUE;
        set_claimed(usb, connection, 0);
        while (connection->pending.length > 0)
            finish(connection, g_queue_peek_head(&connection->pending), -ESHUTDOWN);
    }
    usb->present = FALSE;
    usb->halted = 0;
    if (usb->function->reset)
        usb->function->reset(usb);
    update(usb);
}

static gboolean is_pulled(FakeUsb *usb, const char *fault)
{
    if (!fake_strikes(&usb->device, fault))
        return FALSE;
    fake_usbfs_disconnect(usb);
    fake_unplug_soon(&usb->device);
    return TRUE;
}

/* Returns the status that a fault gives this transfer, or 0. */
static int strike(FakeUsb *usb, const char *stage)
{
    static const struct {
        const char *name;
        int status;
    } faults[] = {
        {"stall", -EPIPE}, {"timeout", SILENT}, {"error", -EPROTO}, {"overflow", -EOVERFLOW}};
    char name[32];

    g_snprintf(name, sizeof name, "%s_unplug", stage);
    if (is_pulled(usb, name))
        return -ESHUTDOWN;
    for (gsize i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_snprintf(name, sizeof name, "%s_%s", stage, faults[i].name);
        if (fake_strikes(&usb->device, name))
            return faults[i].status;
    }
    return 0;
}

static int run_control(FakeUsb *usb, Urb *urb)
{
    const guint8 *bytes = urb->bytes;
    const FakeSetup setup = {bytes[0], bytes[1], bytes[2] | bytes[3] << 8, bytes[4] | bytes[5] << 8,
                             bytes[6] | bytes[7] << 8};
    int fault = strike(usb, "control");

    if (fault || !usb->function->control)
        return fault ? fault : -EPIPE;
    urb->n_changed = setup.type & 0x80 ? SETUP_BYTES + setup.length : 0;
    return usb->function->control(usb, &setup, urb->bytes + SETUP_BYTES);
}

static int run_out(FakeUsb *usb, guint endpoint, const guint8 *bytes, gsize size)
{
    int fault = strike(usb, "out");

    if (fault || !usb->function->write)
        return fault ? fault : -EPIPE;
    return usb->function->write(usb, endpoint, bytes, size);
}

static int run_in(FakeUsb *usb, guint endpoint, guint8 *bytes, gsize size)
{
    int result = usb->function->read ? usb->function->read(usb, endpoint, bytes, size) : -EAGAIN;
    int fault = result < 0 ? 0 : strike(usb, "in");

    return fault ? fault : result;
}

/* Each packet takes a microframe, whether or not the device has anything to send. */
static int run_isochronous(FakeUsb *usb, Urb *urb)
{
    struct usbdevfs_urb *fields = fields_of(urb);
    gint64 now_us = g_get_monotonic_time();
    gint64 end_us = MAX(usb->isochronous_us, now_us - 20000) +
                    (gint64)fields->number_of_packets * MICROFRAME_US;
    gsize at = 0;
    int total = 0;

    if (end_us > now_us)
        return -EAGAIN;
    usb->isochronous_us = end_us;
    for (int i = 0; i < fields->number_of_packets && usb->present; i++) {
        struct usbdevfs_iso_packet_desc *packet = &fields->iso_frame_desc[i];
        int result = run_in(usb, fields->endpoint, urb->bytes + at, packet->length);

        packet->status = result == -EAGAIN ? 0 : MIN(result, 0);
        packet->actual_length = MAX(result, 0);
        if (result > 0)
            urb->n_changed = at + result;
        total += packet->actual_length;
        at += packet->length;
    }
    return total;
}

static int run(FakeUsb *usb, Urb *urb)
{
    const struct usbdevfs_urb *fields = fields_of(urb);
    int result;

    if (fields->type == USBDEVFS_URB_TYPE_CONTROL)
        return run_control(usb, urb);
    if (fields->type == USBDEVFS_URB_TYPE_ISO)
        return run_isochronous(usb, urb);
    if (usb->halted & bit_of(fields->endpoint))
        return -EPIPE;
    if (fields->endpoint & 0x80) {
        result = run_in(usb, fields->endpoint, urb->bytes, fields->buffer_length);
        urb->n_changed = MAX(result, 0);
    } else {
        result = run_out(usb, fields->endpoint, urb->bytes, fields->buffer_length);
    }
    if (result == -EPIPE)
        usb->halted |= bit_of(fields->endpoint);
    return result;
}

/* An endpoint serves its URBs in order. Returns whether any is still waiting. */
static gboolean serve(FakeUsb *usb, Connection *connection)
{
    guint32 blocked = 0;

    for (GList *link = connection->pending.head, *next; link; link = next) {
        Urb *urb = link->data;
        guint32 endpoint = bit_of(fields_of(urb)->endpoint);
        int result = urb->is_stuck || (blocked & endpoint) ? -EAGAIN : run(usb, urb);

        if (connection->is_gone)
            return FALSE;
        next = link->next;
        urb->is_stuck |= result == SILENT;
        if (result == -EAGAIN || result == SILENT)
            blocked |= endpoint;
        else
            finish(connection, urb, result);
    }
    return blocked != 0;
}

/* Faults may remove connections that have closed, so the array is read afresh at each step. */
static gboolean on_tick(gpointer data)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&fake_lock);
    FakeUsb *usb = data;

    update(usb);
    usb->ticking = FALSE;
    for (guint i = 0; i < usb->connections->len; i++)
        usb->ticking |= serve(usb, usb->connections->pdata[i]);
    update(usb);
    return usb->ticking;
}

/* Only the URB itself says how many packet descriptors follow it. */
static UMockdevIoctlData *fetch_urb(UMockdevIoctlData *argument)
{
    UMockdevIoctlData *remote = fake_resolve(argument, 0, sizeof(struct usbdevfs_urb));
    const struct usbdevfs_urb *fields = remote ? (struct usbdevfs_urb *)remote->data : NULL;

    if (fields && fields->type == USBDEVFS_URB_TYPE_ISO) {
        remote->data_len += fields->number_of_packets * sizeof *fields->iso_frame_desc;
        remote->data = g_realloc(remote->data, remote->data_len);
        umockdev_ioctl_data_reload(remote, NULL);
    }
    return remote;
}

static void note_memory(FakeUsb *usb, const Connection *connection)
{
    const int *peak = g_hash_table_lookup(usb->device.counters, "peak_bytes");
    int bytes = 0;

    for (const GList *link = connection->pending.head; link; link = link->next)
        bytes += fields_of(link->data)->buffer_length;
    fake_count(&usb->device, "peak_bytes", MAX(bytes - (peak ? *peak : 0), 0));
}

/* An IN buffer is fetched only when it is reaped, and only as far as it was filled. */
static long submit(FakeUsb *usb, Connection *connection, UMockdevIoctlData *argument)
{
    UMockdevIoctlData *remote = fetch_urb(argument);

    if (!remote)
        return -EFAULT;

    const struct usbdevfs_urb *fields = (struct usbdevfs_urb *)remote->data;
    gboolean is_control = fields->type == USBDEVFS_URB_TYPE_CONTROL;

    if (is_pulled(usb, "unplug"))
        return -ENODEV;
    if (!is_control && fake_strikes(&usb->device, "no_memory"))
        return -ENOMEM;
    if (!is_control && !connection->claimed)
        fake_violation(&usb->device, "endpoint 0x%02X was used unclaimed", fields->endpoint);

    Urb *urb = g_new0(Urb, 1);

    urb->remote = g_object_ref(remote);
    urb->bytes = g_malloc(fields->buffer_length);
    if (is_control || !(fields->endpoint & 0x80)) {
        const UMockdevIoctlData *buffer =
            fake_resolve(remote, offsetof(struct usbdevfs_urb, buffer), fields->buffer_length);

        if (buffer)
            memcpy(urb->bytes, buffer->data, buffer->data_len);
    }
    fake_count(&usb->device, "urbs", 1);
    g_queue_push_tail(&connection->pending, urb);
    note_memory(usb, connection);
    if (serve(usb, connection) && !usb->ticking) {
        usb->ticking = TRUE;
        g_timeout_add(TICK_MS, on_tick, usb);
    }
    return 0;
}

static long reap(Connection *connection, UMockdevIoctlData *argument)
{
    Urb *urb = g_queue_pop_head(&connection->done);

    if (!urb)
        return connection->is_gone ? -ENODEV : -EAGAIN;

    UMockdevIoctlData *pointer = fake_resolve(argument, 0, sizeof(void *));
    UMockdevIoctlData *buffer =
        urb->n_changed
            ? fake_resolve(urb->remote, offsetof(struct usbdevfs_urb, buffer), urb->n_changed)
            : NULL;

    if (buffer)
        memcpy(buffer->data, urb->bytes, urb->n_changed);
    if (pointer)
        umockdev_ioctl_data_set_ptr(pointer, 0, urb->remote);
    free_urb(urb);
    return 0;
}

static long discard(FakeUsb *usb, Connection *connection, const UMockdevIoctlData *argument)
{
    if (is_pulled(usb, "cancel_unplug"))
        return -ENODEV;
    for (GList *link = connection->pending.head; link; link = link->next) {
        Urb *urb = link->data;

        if (urb->remote->client_addr == *(gulong *)argument->data) {
            finish(connection, urb, -ENOENT);
            return 0;
        }
    }
    return -EINVAL;
}

static gboolean is_claimed(const FakeUsb *usb, guint interface)
{
    for (guint i = 0; i < usb->connections->len; i++) {
        if (((Connection *)usb->connections->pdata[i])->claimed >> interface & 1)
            return TRUE;
    }
    return FALSE;
}

static long claim(FakeUsb *usb, Connection *connection, guint interface)
{
    if (interface >= usb->n_interfaces)
        return -ENOENT;
    if (connection->claimed >> interface & 1)
        return 0;
    if (is_claimed(usb, interface) || usb->bound >> interface & 1 ||
        fake_strikes(&usb->device, "busy"))
        return -EBUSY;
    set_claimed(usb, connection, connection->claimed | 1u << interface);
    return 0;
}

static long name_driver(const FakeUsb *usb, struct usbdevfs_getdriver *query)
{
    if (query->interface >= usb->n_interfaces)
        return -EINVAL;
    if (!is_claimed(usb, query->interface) && !(usb->bound >> query->interface & 1))
        return -ENODATA;
    g_strlcpy(query->driver, is_claimed(usb, query->interface) ? "usbfs" : usb->driver,
              sizeof query->driver);
    return 0;
}

static long bind_driver(FakeUsb *usb, guint interface, gboolean binding)
{
    if (interface >= usb->n_interfaces)
        return -EINVAL;
    if (binding && (is_claimed(usb, interface) || usb->bound >> interface & 1))
        return -EBUSY;
    if (!binding && !(usb->bound >> interface & 1))
        return -ENODATA;
    fake_count(&usb->device, "detached", !binding);
    fake_usb_set_bound(usb, usb->bound ^ 1u << interface);
    return binding;
}

static long select_setting(FakeUsb *usb, const struct usbdevfs_setinterface *setting)
{
    if (setting->altsetting != 0 && fake_strikes(&usb->device, "no_bandwidth"))
        return -ENOSPC;
    if (usb->function->select)
        usb->function->select(usb, setting->interface, setting->altsetting);
    return 0;
}

/* The requests whose argument points to one plain structure. */
static long configure(FakeUsb *usb, Connection *connection, gulong request, void *argument)
{
    guint *number = argument;

    switch (request) {
    case USBDEVFS_GET_CAPABILITIES:
        *number = USBDEVFS_CAP_ZERO_PACKET | USBDEVFS_CAP_BULK_CONTINUATION |
                  USBDEVFS_CAP_NO_PACKET_SIZE_LIM | USBDEVFS_CAP_BULK_SCATTER_GATHER |
                  USBDEVFS_CAP_REAP_AFTER_DISCONNECT;
        return 0;
    case USBDEVFS_CLAIMINTERFACE:
        return claim(usb, connection, *number);
    case USBDEVFS_RELEASEINTERFACE:
        set_claimed(usb, connection, connection->claimed & ~(1u << *number % 32));
        return select_setting(usb, &(struct usbdevfs_setinterface){*number, 0});
    case USBDEVFS_GETDRIVER:
        return name_driver(usb, argument);
    case USBDEVFS_IOCTL:
        return bind_driver(usb, *number,
                           ((struct usbdevfs_ioctl *)argument)->ioctl_code == USBDEVFS_CONNECT);
    case USBDEVFS_SETINTERFACE:
        return select_setting(usb, argument);
    case USBDEVFS_CLEAR_HALT:
        usb->halted &= ~bit_of(*number);
        if (usb->function->clear_halt)
            usb->function->clear_halt(usb, *number);
        return 0;
    default:
        return -ENOTTY;
    }
}

static long answer(FakeUsb *usb, Connection *connection)
{
    gulong request = umockdev_ioctl_client_get_request(connection->client);
    UMockdevIoctlData *argument = umockdev_ioctl_client_get_arg(connection->client);

    if (request == USBDEVFS_REAPURBNDELAY)
        return reap(connection, argument);
    if (connection->is_gone)
        return -ENODEV;
    if (request == USBDEVFS_SUBMITURB)
        return submit(usb, connection, argument);
    if (request == USBDEVFS_DISCARDURB)
        return discard(usb, connection, argument);

    UMockdevIoctlData *target = fake_resolve(argument, 0, _IOC_SIZE(request));

    return target ? configure(usb, connection, request, target->data) : -ENOTTY;
}

static Connection *find_connection(FakeUsb *usb, UMockdevIoctlClient *client)
{
    for (guint i = 0; i < usb->connections->len; i++) {
        if (((Connection *)usb->connections->pdata[i])->client == client)
            return usb->connections->pdata[i];
    }

    const char *address = strrchr(umockdev_ioctl_client_get_devnode(client), '/') + 1;
    Connection *connection = g_new0(Connection, 1);

    connection->client = g_object_ref(client);
    connection->is_gone = !usb->present || g_ascii_strtoull(address, NULL, 10) != usb->address;
    g_ptr_array_add(usb->connections, connection);
    return connection;
}

long fake_usbfs_ioctl(FakeDevice *device, UMockdevIoctlClient *client)
{
    FakeUsb *usb = (FakeUsb *)device;

    update(usb);

    long result = answer(usb, find_connection(usb, client));

    update(usb);
    return result;
}
