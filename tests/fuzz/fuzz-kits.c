/* What the ESPROS kits send. The first byte chooses the link, and the next the command. */
#include "bridges/kits/evalkit-protocol.h"
#include "bridges/kits/tofcam-datagrams.h"
#include "bridges/kits/tofcam-protocol.h"
#include "fuzz.h"

typedef TofTofcamFound (*Scan)(const guint8 *bytes, gsize size, TofTofcamPacket *packet);

static void read_evalkit(guint count, TofCursor input)
{
    g_autofree gint16 *numbers = g_new(gint16, count);
    gboolean prefixed = count % 2;
    TofEvalkitBody body;
    guint mhz;
    int version;

    if (tof_evalkit_find_body(input.next, input.left, prefixed, &body)) {
        tof_fuzz_touch(body.bytes, body.size);
        tof_evalkit_is_refusal(&body);
        tof_evalkit_parse_numbers(&body, numbers, count);
        g_assert_true(!tof_evalkit_parse_clock(&body, &mhz) || mhz > 0);
    }
    tof_evalkit_parse_version(input.next, input.left, &prefixed, &version);
}

static void read_image(const guint8 *bytes, gsize size)
{
    TofTofcamImage image;

    if (tof_tofcam_parse_image(bytes, size, &image))
        tof_fuzz_touch(image.pixels, image.pixel_bytes);
}

static void read_answer(const TofTofcamCommand *command, const TofTofcamPacket *packet)
{
    guint8 sent[TOF_TOFCAM_MAX_COMMAND_BYTES];
    guint16 values[TOF_TOFCAM_MAX_VALUES];
    GError *error = NULL;

    if (tof_tofcam_encode(command, FALSE, sent) > 0)
        tof_fuzz_check(tof_tofcam_parse_answer(command, packet->body, packet->size, values, &error),
                       &error);
}

static void read_stream(Scan scan, guint id, TofCursor input)
{
    for (;;) {
        TofTofcamPacket packet = {0};
        const TofTofcamFound found = scan(input.next, input.left, &packet);

        g_assert_cmpuint(packet.used, <=, input.left);
        if (found == TOF_TOFCAM_ANSWER)
            read_answer(&(TofTofcamCommand){id}, &packet);
        else if (found == TOF_TOFCAM_IMAGE)
            read_image(packet.body, packet.size);
        else
            break;
        g_assert_cmpuint(packet.used, >, 0);
        tof_take_bytes(&input, packet.used);
    }
    tof_tofcam_has_serial_end(input.next, input.left, MIN(id, input.left));
}

/* Each follows a byte with its length. */
static void read_datagrams(TofCursor input)
{
    g_auto(TofTofcamAssembly) assembly = {0};

    while (input.left > 0) {
        g_autoptr(GBytes) datagram = tof_fuzz_take(&input, tof_take_u8(&input));
        const gsize size = g_bytes_get_size(datagram);

        if (size == 0)
            tof_tofcam_assembly_abandon(&assembly);
        else if (tof_tofcam_assemble(&assembly, g_bytes_get_data(datagram, NULL), size) ==
                 TOF_TOFCAM_FINISHED)
            read_image(assembly.bytes, assembly.size);
    }
}

void tof_fuzz(TofCursor input)
{
    static const Scan scans[] = {tof_tofcam_scan_serial, tof_tofcam_scan_ethernet,
                                 tof_tofcam_scan_image};
    const guint link = tof_take_u8(&input) % 5, command = tof_take_u8(&input);

    if (input.failed)
        return;
    if (link < G_N_ELEMENTS(scans))
        read_stream(scans[link], command, input);
    else if (link == 3)
        read_datagrams(input);
    else
        read_evalkit(command, input);
}
