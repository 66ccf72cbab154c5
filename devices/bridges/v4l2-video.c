#include "bridges/v4l2-video.h"

#include <errno.h>
#include <poll.h>
#include <sys/mman.h>
#include <unistd.h>

#include "bridges/device-node.h"
#include "bridges/frame-fit.h"
#include "bridges/v4l2-formats.h"
#include "facts.h"
#include "raw-frame.h"

/* Receivers take their buffers from a small pool of contiguous memory. */
#define QUEUE_BYTES (48 << 20)
#define MIN_BUFFERS 4

/* From a frame's interrupt until a waiting reader runs. */
#define LATENCY_NS 5000000

#define NO_BUFFER (-1)

typedef struct {
    guint8 *bytes;
    gsize size;
} Mapping;

/* The kernel's record of a buffer, in either of its two forms. */
typedef struct {
    struct v4l2_buffer head;
    struct v4l2_plane plane;
} Buffer;

typedef struct {
    TofVideoPath parent;
    char *device;
    TofV4l2Queue queue;

    Mapping mappings[VIDEO_MAX_FRAME];
    guint n_mappings;
    TofWireFormat lines;
    gsize stride;
    GByteArray *gathered;

    int lent; /* the buffer that the reader has, or NO_BUFFER */
    gboolean counting;
    guint32 next_sequence;
    guint lost;
} V4l2Video;

static gboolean has_planes(const V4l2Video *self)
{
    return V4L2_TYPE_IS_MULTIPLANAR(self->queue.type);
}

static gboolean ask(const V4l2Video *self, unsigned long request, void *argument)
{
    return tof_device_node_ask(self->queue.descriptor, request, argument);
}

static gboolean ask_of_buffer(const V4l2Video *self, unsigned long request, guint index,
                              Buffer *buffer)
{
    *buffer = (Buffer){{.index = index, .type = self->queue.type, .memory = V4L2_MEMORY_MMAP}};
    if (has_planes(self)) {
        buffer->head.m.planes = &buffer->plane;
        buffer->head.length = 1;
    }
    if (!ask(self, request, &buffer->head))
        return FALSE;
    if (!has_planes(self))
        buffer->plane = (struct v4l2_plane){
            buffer->head.bytesused, buffer->head.length, {.mem_offset = buffer->head.m.offset}};
    return TRUE;
}

static gboolean request_buffers(const V4l2Video *self, guint *count)
{
    struct v4l2_requestbuffers request = {*count, self->queue.type, V4L2_MEMORY_MMAP};
    gboolean granted = ask(self, VIDIOC_REQBUFS, &request);

    *count = MIN(request.count, VIDEO_MAX_FRAME);
    return granted;
}

static gboolean map_buffers(V4l2Video *self, guint count)
{
    if (!request_buffers(self, &count))
        return FALSE;
    while (self->n_mappings < count) {
        const guint index = self->n_mappings;
        Buffer buffer;

        if (!ask_of_buffer(self, VIDIOC_QUERYBUF, index, &buffer))
            return FALSE;

        void *bytes = mmap(NULL, buffer.plane.length, PROT_READ, MAP_SHARED, self->queue.descriptor,
                           buffer.plane.m.mem_offset);

        if (bytes == MAP_FAILED)
            return FALSE;
        self->mappings[self->n_mappings++] = (Mapping){bytes, buffer.plane.length};
        if (!ask_of_buffer(self, VIDIOC_QBUF, index, &buffer))
            return FALSE;
    }

    /* The reader keeps one, so a single buffer would catch nothing meanwhile. */
    errno = ENOMEM;
    return count > 1;
}

static void v4l2_stop(TofVideoPath *path)
{
    V4l2Video *self = (V4l2Video *)path;

    ask(self, VIDIOC_STREAMOFF, &self->queue.type);
    for (guint i = 0; i < self->n_mappings; i++)
        munmap(self->mappings[i].bytes, self->mappings[i].size);
    self->n_mappings = 0;
    request_buffers(self, &(guint){0});
}

