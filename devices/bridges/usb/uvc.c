#include "uvc.h"

#include <string.h>

#include "errors.h"
#include "frame-queue.h"
#include "usb-handle.h"
#include "usb-stream.h"
#include "uvc-assembler.h"
#include "uvc-descriptors.h"

#define QUEUE_SECONDS 0.5
#define MIN_QUEUED_FRAMES 4
#define MAX_QUEUE_BYTES (256 << 20)
#define MAX_QUEUED_FRAMES 2048
#define USUAL_FRAME_RATE 30

/* A transfer's own time, and the wake-up of two threads on a busy host. */
#define LATENCY_NS 30000000

#define MAX_RESTARTS_IN_A_ROW 3
#define MAX_LOST_IN_A_ROW 30

/* Failed transfers end no frame, so they are judged by how long they keep every frame away. */
#define MAX_MISSING_NS 600000000

#define SET_CUR 0x01
#define GET_CUR 0x81
#define CLASS_REQUEST 0x21

/* The streaming interface's two controls, and the fields of their block (UVC 1.5, 4.3.1.1). */
enum {
    PROBE = 1,
    COMMIT = 2,

    HINT_AT = 0,
    FORMAT_AT = 2,
    FRAME_AT = 3,
    INTERVAL_AT = 4,
    FRAME_BYTES_AT = 18,
    PAYLOAD_BYTES_AT = 22,
    CLOCK_AT = 26,
    MAX_BLOCK_BYTES = 48,
};

typedef struct {
    TofVideoPath parent;
    TofUsbDevice *device;
    TofUvcLayout *layout;

    /* From a start to its stop. */
    guint8 block[MAX_BLOCK_BYTES];
    const TofUvcPipe *pipe;
    double bytes_per_second;
    TofFrameQueue *queue;
    TofUsbStream *stream; /* NULL once it has failed for good */
    int failure;          /* libusb's code for why */
    guint n_restarts;     /* since the last frame */

    /* The stream's, while there is one. */
    TofUvcAssembler assembler;
    guint n_missed; /* since the last frame */
    gint64 first_missed_ns;

    /* Atomic copies of the assembler's, for the reader. */
    int lost, overflowed;
    int keeps_missing; /* atomic too */
} Uvc;

static gboolean request(Uvc *self, guint8 code, guint selector, guint index, guint8 *bytes,
                        gsize size, gsize *n_done, GError **error)
{
    const TofUsbRequest setup = {CLASS_REQUEST | (code & TOF_USB_IN), code, selector << 8, index};

    return tof_usb_device_control(self->device, setup, bytes, size, n_done, error);
}

gboolean tof_uvc_has_unit(TofVideoPath *path, guint unit)
{
    const GArray *units = ((Uvc *)path)->layout->units;

    for (guint i = 0; i < units->len; i++) {
        if (g_array_index(units, TofUvcUnit, i).id == unit)
            return TRUE;
    }
    return FALSE;
}

static gboolean ask_unit(TofVideoPath *path, guint8 code, guint unit, guint selector, guint8 *bytes,
                         gsize size, GError **error)
{
    Uvc *self = (Uvc *)path;

    return request(self, code, selector, unit << 8 | self->layout->control_interface, bytes, size,
                   NULL, error);
}

gboolean tof_uvc_set(TofVideoPath *path, guint unit, guint selector, guint8 *bytes, gsize size,
                     GError **error)
{
    return ask_unit(path, SET_CUR, unit, selector, bytes, size, error);
}

gboolean tof_uvc_get(TofVideoPath *path, guint unit, guint selector, guint8 *bytes, gsize size,
                     GError **error)
{
    return ask_unit(path, GET_CUR, unit, selector, bytes, size, error);
}

/* Protocol overhead leaves about 70 % of a link's bits: 42 MB/s on USB 2. */
gboolean tof_uvc_check_link(TofVideoPath *path, const TofVideoFormat *format, GError **error)
{
    const TofUsbDevice *device = ((Uvc *)path)->device;
    guint megabits = device->info->megabits;
    double needed = (double)format->frame_bytes * format->frame_rate / 1e6;
    double carried = megabits * 0.7 / 8;

    return megabits == 0 || megabits > 480 || needed <= carried ||
           tof_fail(
               error, TOF_ERROR_DEVICE,
               "this mode needs %.0f MB/s, but %s is on a USB %d link, which carries about "
               "%.0f MB/s; use a USB 3 port and cable, or a smaller mode or a lower frame rate",
               needed, device->name, megabits == 480 ? 2 : 1, carried);
}

