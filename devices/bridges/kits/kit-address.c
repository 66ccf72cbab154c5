#include "kit-address.h"

#include <gio/gio.h>
#include <string.h>

#include "errors.h"
#include "suggest.h"

#define COMMAND_PORT 50660
#define LOOKUP_MS 3000

static gboolean parse_port(const char *text, guint16 *port, GError **error)
{
    guint64 number;

    if (!g_ascii_string_to_unsigned(text, 10, 1, G_MAXUINT16, &number, NULL))
        return tof_fail(error, TOF_ERROR_USAGE, "\"%s\" is no port; it takes 1 to 65535", text);
    *port = (guint16)number;
    return TRUE;
}

static gboolean parse_pair(const char *text, const char *no, const char *yes, gboolean *value,
                           GError **error)
{
    int index = tof_choose("value", text, (const char *const[]){no, yes, NULL}, error);

    *value = index == 1;
    return index >= 0;
}

static gboolean parse_lens(const char *text, TofKitLens *lens, GError **error)
{
    static const char *const names[] = {"narrow", "standard", "wide", "wide_wide", NULL};
    int index = tof_choose("lens", text, names, error);

    *lens = MAX(index, 0);
    return index >= 0;
}

static gboolean parse_value(TofKitAddress *address, const char *key, const char *text,
                            GError **error)
{
    if (g_str_equal(key, "lens"))
        return parse_lens(text, &address->optics.lens, error);
    if (g_str_equal(key, "rows"))
        return parse_pair(text, "top_first", "bottom_first", &address->optics.bottom_first, error);
    if (g_str_equal(key, "length_1_on_odd_rows"))
        return parse_pair(text, "off", "on", &address->optics.length_1_on_odd_rows, error);
    if (g_str_equal(key, "images"))
        return parse_pair(text, "udp", "tcp", &address->tcp_images, error);
    return parse_port(text, &address->image_port, error);
}

static gboolean parse_option(TofKitAddress *address, const char *option, const char *const *keys,
                             GError **error)
{
    g_auto(GStrv) parts = g_strsplit(*option ? option : "=", "=", 2);
    int index = tof_choose("option", g_strstrip(parts[0]), keys, error);

    if (index < 0)
        return FALSE;
    if (!parts[1])
        return tof_fail(error, TOF_ERROR_USAGE, "%s has no value; write KEY=VALUE", keys[index]);
    if (parse_value(address, keys[index], g_strstrip(parts[1]), error))
        return TRUE;
    g_prefix_error(error, "%s: ", keys[index]);
    return FALSE;
}

gboolean tof_kit_address_parse(TofKitAddress *address, const char *text, const char *const *keys,
                               GError **error)
{
    g_auto(GStrv) parts = g_strsplit(*text ? text : ",", ",", -1);

    address->place = g_strdup(g_strstrip(parts[0]));
    if (!*address->place || *address->place == ':')
        return tof_fail(error, TOF_ERROR_USAGE,
                        "no kit is named, and none is searched for; give its address after the "
                        "colon");
    for (char **option = parts + 1; *option; option++) {
        if (!parse_option(address, *option, keys, error))
            return FALSE;
    }
    return TRUE;
}

void tof_kit_address_clear(TofKitAddress *address)
{
    g_clear_pointer(&address->place, g_free);
}

static void keep_result(GObject *resolver, GAsyncResult *result, gpointer kept)
{
    *(GAsyncResult **)kept = g_object_ref(result);
}

static gboolean cancel(gpointer cancellable)
{
    g_cancellable_cancel(cancellable);
    return G_SOURCE_REMOVE;
}

/* The system's own look-up cannot be given a time-out. */
static GInetAddress *look_up(const char *host)
{
    g_autoptr(GMainContext) context = g_main_context_new();
    g_autoptr(GMainContextPusher) pusher = g_main_context_pusher_new(context);
    g_autoptr(GResolver) resolver = g_resolver_get_default();
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GSource) timer = g_timeout_source_new(LOOKUP_MS);
    g_autoptr(GAsyncResult) result = NULL;

    g_source_set_callback(timer, cancel, cancellable, NULL);
    g_source_attach(timer, context);
    g_resolver_lookup_by_name_with_flags_async(
        resolver, host, G_RESOLVER_NAME_LOOKUP_FLAGS_IPV4_ONLY, cancellable, keep_result, &result);
    while (!result)
        g_main_context_iteration(context, TRUE);
    g_source_destroy(timer);

    g_autolist(GInetAddress) found =
        g_resolver_lookup_by_name_with_flags_finish(resolver, result, NULL);

    return found ? g_object_ref(found->data) : NULL;
}

gboolean tof_kit_resolve(const char *place, struct sockaddr_in *peer, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(place, ":", -1);
    guint16 port = COMMAND_PORT;

    if (g_strv_length(parts) > 2 || !g_utf8_validate(place, -1, NULL))
        return tof_fail(error, TOF_ERROR_USAGE,
                        "a kit's address is HOST or HOST:PORT, and kits speak IPv4 alone");
    if (parts[1] && !parse_port(parts[1], &port, error))
        return FALSE;

    g_autoptr(GInetAddress) host = g_inet_address_new_from_string(parts[0]);

    if (!host)
        host = look_up(parts[0]);
    if (!host || g_inet_address_get_family(host) != G_SOCKET_FAMILY_IPV4)
        return tof_fail(error, TOF_ERROR_GONE,
                        "cannot find the host \"%s\"; give the kit's IPv4 address", parts[0]);
    *peer = (struct sockaddr_in){.sin_family = AF_INET, .sin_port = htons(port)};
    memcpy(&peer->sin_addr, g_inet_address_to_bytes(host), sizeof peer->sin_addr);
    return TRUE;
}
