#include "evalkit-link.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>

#include "errors.h"

/* The server takes a count of one byte, and an unknown number of words; its own examples write
 * six bytes. */
#define MAX_READ_BYTES 128
#define MAX_WRITE_BYTES 6

gboolean tof_evalkit_begin(TofEvalkit *kit, const char *line, gsize max_bytes, GError **error)
{
    if (!tof_kit_link_check(&kit->link, error))
        return FALSE;
    tof_kit_close(&kit->fd);
    g_free(kit->line);
    kit->line = g_strdup(line);
    kit->sent = FALSE;
    kit->limit = TOF_EVALKIT_PREFIX_BYTES + max_bytes + 1;
    kit->begun_ns = kit->stirred_ns = tof_kit_now();
    g_byte_array_set_size(kit->reply, 0);
    kit->fd = tof_kit_begin_connection(&kit->peer);
    return kit->fd >= 0 || tof_kit_link_fail_to_connect(&kit->link, errno, error);
}

static gboolean fail_to_connect(TofEvalkit *kit, int code, GError **error)
{
    if (kit->local.sin_family == AF_INET)
        return tof_kit_link_lose(&kit->link, "has gone", error);
    return tof_kit_link_fail_to_connect(&kit->link, code, error);
}

/* In one piece, because the server reads only once. */
static gboolean send_line(TofEvalkit *kit, GError **error)
{
    g_autofree char *text = g_strconcat(kit->line, "\n", NULL);
    const int code = tof_kit_end_connection(kit->fd);

    if (code != 0)
        return fail_to_connect(kit, code, error);
    getsockname(kit->fd, (struct sockaddr *)&kit->local, &(socklen_t){sizeof kit->local});
    kit->sent = TRUE;
    return send(kit->fd, text, strlen(text), MSG_NOSIGNAL) == (ssize_t)strlen(text) ||
           tof_kit_link_lose(&kit->link, "hung up", error);
}

static gboolean receive(TofEvalkit *kit, GError **error)
{
    if (tof_kit_receive(kit->fd, kit->reply, kit->limit) && kit->reply->len < kit->limit)
        return TRUE;
    tof_kit_close(&kit->fd);
    return kit->reply->len > 0 || tof_kit_link_lose(&kit->link, "hung up", error);
}

static gboolean advance(TofEvalkit *kit, gint64 deadline_ns, GError **error)
{
    do {
        struct pollfd fd = {kit->fd, kit->sent ? POLLIN : POLLOUT};
        const gint64 due_ns =
            MIN(kit->stirred_ns + TOF_KIT_SILENCE_NS, kit->begun_ns + TOF_KIT_REPLY_NS);

        if (!tof_kit_wait(&fd, 1, MIN(deadline_ns, due_ns)))
            return deadline_ns < due_ns ||
                   (kit->sent ? tof_kit_link_lose(&kit->link, "does not answer", error)
                              : fail_to_connect(kit, ETIMEDOUT, error));
        if (!(kit->sent ? receive : send_line)(kit, error))
            return FALSE;
        kit->stirred_ns = tof_kit_now();
    } while (tof_evalkit_is_busy(kit));
    return TRUE;
}

gboolean tof_evalkit_advance(TofEvalkit *kit, gint64 deadline_ns, GError **error)
{
    if (tof_kit_link_check(&kit->link, error) && advance(kit, deadline_ns, error))
        return TRUE;
    tof_kit_close(&kit->fd);
    return FALSE;
}

gboolean tof_evalkit_exchange(TofEvalkit *kit, const char *line, gsize max_bytes, GError **error)
{
    return tof_evalkit_begin(kit, line, max_bytes, error) &&
           tof_evalkit_advance(kit, G_MAXINT64, error);
}

gboolean tof_evalkit_fail_for_reply(const TofEvalkit *kit, GError **error)
{
    return tof_fail(error, TOF_ERROR_DEVICE,
                    "the kit's reply to \"%s\" makes no sense (%s%u bytes); check that it runs "
                    "ESPROS's server, version 2",
                    kit->line, kit->reply->len == kit->limit ? "at least " : "", kit->reply->len);
}

gboolean tof_evalkit_get_body(TofEvalkit *kit, TofEvalkitBody *body, GError **error)
{
    if (kit->reply->len == kit->limit ||
        !tof_evalkit_find_body(kit->reply->data, kit->reply->len, kit->prefixed, body))
        return tof_evalkit_fail_for_reply(kit, error);
    return !tof_evalkit_is_refusal(body) ||
           tof_fail(error, TOF_ERROR_DEVICE, "the kit refused \"%s\"", kit->line);
}

gboolean tof_evalkit_get_numbers(TofEvalkit *kit, gint16 *numbers, gsize count, GError **error)
{
    TofEvalkitBody body;

    return tof_evalkit_get_body(kit, &body, error) &&
           (tof_evalkit_parse_numbers(&body, numbers, count) ||
            tof_evalkit_fail_for_reply(kit, error));
}