static gboolean exchange_block(Uvc *self, guint8 code, guint selector, GError **error)
{
    guint version = self->layout->version;
    gsize size = version < 0x0110 ? 26 : version < 0x0150 ? 34 : 48, n_done;

    /* Firmware often answers with the block of an older version. */
    if (request(self, code, selector, self->layout->streaming_interface, self->block, size, &n_done,
                error) &&
        (n_done >= CLOCK_AT ||
         tof_fail(error, TOF_ERROR_DEVICE, "%s answers with %zu bytes; check its firmware",
                  self->device->name, n_done)))
        return TRUE;
    g_prefix_error(error, "cannot agree on a video format: ");
    return FALSE;
}

static gboolean answer_is_listed(const Uvc *self)
{
    for (guint i = 0; i < self->layout->frames->len; i++) {
        const TofUvcFrame *frame = &g_array_index(self->layout->frames, TofUvcFrame, i);

        if (frame->format_index == self->block[FORMAT_AT] &&
            frame->frame_index == self->block[FRAME_AT])
            return TRUE;
    }
    return FALSE;
}

static gboolean probe(Uvc *self, const TofUvcFrame *frame, GError **error)
{
    guint8 *block = self->block;

    memset(block, 0, sizeof self->block);
    block[HINT_AT] = 1; /* keep the interval */
    block[FORMAT_AT] = frame->format_index;
    block[FRAME_AT] = frame->frame_index;
    tof_usb_store(block + INTERVAL_AT, 4, frame->interval);
    if (!exchange_block(self, SET_CUR, PROBE, error) ||
        !exchange_block(self, GET_CUR, PROBE, error))
        return FALSE;

    /* Some firmware answers with indices that name nothing. Linux takes that for a yes. */
    if (!answer_is_listed(self)) {
        block[FORMAT_AT] = frame->format_index;
        block[FRAME_AT] = frame->frame_index;
    }
    if (block[FORMAT_AT] != frame->format_index || block[FRAME_AT] != frame->frame_index)
        return tof_fail(error, TOF_ERROR_DEVICE,
                        "%s lists a frame of %ux%u but answers with another; check its firmware",
                        self->device->name, frame->format.width, frame->format.height);
    return tof_usb_load(block + PAYLOAD_BYTES_AT, 4) > 2 ||
           tof_fail(error, TOF_ERROR_DEVICE, "%s gives no payload size; check its firmware",
                    self->device->name);
}

/* The narrowest setting that holds a payload leaves the most of the bus to others. */
static gboolean choose_pipe(Uvc *self, GError **error)
{
    const GArray *pipes = self->layout->pipes;
    guint32 payload_bytes = tof_usb_load(self->block + PAYLOAD_BYTES_AT, 4);

    self->pipe = NULL;
    for (guint i = 0; i < pipes->len; i++) {
        const TofUvcPipe *pipe = &g_array_index(pipes, TofUvcPipe, i);
        guint width = pipe->endpoint.interval_bytes;

        if ((pipe->endpoint.type == TOF_USB_BULK || width >= payload_bytes) &&
            (!self->pipe || width < self->pipe->endpoint.interval_bytes))
            self->pipe = pipe;
    }
    return self->pipe ||
           tof_fail(error, TOF_ERROR_DEVICE,
                    "%s needs %u bytes in each interval, more than its endpoint has on this link; "
                    "use a USB 3 port and cable, or a smaller mode",
                    self->device->name, payload_bytes);
}

static guint8 *on_frame(const TofWireFrame *frame, gpointer user_data)
{
    Uvc *self = user_data;
    TofWireFrame timed = *frame;

    self->n_missed = 0;
    g_atomic_int_set(&self->keeps_missing, FALSE);
    timed.monotonic_ns = tof_system_now(NULL);
    tof_frame_queue_push(self->queue, &timed);
    return tof_frame_queue_get_buffer(self->queue);
}

static void on_received(const guint8 *bytes, gsize size, gboolean is_last, gpointer user_data)
{
    Uvc *self = user_data;

    tof_uvc_assembler_feed(&self->assembler, bytes, size, is_last);
    g_atomic_int_set(&self->overflowed, self->assembler.overflowed);
    g_atomic_int_set(&self->lost, self->assembler.lost);
}

