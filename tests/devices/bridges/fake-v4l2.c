/* "v4l2", as /dev/video7: a MIPI receiver with an S110D, which takes any size and lists none.
 *
 * Options: planes=1 for the multi-planar calls, with 64 bytes before each frame; align=N for the
 * bytes that a line is a multiple of; shift=N for 16-bit words in place of packed RAW10; sizes=WxH
 * for a device that lists that one size and no other; and metadata=1 for a node without video.
 *
 * Faults: skip, flagged and short count frames; busy counts format requests; unlinked counts
 * starts. It logs "format TAG WxH", "on" and "off". The counter "buffers" is those that it has
 * given. */
#include <linux/videodev2.h>
#include <sys/mman.h>

#include "fake-bench.h"

#define NAME "video7"
#define N_BUFFERS 3
#define BUFFER_BYTES (6 << 20)
#define PLANE_OFFSET 64
#define FILL 0xEE

typedef struct {
    FakeDevice device;
    guint8 *memory;
    guint type, code;
    guint width, height, listed_width, listed_height;

    guint n_buffers, sequence;
    GQueue queued;
    gboolean streaming;
} V4l2;

static gboolean has_planes(const V4l2 *self)
{
    return self->type == V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE;
}

static guint count_stride(const V4l2 *self, guint width)
{
    const guint align = fake_number(&self->device, "align", 1);
    const guint bytes = self->code == V4L2_PIX_FMT_SRGGB10P ? width * 5 / 4 : width * 2;

    return (bytes + align - 1) / align * align;
}

/* The first three members of the two forms lie alike. */
static long negotiate(V4l2 *self, gulong request, struct v4l2_format *format)
{
    struct v4l2_pix_format *picture = &format->fmt.pix;

    if (format->type != self->type)
        return -EINVAL;
    if (request == VIDIOC_G_FMT || self->listed_width) {
        picture->width = self->width;
        picture->height = self->height;
    }
    picture->pixelformat = self->code;
    if (has_planes(self))
        format->fmt.pix_mp.plane_fmt[0].bytesperline = count_stride(self, picture->width);
    else
        picture->bytesperline = count_stride(self, picture->width);
    if (request != VIDIOC_S_FMT)
        return 0;
    if (self->n_buffers > 0 || fake_strikes(&self->device, "busy"))
        return -EBUSY;
    self->width = picture->width;
    self->height = picture->height;
    fake_log(&self->device, "format %.4s %ux%u", (char *)&self->code, self->width, self->height);
    return 0;
}

static long list_format(const V4l2 *self, struct v4l2_fmtdesc *entry)
{
    entry->pixelformat = entry->index == 0 ? V4L2_PIX_FMT_MJPEG : self->code;
    return entry->index < 2 && entry->type == self->type ? 0 : -EINVAL;
}

static long list_size(const V4l2 *self, struct v4l2_frmsizeenum *entry)
{
    entry->type = self->listed_width ? V4L2_FRMSIZE_TYPE_DISCRETE : V4L2_FRMSIZE_TYPE_CONTINUOUS;
    entry->discrete = (struct v4l2_frmsize_discrete){self->listed_width, self->listed_height};
    return entry->index == 0 ? 0 : -EINVAL;
}

static long give_buffers(V4l2 *self, struct v4l2_requestbuffers *request)
{
    if (request->type != self->type || request->memory != V4L2_MEMORY_MMAP || self->streaming)
        return -EINVAL;
    request->count = MIN(request->count, N_BUFFERS);
    fake_count(&self->device, "buffers", (int)request->count - (int)self->n_buffers);
    self->n_buffers = request->count;
    return 0;
}

static long set_streaming(V4l2 *self, gboolean streaming)
{
    if (streaming && fake_strikes(&self->device, "unlinked"))
        return -EPIPE;
    fake_log(&self->device, streaming ? "on" : "off");
    fake_camera_listen(self->device.camera, streaming);
    self->streaming = streaming;
    self->sequence = 0;
    if (!streaming)
        g_queue_clear(&self->queued);
    return 0;
}

static void unpack(const guint8 *packed, gsize n_samples, guint shift, guint8 *words)
{
    for (gsize i = 0; i < n_samples; i++) {
        const guint8 *group = packed + i / 4 * 5;
        const guint word = (group[i % 4] << 2 | (group[4] >> 2 * (i % 4) & 3)) << shift;

        words[2 * i] = word & 0xFF;
        words[2 * i + 1] = word >> 8;
    }
}

/* Returns the bytes used. */
static guint fill(V4l2 *self, const FakeFrame *frame, guint8 *buffer)
{
    const gsize stride = count_stride(self, self->width), sent = self->width * 5 / 4;
    const gsize lines =
        MIN(frame->size / sent, self->height) / (1 + fake_strikes(&self->device, "short"));
    const guint shift = fake_number(&self->device, "shift", 0);

    memset(buffer, FILL, stride * lines);
    for (gsize line = 0; line < lines; line++) {
        if (self->code == V4L2_PIX_FMT_SRGGB10P)
            memcpy(buffer + line * stride, frame->bytes + line * sent, sent);
        else
            unpack(frame->bytes + line * sent, self->width, shift, buffer + line * stride);
    }
    return stride * lines;
}

