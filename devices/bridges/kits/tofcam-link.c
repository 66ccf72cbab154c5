#include "tofcam-link.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "errors.h"
#include "tofcam-ports.h"

/* An image is lost if it takes longer to begin than ESPROS's toolkit allows, or if it then stalls.
 * If the kit is gone, the next command finds that out, and the two waits together are bounded. */
#define BEGINNING_NS 1000000000
#define STALL_NS 400000000
#define BOTH_WAITS_NS (STALL_NS + TOF_KIT_SILENCE_NS)

#define MAX_STREAM_BYTES ((gsize)2 * TOF_TOFCAM_MAX_IMAGE_BYTES)
#define MAX_DATAGRAM_BYTES 65536

/* More than any socket's queue holds, so that only a flood outlasts it. */
#define MAX_STALE_READS 16384

static gboolean fail_for_framing(TofTofcam *kit, GError **error)
{
    return tof_kit_link_lose(&kit->link, "sent something that is no TOFcam's", error);
}

static void keep_image(TofTofcam *kit, const guint8 *bytes, gsize size)
{
    if (!kit->awaits_image)
        return;
    g_byte_array_append(kit->whole_image, bytes, size);
    kit->awaits_image = FALSE;
}

/* The serial port owes no acknowledge before an image, but may bring a refusal instead of it. */
static gboolean keep_answer(TofTofcam *kit, const TofTofcamPacket *packet, GError **error)
{
    if (!kit->awaits_answer && !kit->awaits_image)
        return TRUE;
    kit->awaits_answer = FALSE;
    kit->stirred_ns = tof_kit_now();
    return tof_tofcam_parse_answer(&kit->command, packet->body, packet->size, kit->answer, error);
}

static gboolean parse_control(TofTofcam *kit, GError **error)
{
    GByteArray *stream = kit->control;
    TofTofcamFound found;
    gboolean going = TRUE;

    do {
        TofTofcamPacket packet;

        found = (kit->transport == TOF_TOFCAM_SERIAL
                     ? tof_tofcam_scan_serial
                     : tof_tofcam_scan_ethernet)(stream->data, stream->len, &packet);
        if (found == TOF_TOFCAM_MALFORMED)
            return fail_for_framing(kit, error);
        if (found == TOF_TOFCAM_IMAGE)
            keep_image(kit, packet.body, packet.size);
        if (found == TOF_TOFCAM_ANSWER)
            going = keep_answer(kit, &packet, error);
        g_byte_array_remove_range(stream, 0, packet.used);
    } while (going && found != TOF_TOFCAM_INCOMPLETE);
    return going;
}

static gboolean receive_control(TofTofcam *kit, GError **error)
{
    GByteArray *stream = kit->control;
    const gboolean serial = kit->transport == TOF_TOFCAM_SERIAL;
    const gsize before = stream->len;

    if (!tof_kit_receive(kit->control_fd, stream, MAX_STREAM_BYTES))
        return tof_kit_link_lose(&kit->link, serial ? "was unplugged" : "hung up", error);
    kit->heard = TRUE;
    if (!serial)
        return parse_control(kit, error);
    kit->stirred_ns = tof_kit_now();
    return (stream->len < MAX_STREAM_BYTES &&
            !tof_tofcam_has_serial_end(stream->data, stream->len, before)) ||
           parse_control(kit, error);
}

/* Returns FALSE if none was waiting. */
static gboolean receive_datagram(TofTofcam *kit)
{
    guint8 bytes[MAX_DATAGRAM_BYTES];
    struct sockaddr_in sender = {0};
    const ssize_t size = recvfrom(kit->image_fd, bytes, sizeof bytes, 0, (struct sockaddr *)&sender,
                                  &(socklen_t){sizeof sender});

    if (size < 0 || !kit->awaits_image || sender.sin_addr.s_addr != kit->peer.sin_addr.s_addr)
        return size >= 0;

    const TofTofcamProgress progress = tof_tofcam_assemble(&kit->assembly, bytes, size);

    if (progress != TOF_TOFCAM_IGNORED)
        kit->stirred_ns = tof_kit_now();
    if (progress == TOF_TOFCAM_FINISHED)
        keep_image(kit, kit->assembly.bytes, kit->assembly.size);
    return TRUE;
}