static void on_missed(gpointer user_data)
{
    Uvc *self = user_data;
    const gint64 now_ns = tof_system_now(NULL);

    tof_uvc_assembler_skip(&self->assembler);
    if (self->n_missed++ == 0)
        self->first_missed_ns = now_ns;
    if (self->n_missed >= MAX_LOST_IN_A_ROW && now_ns - self->first_missed_ns > MAX_MISSING_NS)
        g_atomic_int_set(&self->keeps_missing, TRUE);
}

static void on_ended(gpointer user_data)
{
    tof_frame_queue_wake(((Uvc *)user_data)->queue);
}

static gboolean select_setting(Uvc *self, guint alternate, GError **error)
{
    if (!tof_usb_device_check(self->device, error))
        return FALSE;

    int code = libusb_set_interface_alt_setting(self->device->handle,
                                                self->layout->streaming_interface, alternate);

    /* libusb has no code of its own for ENOSPC. */
    if (code == LIBUSB_ERROR_OTHER && tof_usb_device_check(self->device, NULL))
        return tof_fail(error, TOF_ERROR_DEVICE,
                        "the bus has no bandwidth left for %s; unplug other cameras, or use a port "
                        "of another controller",
                        self->device->name);
    return code == 0 || tof_usb_device_fail(self->device, code, "stream from", error);
}

/* The standard gives a bulk stream no way to stop. Firmware expects what Windows does. */
static void halt(Uvc *self)
{
    libusb_device_handle *handle = self->device->handle;
    const guint interface = self->layout->streaming_interface;

    g_clear_pointer(&self->stream, tof_usb_stream_free);
    if (self->pipe->endpoint.type == TOF_USB_BULK)
        libusb_clear_halt(handle, self->pipe->endpoint.address);

    /* A release selects setting 0. Selecting it outright on a device that has gone makes libusb
     * 1.0.26 unlock a free mutex, and later abort. */
    if (self->pipe->alternate != 0 && libusb_release_interface(handle, interface) == 0)
        libusb_claim_interface(handle, interface);
}

static gboolean commit(Uvc *self, GError **error)
{
    const TofUsbStreamSetup setup = {
        .endpoint = self->pipe->endpoint,
        .payload_bytes = self->assembler.payload_bytes,
        .bytes_per_second = self->bytes_per_second,
        .received = on_received,
        .missed = on_missed,
        .ended = on_ended,
        .user_data = self,
    };

    if (exchange_block(self, SET_CUR, COMMIT, error) &&
        (self->pipe->alternate == 0 || select_setting(self, self->pipe->alternate, error)))
        self->stream = tof_usb_stream_start(self->device, &setup, error);
    if (!self->stream)
        halt(self);
    return self->stream != NULL;
}

static void prepare(Uvc *self, const TofVideoFormat *format)
{
    double rate = format->frame_rate > 0 ? format->frame_rate : USUAL_FRAME_RATE;
    gsize agreed_bytes = tof_usb_load(self->block + FRAME_BYTES_AT, 4);
    gsize capacity = CLAMP(agreed_bytes, format->frame_bytes, TOF_UVC_MAX_FRAME_BYTES);
    gsize n_frames = (gsize)CLAMP(rate * QUEUE_SECONDS, MIN_QUEUED_FRAMES, MAX_QUEUED_FRAMES);
    guint32 clock_hz = tof_usb_load(self->block + CLOCK_AT, 4);

    self->bytes_per_second = (double)format->frame_bytes * rate;
    self->queue = tof_frame_queue_new(MIN(n_frames, MAX_QUEUE_BYTES / capacity), capacity);
    self->n_restarts = self->n_missed = self->lost = self->keeps_missing = 0;
    self->assembler = (TofUvcAssembler){
        .buffer = tof_frame_queue_get_buffer(self->queue),
        .capacity = capacity,
        .payload_bytes = self->pipe->endpoint.type == TOF_USB_BULK
                             ? tof_usb_load(self->block + PAYLOAD_BYTES_AT, 4)
                             : self->pipe->endpoint.interval_bytes,
        .clock_hz = clock_hz ? clock_hz : self->layout->clock_hz,
        .deliver = on_frame,
        .user_data = self,
    };
}

static const TofUvcFrame *find_frame(const Uvc *self, const TofVideoFormat *format)
{
    for (guint i = 0; i < self->layout->frames->len; i++) {
        const TofUvcFrame *frame = &g_array_index(self->layout->frames, TofUvcFrame, i);

        if (g_str_equal(frame->format.tag, format->tag) && frame->format.width == format->width &&
            frame->format.height == format->height &&
            frame->format.frame_bytes == format->frame_bytes)
            return frame;
    }
    return NULL;
}