/* The node is a plain file, which a poll() finds ready at once, so the wait is here. */
static long dequeue(V4l2 *self, struct v4l2_buffer *buffer, struct v4l2_plane *plane)
{
    FakeCamera *camera = self->device.camera;
    const FakeFrame *frame = self->streaming ? fake_camera_peek(camera) : NULL;

    if (frame && fake_strikes(&self->device, "skip")) {
        fake_camera_release(camera);
        self->sequence++;
        return -EAGAIN;
    }
    if (!frame || self->queued.length == 0) {
        g_usleep(2000);
        return self->streaming ? -EAGAIN : -EINVAL;
    }
    buffer->index = GPOINTER_TO_UINT(g_queue_pop_head(&self->queued));
    plane->data_offset = has_planes(self) ? PLANE_OFFSET : 0;
    plane->bytesused =
        plane->data_offset +
        fill(self, frame, self->memory + buffer->index * BUFFER_BYTES + plane->data_offset);
    buffer->bytesused = has_planes(self) ? 0 : plane->bytesused;
    buffer->sequence = self->sequence++;
    buffer->flags = V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC |
                    (fake_strikes(&self->device, "flagged") ? V4L2_BUF_FLAG_ERROR : 0);

    const gint64 now_us = g_get_monotonic_time();

    buffer->timestamp = (struct timeval){now_us / G_USEC_PER_SEC, now_us % G_USEC_PER_SEC};
    fake_camera_release(camera);
    fake_count(&self->device, "frames", 1);
    return 0;
}

static long use_buffer(V4l2 *self, gulong request, UMockdevIoctlData *remote)
{
    struct v4l2_buffer *buffer = (struct v4l2_buffer *)remote->data;
    struct v4l2_plane own, *plane = &own;
    gpointer index = GUINT_TO_POINTER(buffer->index);

    if (buffer->type != self->type || (has_planes(self) && buffer->length < 1))
        return -EINVAL;
    if (has_planes(self))
        plane = (void *)fake_resolve(remote, offsetof(struct v4l2_buffer, m), sizeof *plane)->data;
    if (request == VIDIOC_DQBUF)
        return dequeue(self, buffer, plane);
    if (buffer->index >= self->n_buffers ||
        (request == VIDIOC_QBUF && g_queue_find(&self->queued, index)))
        return -EINVAL;
    if (request == VIDIOC_QBUF)
        g_queue_push_tail(&self->queued, index);
    *(has_planes(self) ? &plane->m.mem_offset : &buffer->m.offset) = buffer->index * BUFFER_BYTES;
    *(has_planes(self) ? &plane->length : &buffer->length) = BUFFER_BYTES;
    return 0;
}

static long describe(const V4l2 *self, struct v4l2_capability *card)
{
    const guint video = has_planes(self) ? V4L2_CAP_VIDEO_CAPTURE_MPLANE : V4L2_CAP_VIDEO_CAPTURE;

    *card = (struct v4l2_capability){
        "fake-csi", "Fake receiver", "platform:csi",
        .capabilities = V4L2_CAP_DEVICE_CAPS | V4L2_CAP_STREAMING | V4L2_CAP_VIDEO_CAPTURE,
        .device_caps = V4L2_CAP_STREAMING |
                       (fake_number(&self->device, "metadata", 0) ? V4L2_CAP_META_CAPTURE : video)};
    return 0;
}

static long on_ioctl(FakeDevice *device, UMockdevIoctlClient *client)
{
    V4l2 *self = (V4l2 *)device;
    const gulong request = umockdev_ioctl_client_get_request(client);
    UMockdevIoctlData *remote =
        fake_resolve(umockdev_ioctl_client_get_arg(client), 0, _IOC_SIZE(request));

    if (!device->plugged || !remote)
        return -ENODEV;
    switch (request) {
    case VIDIOC_QUERYCAP:
        return describe(self, (void *)remote->data);
    case VIDIOC_ENUM_FMT:
        return list_format(self, (void *)remote->data);
    case VIDIOC_ENUM_FRAMESIZES:
        return list_size(self, (void *)remote->data);
    case VIDIOC_G_FMT:
    case VIDIOC_TRY_FMT:
    case VIDIOC_S_FMT:
        return negotiate(self, request, (void *)remote->data);
    case VIDIOC_REQBUFS:
        return give_buffers(self, (void *)remote->data);
    case VIDIOC_QUERYBUF:
    case VIDIOC_QBUF:
    case VIDIOC_DQBUF:
        return use_buffer(self, request, remote);
    case VIDIOC_STREAMON:
    case VIDIOC_STREAMOFF:
        return set_streaming(self, request == VIDIOC_STREAMON);
    default:
        return -ENOTTY;
    }
}

static void plug(FakeDevice *device)
{
    const gsize size = N_BUFFERS * BUFFER_BYTES;
    int descriptor = fake_node_plug(device, "video4linux", NAME, size, on_ioctl);

    ((V4l2 *)device)->memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0);
    close(descriptor);
}

static void unplug(FakeDevice *device)
{
    fake_node_unplug(NAME);
}

static void init(FakeDevice *device)
{
    V4l2 *self = (V4l2 *)device;
    char *end;

    device->plug = plug;
    device->unplug = unplug;
    self->type = fake_number(device, "planes", 0) ? V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE
                                                  : V4L2_BUF_TYPE_VIDEO_CAPTURE;
    self->code = fake_option(device, "shift", NULL) ? V4L2_PIX_FMT_SRGGB10 : V4L2_PIX_FMT_SRGGB10P;
    self->listed_width = g_ascii_strtoull(fake_option(device, "sizes", "0x0"), &end, 10);
    self->listed_height = g_ascii_strtoull(end + 1, NULL, 10);
    self->width = self->listed_width ? self->listed_width : 640;
    self->height = self->listed_width ? self->listed_height : 480;
}

const FakeKind fake_v4l2_kind = {"v4l2", sizeof(V4l2), init};