static gboolean receive_image_stream(TofTofcam *kit, GError **error)
{
    GByteArray *stream = kit->image;
    TofTofcamPacket packet;

    if (!tof_kit_receive(kit->image_fd, stream, MAX_STREAM_BYTES))
        return tof_kit_link_lose(&kit->link, "hung up", error);
    kit->stirred_ns = tof_kit_now();

    const TofTofcamFound found = tof_tofcam_scan_image(stream->data, stream->len, &packet);

    if (found == TOF_TOFCAM_IMAGE)
        keep_image(kit, packet.body, packet.size);

    /* Nothing marks the next image but the silence before it. */
    if (found != TOF_TOFCAM_INCOMPLETE)
        g_byte_array_set_size(stream, 0);
    return TRUE;
}

/* Takes in whatever comes first. `idle` tells that nothing came by the deadline. */
static gboolean receive(TofTofcam *kit, gint64 deadline_ns, gboolean *idle, GError **error)
{
    struct pollfd fds[] = {{kit->control_fd, POLLIN}, {kit->image_fd, POLLIN}};

    *idle = !tof_kit_wait(fds, G_N_ELEMENTS(fds), deadline_ns);
    if (fds[0].revents && !receive_control(kit, error))
        return FALSE;
    if (fds[1].revents && kit->transport == TOF_TOFCAM_TCP)
        return receive_image_stream(kit, error);
    if (fds[1].revents)
        receive_datagram(kit);
    return TRUE;
}