static gboolean stream_on(V4l2Video *self, const char *name, GError **error)
{
    if (ask(self, VIDIOC_STREAMON, &self->queue.type))
        return TRUE;
    if (errno == EPIPE || errno == ENOLINK)
        return tof_fail(error, TOF_ERROR_DEVICE,
                        "%s: its media pipeline is not set up for %s; use media-ctl to link it and "
                        "to give each pad that size",
                        self->device, name);
    return tof_device_node_fail(self->device, "start the video", error);
}

static gboolean v4l2_start(TofVideoPath *path, const TofVideoFormat *format, GError **error)
{
    V4l2Video *self = (V4l2Video *)path;
    g_autofree char *name = tof_video_format_name(format);
    g_autofree char *action = g_strconcat("set the format ", name, NULL);

    if (!tof_v4l2_set_format(&self->queue, format, &self->stride))
        return tof_device_node_fail(self->device, action, error);
    self->lines = (TofWireFormat){format->frame_bytes / format->height, format->height};
    self->lent = NO_BUFFER;
    self->counting = FALSE;
    self->lost = 0;

    gboolean started =
        map_buffers(self, CLAMP(QUEUE_BYTES / format->frame_bytes, MIN_BUFFERS, VIDEO_MAX_FRAME))
            ? stream_on(self, name, error)
            : tof_device_node_fail(self->device, "get video buffers", error);

    if (!started)
        v4l2_stop(path);
    return started;
}

/* A number that stands still or goes back says nothing: some drivers do not count. */
static void count_gap(V4l2Video *self, guint32 sequence)
{
    guint32 gap = sequence - self->next_sequence;

    if (self->counting && gap <= G_MAXINT16)
        self->lost += gap;
    self->counting = TRUE;
    self->next_sequence = sequence + 1;
}

static void put_times(const struct v4l2_buffer *buffer, TofWireFrame *frame)
{
    const guint32 kind =
        buffer->flags & (V4L2_BUF_FLAG_TIMESTAMP_MASK | V4L2_BUF_FLAG_TSTAMP_SRC_MASK);
    const gint64 now_ns = tof_system_now(NULL);
    const gint64 stamp_ns =
        ((gint64)buffer->timestamp.tv_sec * G_USEC_PER_SEC + buffer->timestamp.tv_usec) * 1000;
    const gboolean marks_end =
        stamp_ns > 0 && kind == (V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC | V4L2_BUF_FLAG_TSTAMP_SRC_EOF);

    frame->device_ns = stamp_ns > 0 ? stamp_ns : TOF_NO_TIME;
    frame->monotonic_ns = marks_end ? MIN(stamp_ns, now_ns) : now_ns;
}

/* Leaves the frame empty if the buffer is damaged. */
static void hand_over(V4l2Video *self, const Buffer *buffer, TofWireFrame *frame)
{
    const Mapping *mapping = &self->mappings[buffer->head.index];
    const gsize end = MIN(buffer->plane.bytesused, mapping->size);
    const gsize start = MIN(buffer->plane.data_offset, end);
    const gsize padding = self->stride - self->lines.line_bytes;

    /* The last line may come without its padding, and the frame with more than its lines. */
    const TofWireFormat whole = {self->lines.line_bytes,
                                 MIN(self->lines.lines, (end - start + padding) / self->stride)};

    count_gap(self, buffer->head.sequence);
    if ((buffer->head.flags & V4L2_BUF_FLAG_ERROR) || whole.lines == 0) {
        self->lost++;
        return;
    }
    frame->bytes = mapping->bytes + start;
    frame->size = MIN(end - start, self->stride * self->lines.lines);
    if (padding > 0) {
        tof_gather_lines(self->gathered, frame->bytes, self->stride, &whole);
        frame->bytes = self->gathered->data;
        frame->size = self->gathered->len;
    }
    frame->lost = self->lost;
    self->lost = 0;
    put_times(&buffer->head, frame);
}

static gboolean take_back(V4l2Video *self)
{
    const int index = self->lent;
    Buffer buffer;

    self->lent = NO_BUFFER;
    return index == NO_BUFFER || ask_of_buffer(self, VIDIOC_QBUF, index, &buffer);
}

/* An error also ends the wait, and the next request for a buffer tells which. */
static void await_buffer(const V4l2Video *self, gint64 duration_ns)
{
    struct pollfd waiting = {self->queue.descriptor, POLLIN};

    poll(&waiting, 1, (int)MIN((duration_ns + 999999) / 1000000, G_MAXINT));
}

