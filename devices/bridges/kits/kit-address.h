/* What follows "evalkit:" or "tofcam:" in a source's name: a place, and options after commas. */
#pragma once

#include <netinet/in.h>

#include "epc660/epc660-kit-image.h"

/* The caller fills in its kit's defaults first. */
typedef struct {
    char *place; /* "HOST[:PORT]" or a path */
    TofKitOptics optics;
    gboolean tcp_images;
    guint16 image_port;
} TofKitAddress;

/* `keys` are the options that this kit takes, ending in NULL. Pure. */
gboolean tof_kit_address_parse(TofKitAddress *address, const char *text, const char *const *keys,
                               GError **error);
void tof_kit_address_clear(TofKitAddress *address);

/* Both kits speak IPv4 alone. Looking a name up takes a few seconds at most. */
gboolean tof_kit_resolve(const char *place, struct sockaddr_in *peer, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TofKitAddress, tof_kit_address_clear)