/* Nothing is asked for, so whatever has come is stale. */
static gboolean drain(TofTofcam *kit, GError **error)
{
    gboolean idle = FALSE;

    if (!tof_kit_link_check(&kit->link, error))
        return FALSE;
    for (guint i = 0; !idle && i < MAX_STALE_READS; i++) {
        if (!receive(kit, 0, &idle, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean write_all(TofTofcam *kit, const guint8 *bytes, gsize size, GError **error)
{
    const int fd = kit->control_fd;

    while (size > 0) {
        if (!tof_kit_wait(&(struct pollfd){fd, POLLOUT}, 1, kit->sent_ns + TOF_KIT_SILENCE_NS))
            return tof_kit_link_lose(&kit->link, "takes no commands", error);

        const ssize_t count = kit->transport == TOF_TOFCAM_SERIAL
                                  ? write(fd, bytes, size)
                                  : send(fd, bytes, size, MSG_NOSIGNAL);

        if (count < 0 && errno != EAGAIN && errno != EINTR)
            return tof_kit_link_lose(&kit->link, "has gone", error);
        bytes += MAX(count, 0);
        size -= MAX(count, 0);
    }
    return TRUE;
}

static gboolean send_command(TofTofcam *kit, TofTofcamCommand command, GError **error)
{
    const gboolean serial = kit->transport == TOF_TOFCAM_SERIAL;
    guint8 bytes[TOF_TOFCAM_MAX_COMMAND_BYTES];
    const gsize size = tof_tofcam_encode(&command, serial, bytes);

    g_assert(size > 0);
    kit->awaits_answer = kit->awaits_image = FALSE;
    if (!drain(kit, error))
        return FALSE;
    if (serial)
        g_byte_array_set_size(kit->control, 0);
    g_byte_array_set_size(kit->image, 0);
    g_byte_array_set_size(kit->whole_image, 0);
    kit->command = command;
    kit->heard = FALSE;
    kit->patience_ns = MIN(TOF_KIT_SILENCE_NS, BOTH_WAITS_NS - kit->wasted_ns);
    kit->wasted_ns = 0;
    kit->sent_ns = kit->stirred_ns = tof_kit_now();
    return write_all(kit, bytes, size, error);
}

static gint64 get_image_patience(const TofTofcam *kit)
{
    const gboolean has_begun =
        kit->assembly.under_way || kit->image->len > 0 || kit->control->len > 0;

    return has_begun ? STALL_NS : BEGINNING_NS;
}

/* Carries on until the deadline, or until nothing is awaited. An image may have been given up. */
static gboolean advance(TofTofcam *kit, gint64 deadline_ns, GError **error)
{
    while (kit->awaits_answer || kit->awaits_image) {
        const gboolean is_owed = kit->awaits_answer || !kit->heard;
        const gint64 overdue_ns = kit->sent_ns + TOF_KIT_REPLY_NS;
        const gint64 due_ns =
            is_owed ? kit->sent_ns + kit->patience_ns : kit->stirred_ns + get_image_patience(kit);
        gboolean idle;

        if (!receive(kit, MIN(deadline_ns, due_ns), &idle, error))
            return FALSE;
        if (!kit->awaits_answer && !kit->awaits_image)
            break;
        if ((idle && due_ns <= deadline_ns) || tof_kit_now() > overdue_ns) {
            if (is_owed)
                return tof_kit_link_lose(&kit->link, "does not answer", error);
            kit->wasted_ns = get_image_patience(kit);
            tof_tofcam_assembly_abandon(&kit->assembly);
            kit->awaits_image = FALSE;
        } else if (tof_kit_now() >= deadline_ns) {
            break;
        }
    }
    return TRUE;
}

gboolean tof_tofcam_ask(TofTofcam *kit, TofTofcamCommand command, GError **error)
{
    if (!send_command(kit, command, error))
        return FALSE;
    kit->awaits_answer = TRUE;
    return advance(kit, G_MAXINT64, error);
}

gboolean tof_tofcam_request(TofTofcam *kit, TofTofcamId id, GError **error)
{
    if (!send_command(kit, (TofTofcamCommand){id}, error))
        return FALSE;
    kit->awaits_answer = kit->transport != TOF_TOFCAM_SERIAL;
    kit->awaits_image = TRUE;
    return TRUE;
}

static gboolean tofcam_read(TofBridge *bridge, gint64 deadline_ns, TofWireFrame *frame,
                            GError **error)
{
    TofTofcam *kit = (TofTofcam *)bridge;
    const GByteArray *image = kit->whole_image;

    *frame = (TofWireFrame){0};
    if (!tof_kit_link_check(&kit->link, error) || !advance(kit, deadline_ns, error)) {
        kit->awaits_answer = kit->awaits_image = FALSE;
        return FALSE;
    }
    if (!kit->awaits_answer && !kit->awaits_image)
        *frame = (TofWireFrame){image->len > 0 ? image->data : NULL, image->len, image->len == 0,
                                TOF_NO_TIME, tof_kit_now()};
    return TRUE;
}

static gboolean tofcam_transact(TofBridge *bridge, const TofI2cTransaction *transaction,
                                GError **error)
{
    TofTofcam *kit = (TofTofcam *)bridge;
    guint8 address = transaction->write[0];

    for (gsize i = 1; i < transaction->n_write; i++) {
        const TofTofcamCommand command = {TOF_TOFCAM_WRITE_REGISTER,
                                          {address++, transaction->write[i]}};

        if (!tof_tofcam_ask(kit, command, error))
            return FALSE;
    }
    for (gsize i = 0; i < transaction->n_read; i++) {
        if (!tof_tofcam_ask(kit, (TofTofcamCommand){TOF_TOFCAM_READ_REGISTER, {address++}}, error))
            return FALSE;
        transaction->read[i] = (guint8)kit->answer[0];
    }
    return TRUE;
}

/* A serial port tells of its own unplugging. Any answer shows that the kit is there. */
static gboolean tofcam_check(TofBridge *bridge, GError **error)
{
    TofTofcam *kit = (TofTofcam *)bridge;

    if (kit->awaits_answer || kit->awaits_image)
        return tof_kit_link_check(&kit->link, error);
    if (kit->transport != TOF_TOFCAM_SERIAL && tof_kit_now() >= kit->stirred_ns + TOF_KIT_QUIET_NS)
        tof_tofcam_ask(kit, (TofTofcamCommand){TOF_TOFCAM_GET_FIRMWARE}, NULL);
    return drain(kit, error);
}

static void tofcam_free(TofBridge *bridge)
{
    TofTofcam *kit = (TofTofcam *)bridge;

    tof_kit_close(&kit->control_fd);
    tof_kit_close(&kit->image_fd);
    tof_kit_link_clear(&kit->link);
    tof_tofcam_assembly_clear(&kit->assembly);
    g_byte_array_unref(kit->control);
    g_byte_array_unref(kit->image);
    g_byte_array_unref(kit->whole_image);
    g_free(kit);
}

gboolean tof_tofcam_open_images(TofTofcam *kit, GError **error)
{
    struct sockaddr_in end = kit->transport == TOF_TOFCAM_UDP ? kit->local : kit->peer;

    end.sin_port = htons(kit->image_port);
    if (kit->transport == TOF_TOFCAM_UDP) {
        kit->link.kit.loss_advice = "let UDP port 45454 through this computer's firewall, raise "
                                    "net.core.rmem_max to 2 MB, or add \",images=tcp\"";
        kit->image_fd = tof_tofcam_open_datagrams(&end, error);
    } else {
        kit->image_fd = tof_tofcam_open_stream(&kit->link, &end, NULL);
        g_clear_error(&kit->link.gone);
        if (kit->image_fd < 0)
            g_set_error(error, TOF_ERROR, TOF_ERROR_DEVICE,
                        "the kit takes no connection for images on port %u; leave out "
                        "\",images=tcp\"",
                        kit->image_port);
    }
    return kit->image_fd >= 0;
}

static int open_control(TofTofcam *kit, const char *place, GError **error)
{
    if (kit->transport == TOF_TOFCAM_SERIAL)
        return tof_tofcam_open_serial(place, error);
    if (!tof_kit_resolve(place, &kit->peer, error))
        return -1;

    const int fd = tof_tofcam_open_stream(&kit->link, &kit->peer, error);

    if (fd >= 0)
        getsockname(fd, (struct sockaddr *)&kit->local, &(socklen_t){sizeof kit->local});
    return fd;
}

TofTofcam *tof_tofcam_new(const TofKitFirmware *firmware, const TofKitAddress *address,
                          GError **error)
{
    static const TofBridgeOps ops = {
        .transact = tofcam_transact,
        .start = tof_kit_link_start,
        .stop = tof_kit_link_stop,
        .read = tofcam_read,
        .now = tof_system_now,
        .sleep_until = tof_system_sleep_until,
        .check = tofcam_check,
        .free = tofcam_free,
    };
    TofTofcam *kit = g_new(TofTofcam, 1);

    *kit = (TofTofcam){
        .transport = strchr(address->place, '/') ? TOF_TOFCAM_SERIAL
                     : address->tcp_images       ? TOF_TOFCAM_TCP
                                                 : TOF_TOFCAM_UDP,
        .image_port = address->image_port,
        .image_fd = -1,
        .control = g_byte_array_new(),
        .image = g_byte_array_new(),
        .whole_image = g_byte_array_new(),
    };
    tof_kit_link_init(&kit->link, &ops, firmware, address);
    kit->control_fd = open_control(kit, address->place, error);
    if (kit->control_fd >= 0)
        return kit;
    tof_bridge_free(&kit->link.kit.bridge);
    return NULL;
}
