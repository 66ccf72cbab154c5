#include "usb-stream.h"

#include <errno.h>

#include "usb-handle.h"

/* How long the host may be kept from the stream before the device has nowhere to send. */
#define IN_FLIGHT_SECONDS 0.1
#define ISOCHRONOUS_TRANSFER_US 4000
#define MAX_TRANSFER_BYTES (256 << 10)
#define MIN_TRANSFERS 2
#define MAX_TRANSFERS 512
#define MAX_ERRORS_IN_A_ROW 64

#define USUAL_USBFS_MEGABYTES 16

struct TofUsbStream {
    TofUsbDevice *device;
    TofUsbStreamSetup setup;
    GPtrArray *transfers;
    gsize reserved_bytes;
    GThread *thread;

    GMutex lock;
    guint n_in_flight, n_wanted;
    guint n_errors; /* in a row */
    int failure;
};

/* What all the streams of this process have taken of the kernel's memory for transfers. */
static gsize all_reserved_bytes;
G_LOCK_DEFINE_STATIC(all_reserved_bytes);

static guint64 read_usbfs_limit(void)
{
    g_autofree char *text = NULL;
    guint64 megabytes = g_file_get_contents(TOF_USBFS_MEMORY_PATH, &text, NULL, NULL)
                            ? g_ascii_strtoull(text, NULL, 10)
                            : USUAL_USBFS_MEGABYTES;

    return megabytes ? megabytes << 20 : G_MAXUINT64;
}

/* The limit is for the whole machine, so a stream takes at most half of what it knows to be left.
 */
static guint reserve(TofUsbStream *stream, double n_wanted, gsize transfer_bytes)
{
    guint64 limit = read_usbfs_limit();

    G_LOCK(all_reserved_bytes);

    guint64 n_allowed = (limit - MIN(limit, all_reserved_bytes)) / 2 / transfer_bytes;
    guint count = MAX(MIN((guint)CLAMP(n_wanted, 8, MAX_TRANSFERS), n_allowed), MIN_TRANSFERS);

    stream->reserved_bytes = count * transfer_bytes;
    all_reserved_bytes += stream->reserved_bytes;
    G_UNLOCK(all_reserved_bytes);
    return count;
}

/* The last transfer is cancelled first, so that none moves up to take data. Needs the lock. */
static void end(TofUsbStream *stream, int failure)
{
    if (stream->failure)
        return;
    stream->failure = failure;
    for (guint i = stream->transfers->len; i-- > 0;)
        libusb_cancel_transfer(stream->transfers->pdata[i]);
}

/* When other programs have the kernel's memory, the stream makes do with fewer transfers, and
 * leaves some room for control requests. Needs the lock. */
static void submit(TofUsbStream *stream, struct libusb_transfer *transfer)
{
    if (stream->failure || stream->n_in_flight >= stream->n_wanted)
        return;
    errno = 0;

    int code = libusb_submit_transfer(transfer);

    if (code == LIBUSB_ERROR_IO && errno == ENOMEM)
        code = LIBUSB_ERROR_NO_MEM;
    if (code == 0)
        stream->n_in_flight++;
    else if (code == LIBUSB_ERROR_NO_MEM && stream->n_in_flight > MIN_TRANSFERS)
        stream->n_wanted = stream->n_in_flight * 3 / 4;
    else
        end(stream, code);
}

static void take(TofUsbStream *stream, gboolean is_good, const guint8 *bytes, gsize size,
                 gboolean is_last)
{
    const TofUsbStreamSetup *setup = &stream->setup;

    stream->n_errors = is_good ? 0 : stream->n_errors + 1;
    if (is_good)
        setup->received(bytes, size, is_last, setup->user_data);
    else
        setup->missed(setup->user_data);
}

static void take_transfer(TofUsbStream *stream, struct libusb_transfer *transfer)
{
    gboolean is_good = transfer->status == LIBUSB_TRANSFER_COMPLETED;

    if (!is_good || transfer->num_iso_packets == 0)
        take(stream, is_good, transfer->buffer, transfer->actual_length,
             transfer->actual_length < transfer->length);
    for (int i = 0; is_good && i < transfer->num_iso_packets; i++) {
        const struct libusb_iso_packet_descriptor *packet = &transfer->iso_packet_desc[i];

        take(stream, packet->status == LIBUSB_TRANSFER_COMPLETED,
             libusb_get_iso_packet_buffer_simple(transfer, i), packet->actual_length, TRUE);
    }
    if (stream->n_errors >= MAX_ERRORS_IN_A_ROW)
        end(stream,
            transfer->status == LIBUSB_TRANSFER_OVERFLOW ? LIBUSB_ERROR_OVERFLOW : LIBUSB_ERROR_IO);
}