static gboolean v4l2_read(TofVideoPath *path, gint64 deadline_ns, TofWireFrame *frame,
                          GError **error)
{
    V4l2Video *self = (V4l2Video *)path;

    *frame = (TofWireFrame){0};
    while (take_back(self)) {
        const gint64 left_ns = deadline_ns - tof_system_now(NULL);
        Buffer buffer;

        if (ask_of_buffer(self, VIDIOC_DQBUF, 0, &buffer)) {
            if (buffer.head.index >= self->n_mappings)
                return tof_fail(error, TOF_ERROR_DEVICE, "%s returned a buffer that it never gave",
                                self->device);
            self->lent = (int)buffer.head.index;
            hand_over(self, &buffer, frame);
        } else if (errno != EAGAIN) {
            break;
        } else if (left_ns > 0) {
            await_buffer(self, left_ns);
        }
        if (frame->bytes || left_ns <= 0)
            return TRUE;
    }
    return tof_device_node_fail(self->device, "read the video", error);
}

static gboolean v4l2_check(TofVideoPath *path, GError **error)
{
    const V4l2Video *self = (V4l2Video *)path;

    return ask(self, VIDIOC_QUERYCAP, &(struct v4l2_capability){0}) ||
           tof_device_node_fail(self->device, "reach it", error);
}

static void v4l2_suggest_size(TofVideoPath *path, guint width, guint height)
{
    tof_v4l2_try_size(&((V4l2Video *)path)->queue, width, height, path->formats);
}

static void v4l2_free(TofVideoPath *path)
{
    V4l2Video *self = (V4l2Video *)path;

    if (self->n_mappings > 0)
        v4l2_stop(path);
    close(self->queue.descriptor);
    g_clear_pointer(&path->formats, g_array_unref);
    g_byte_array_unref(self->gathered);
    g_free(self->device);
    g_free(self);
}

static gboolean identify(V4l2Video *self, GPtrArray *facts, GError **error)
{
    struct v4l2_capability card = {0};

    if (!ask(self, VIDIOC_QUERYCAP, &card))
        return tof_device_node_fail(self->device, "use it as a V4L2 device", error);

    const guint32 can =
        card.capabilities & V4L2_CAP_DEVICE_CAPS ? card.device_caps : card.capabilities;

    if (!(can & (V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_VIDEO_CAPTURE_MPLANE)) ||
        !(can & V4L2_CAP_STREAMING))
        return tof_fail(error, TOF_ERROR_DEVICE,
                        "%s does not capture video; try the device's other nodes", self->device);
    self->queue.type = can & V4L2_CAP_VIDEO_CAPTURE ? V4L2_BUF_TYPE_VIDEO_CAPTURE
                                                    : V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE;
    if (facts) {
        tof_facts_add(facts, "product", "%.*s", (int)sizeof card.card, card.card);
        tof_facts_add(facts, "driver", "%.*s", (int)sizeof card.driver, card.driver);
        tof_facts_add(facts, "bus", "%.*s", (int)sizeof card.bus_info, card.bus_info);
    }
    return TRUE;
}

TofVideoPath *tof_v4l2_video_open(const char *device, GPtrArray *facts, GError **error)
{
    static const TofVideoPathOps ops = {
        .start = v4l2_start,
        .stop = v4l2_stop,
        .read = v4l2_read,
        .check = v4l2_check,
        .free = v4l2_free,
        .suggest_size = v4l2_suggest_size,
    };
    int descriptor = tof_device_node_open(
        device, "check that the video driver is loaded, and what \"tofscope-cli list\" shows",
        error);

    if (descriptor < 0)
        return NULL;

    V4l2Video *self = g_new(V4l2Video, 1);
    g_autoptr(TofVideoPath) path = &self->parent;

    *self = (V4l2Video){{&ops, .latency_ns = LATENCY_NS},
                        g_strdup(device),
                        {descriptor},
                        .gathered = g_byte_array_new()};
    if (!identify(self, facts, error))
        return NULL;
    path->formats = tof_v4l2_list_formats(&self->queue);
    return g_steal_pointer(&path);
}