gboolean tof_evalkit_ask(TofEvalkit *kit, const char *line, gint16 *numbers, gsize count,
                         GError **error)
{
    return tof_evalkit_exchange(kit, line, count * sizeof *numbers, error) &&
           tof_evalkit_get_numbers(kit, numbers, count, error);
}

static gboolean write_registers(TofEvalkit *kit, guint8 address, const guint8 *values, gsize count,
                                GError **error)
{
    g_autoptr(GString) line = g_string_new(NULL);
    gint16 written;

    g_string_printf(line, "w %02x", address);
    for (gsize i = 0; i < count; i++)
        g_string_append_printf(line, " %02x", values[i]);
    return tof_evalkit_ask(kit, line->str, &written, 1, error);
}

static gboolean read_registers(TofEvalkit *kit, guint8 address, guint8 *values, gsize count,
                               GError **error)
{
    g_autofree char *line = g_strdup_printf("r %02x %02zx", address, count);
    gint16 numbers[MAX_READ_BYTES];

    if (!tof_evalkit_ask(kit, line, numbers, count, error))
        return FALSE;
    for (gsize i = 0; i < count; i++)
        values[i] = (guint8)numbers[i];
    return TRUE;
}

static gboolean evalkit_transact(TofBridge *bridge, const TofI2cTransaction *transaction,
                                 GError **error)
{
    TofEvalkit *kit = (TofEvalkit *)bridge;
    const guint8 first = transaction->write[0], *values = transaction->write + 1;
    const gsize n_values = transaction->n_write - 1;

    for (gsize i = 0; i < n_values; i += MAX_WRITE_BYTES) {
        if (!write_registers(kit, first + i, values + i, MIN(n_values - i, MAX_WRITE_BYTES), error))
            return FALSE;
    }
    for (gsize i = 0; i < transaction->n_read; i += MAX_READ_BYTES) {
        if (!read_registers(kit, first + n_values + i, transaction->read + i,
                            MIN(transaction->n_read - i, MAX_READ_BYTES), error))
            return FALSE;
    }
    return TRUE;
}

static gboolean evalkit_read(TofBridge *bridge, gint64 deadline_ns, TofWireFrame *frame,
                             GError **error)
{
    TofEvalkit *kit = (TofEvalkit *)bridge;

    *frame = (TofWireFrame){0};
    if (!tof_evalkit_advance(kit, deadline_ns, error))
        return FALSE;
    if (!tof_evalkit_is_busy(kit))
        *frame = (TofWireFrame){kit->reply->data, kit->reply->len, 0, TOF_NO_TIME, tof_kit_now()};
    return TRUE;
}

/* Unplugging the kit takes its USB network away, and with it this computer's address there. A
 * command would then leave by some other network. */
static gboolean is_unplugged(const TofEvalkit *kit)
{
    const struct sockaddr_in local = {.sin_family = AF_INET, .sin_addr = kit->local.sin_addr};
    int fd = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    gboolean unplugged = fd >= 0 && bind(fd, (const struct sockaddr *)&local, sizeof local) < 0 &&
                         errno == EADDRNOTAVAIL;

    tof_kit_close(&fd);
    return unplugged;
}

static gboolean evalkit_check(TofBridge *bridge, GError **error)
{
    TofEvalkit *kit = (TofEvalkit *)bridge;

    if (is_unplugged(kit))
        return tof_kit_link_lose(&kit->link, "was unplugged", error);
    if (tof_evalkit_is_busy(kit) || tof_kit_now() < kit->stirred_ns + TOF_KIT_QUIET_NS)
        return tof_kit_link_check(&kit->link, error);
    return tof_evalkit_exchange(kit, "version", sizeof(gint16), error);
}

static void evalkit_free(TofBridge *bridge)
{
    TofEvalkit *kit = (TofEvalkit *)bridge;

    tof_kit_close(&kit->fd);
    tof_kit_link_clear(&kit->link);
    g_byte_array_unref(kit->reply);
    g_free(kit->line);
    g_free(kit);
}

TofEvalkit *tof_evalkit_new(const TofKitFirmware *firmware, const TofKitAddress *address,
                            const struct sockaddr_in *peer)
{
    static const TofBridgeOps ops = {
        .transact = evalkit_transact,
        .start = tof_kit_link_start,
        .stop = tof_kit_link_stop,
        .read = evalkit_read,
        .now = tof_system_now,
        .sleep_until = tof_system_sleep_until,
        .check = evalkit_check,
        .free = evalkit_free,
    };
    TofEvalkit *kit = g_new(TofEvalkit, 1);

    *kit = (TofEvalkit){.peer = *peer, .fd = -1, .reply = g_byte_array_new()};
    tof_kit_link_init(&kit->link, &ops, firmware, address);
    return kit;
}