static void LIBUSB_CALL on_transfer(struct libusb_transfer *transfer)
{
    TofUsbStream *stream = transfer->user_data;

    g_mutex_lock(&stream->lock);
    stream->n_in_flight--;
    if (transfer->status == LIBUSB_TRANSFER_NO_DEVICE)
        end(stream, LIBUSB_ERROR_NO_DEVICE);
    else if (transfer->status == LIBUSB_TRANSFER_STALL)
        end(stream, LIBUSB_ERROR_PIPE);
    else if (!stream->failure)
        take_transfer(stream, transfer);
    submit(stream, transfer);
    g_mutex_unlock(&stream->lock);
}

static gboolean is_busy(TofUsbStream *stream)
{
    g_mutex_lock(&stream->lock);

    gboolean busy = stream->n_in_flight > 0;

    g_mutex_unlock(&stream->lock);
    return busy;
}

/* The time-out is for when a control request's thread has taken the last transfer. */
static gpointer serve(gpointer data)
{
    TofUsbStream *stream = data;

    while (is_busy(stream))
        libusb_handle_events_timeout(stream->device->context, &(struct timeval){.tv_usec = 200000});
    stream->setup.ended(stream->setup.user_data);
    return NULL;
}

static void add_transfers(TofUsbStream *stream, double n_wanted, gsize size, guint n_packets)
{
    stream->n_wanted = reserve(stream, n_wanted, size);
    for (guint i = 0; i < stream->n_wanted; i++) {
        struct libusb_transfer *transfer = tof_usb_transfer_new(n_packets);

        libusb_fill_bulk_transfer(transfer, stream->device->handle, stream->setup.endpoint.address,
                                  g_malloc(size), size, on_transfer, stream, 0);
        if (n_packets > 0) {
            transfer->type = LIBUSB_TRANSFER_TYPE_ISOCHRONOUS;
            transfer->num_iso_packets = n_packets;
            libusb_set_iso_packet_lengths(transfer, size / n_packets);
        }
        g_ptr_array_add(stream->transfers, transfer);
    }
}

/* A transfer that is not whole packets would overflow if the device sent more than it said. */
static void add_bulk_transfers(TofUsbStream *stream)
{
    const TofUsbStreamSetup *setup = &stream->setup;
    gsize packet = setup->endpoint.packet_bytes;
    gsize size = (MIN(setup->payload_bytes, MAX_TRANSFER_BYTES) + packet - 1) / packet * packet;

    add_transfers(stream, setup->bytes_per_second * IN_FLIGHT_SECONDS / (double)size, size, 0);
}

static void add_isochronous_transfers(TofUsbStream *stream)
{
    const TofUsbEndpoint *endpoint = &stream->setup.endpoint;
    guint interval_us = (stream->device->info->megabits >= 480 ? 125 : 1000)
                        << (CLAMP(endpoint->interval, 1, 16) - 1);
    guint n_packets = CLAMP(ISOCHRONOUS_TRANSFER_US / interval_us, 1,
                            MAX_TRANSFER_BYTES / endpoint->interval_bytes);

    add_transfers(stream, IN_FLIGHT_SECONDS * 1e6 / (n_packets * interval_us),
                  (gsize)n_packets * endpoint->interval_bytes, n_packets);
}

static void free_transfer(gpointer data)
{
    struct libusb_transfer *transfer = data;

    g_free(transfer->buffer);
    libusb_free_transfer(transfer);
}

TofUsbStream *tof_usb_stream_start(TofUsbDevice *device, const TofUsbStreamSetup *setup,
                                   GError **error)
{
    TofUsbStream *stream = g_new(TofUsbStream, 1);

    *stream = (TofUsbStream){device, *setup, g_ptr_array_new_with_free_func(free_transfer)};
    g_mutex_init(&stream->lock);
    if (setup->endpoint.type == TOF_USB_BULK)
        add_bulk_transfers(stream);
    else
        add_isochronous_transfers(stream);

    g_mutex_lock(&stream->lock);
    for (guint i = 0; i < stream->transfers->len; i++)
        submit(stream, stream->transfers->pdata[i]);

    int failure = stream->failure;

    g_mutex_unlock(&stream->lock);
    stream->thread = g_thread_new("usb", serve, stream);
    if (!failure)
        return stream;
    tof_usb_stream_free(stream);
    tof_usb_device_fail(device, failure, "stream from", error);
    return NULL;
}

int tof_usb_stream_get_failure(TofUsbStream *stream)
{
    g_mutex_lock(&stream->lock);

    int failure = stream->failure;

    g_mutex_unlock(&stream->lock);
    return failure;
}

void tof_usb_stream_free(TofUsbStream *stream)
{
    g_mutex_lock(&stream->lock);
    end(stream, LIBUSB_ERROR_INTERRUPTED);
    g_mutex_unlock(&stream->lock);
    g_thread_join(stream->thread);

    G_LOCK(all_reserved_bytes);
    all_reserved_bytes -= stream->reserved_bytes;
    G_UNLOCK(all_reserved_bytes);
    g_ptr_array_unref(stream->transfers);
    g_mutex_clear(&stream->lock);
    g_free(stream);
}