static void uvc_stop(TofVideoPath *path)
{
    Uvc *self = (Uvc *)path;

    if (self->stream)
        halt(self);
    g_clear_pointer(&self->queue, tof_frame_queue_free);
}

static gboolean uvc_start(TofVideoPath *path, const TofVideoFormat *format, GError **error)
{
    Uvc *self = (Uvc *)path;
    const TofUvcFrame *frame = find_frame(self, format);

    g_return_val_if_fail(frame, FALSE);
    uvc_stop(path);
    if (!tof_uvc_check_link(path, format, error) || !probe(self, frame, error) ||
        !choose_pipe(self, error))
        return FALSE;
    prepare(self, format);
    if (commit(self, error))
        return TRUE;
    uvc_stop(path);
    return FALSE;
}

/* Clearing a stall also stops the device, so a stream that has ended is committed anew. */
static gboolean keep_running(Uvc *self, GError **error)
{
    if (self->stream) {
        self->failure = tof_usb_stream_get_failure(self->stream);
        if (!self->failure)
            return TRUE;
        halt(self);
        if (self->failure != LIBUSB_ERROR_NO_DEVICE && self->n_restarts++ < MAX_RESTARTS_IN_A_ROW) {
            tof_uvc_assembler_restart(&self->assembler);
            return commit(self, error);
        }
    }
    return tof_usb_device_fail(self->device, self->failure, "stream from", error);
}

static gboolean check_losses(Uvc *self, GError **error)
{
    if (g_atomic_int_get(&self->lost) < MAX_LOST_IN_A_ROW &&
        !g_atomic_int_get(&self->keeps_missing))
        return TRUE;
    if (g_atomic_int_get(&self->overflowed))
        return tof_fail(error, TOF_ERROR_DEVICE,
                        "%s sends frames of more than the %zu bytes that it announced; choose a "
                        "larger video format, or a smaller picture",
                        self->device->name, self->assembler.capacity);
    return tof_fail(error, TOF_ERROR_DEVICE,
                    "every frame from %s arrives damaged; try a shorter cable and a port without a "
                    "hub, and check the camera's wiring",
                    self->device->name);
}

/* Frames that came before a failure are delivered before it is reported. */
static gboolean uvc_read(TofVideoPath *path, gint64 deadline_ns, TofWireFrame *frame,
                         GError **error)
{
    Uvc *self = (Uvc *)path;

    *frame = (TofWireFrame){0};
    if (!self->queue) {
        tof_system_sleep_until(NULL, deadline_ns);
        return tof_usb_device_check(self->device, error);
    }
    do {
        *frame = tof_frame_queue_pop(self->queue, self->stream ? deadline_ns : 0);
        if (frame->bytes) {
            self->n_restarts = 0;
            return TRUE;
        }
        if (!keep_running(self, error))
            return FALSE;
    } while (tof_system_now(NULL) < deadline_ns);
    return check_losses(self, error);
}

static gboolean uvc_check(TofVideoPath *path, GError **error)
{
    return tof_usb_device_check(((Uvc *)path)->device, error);
}

static void uvc_free(TofVideoPath *path)
{
    Uvc *self = (Uvc *)path;

    uvc_stop(path);
    tof_usb_device_free(self->device);
    g_clear_pointer(&self->layout, tof_uvc_layout_free);
    g_array_unref(path->formats);
    g_free(self);
}

TofVideoPath *tof_uvc_open(TofUsbDevice *device, GError **error)
{
    static const TofVideoPathOps ops = {uvc_start, uvc_stop, uvc_read, uvc_check, uvc_free};
    Uvc *self = g_new0(Uvc, 1);
    g_autoptr(TofVideoPath) path = &self->parent;
    g_autoptr(GArray) interfaces = tof_usb_list_interfaces(device->info, error);

    *path = (TofVideoPath){&ops, g_array_new(FALSE, FALSE, sizeof(TofVideoFormat)), LATENCY_NS};
    self->device = device;
    self->layout = interfaces ? tof_uvc_parse(interfaces, error) : NULL;
    if (!self->layout) {
        g_prefix_error(error, "%s: ", device->name);
        return NULL;
    }
    for (guint i = 0; i < self->layout->frames->len; i++)
        g_array_append_val(path->formats,
                           g_array_index(self->layout->frames, TofUvcFrame, i).format);
    if (!tof_usb_device_claim(device, self->layout->control_interface, error) ||
        !tof_usb_device_claim(device, self->layout->streaming_interface, error))
        return NULL;
    return g_steal_pointer(&path);
}
