/* The ESPROS kits. Their firmware runs the chip, so the probe asks for its version and, where that
 * needs no set-up, for one image as the kit stands. */
#include "bridges/kits/evalkit-link.h"
#include "bridges/kits/tofcam-link.h"
#include "bridges/probe/probing.h"
#include "epc660/epc660-chip.h"

/* Four planes of the chip's whole field. */
#define MAX_IMAGE_BYTES ((gsize)4 * 328 * 252 * 2)

/* A firmware may keep the EEPROM to itself. */
static gboolean identify_chip(TofProbing *probing, GError **error)
{
    guint8 type;

    if (!tof_probing_read_epc660_type(probing, TOF_EPC660_DEFAULT_ADDRESS, &type, error))
        return FALSE;

    const gboolean is_hidden = type == 0x00 || type == 0xFF;

    tof_probing_add_answer(probing, TOF_EPC660_DEFAULT_ADDRESS,
                           is_hidden || tof_epc660_check_part_type(type, NULL) ? "epc660" : NULL,
                           "part type 0x%02X%s", type, is_hidden ? ", which says nothing" : "");
    return tof_probe_pick_camera(probing->probe, "epc660", error) != NULL;
}

static gboolean take_image(TofProbing *probing, GError **error)
{
    probing->probe->ran = TRUE;
    return tof_probing_collect(probing, 1, 0, "the kit took the request, and sent no image", error);
}

gboolean tof_probing_examine_evalkit(TofProbing *probing, GError **error)
{
    TofEvalkit *kit = (TofEvalkit *)probing->bridge;
    TofProbe *probe = probing->probe;
    TofEvalkitBody body;
    int version;

    if (!tof_evalkit_exchange(kit, "version", sizeof(gint16), error))
        return FALSE;
    if (!tof_evalkit_parse_version(kit->reply->data, kit->reply->len, &kit->prefixed, &version))
        return tof_evalkit_fail_for_reply(kit, error);
    tof_facts_add(probe->device, "firmware", "%d.%d.%d", version / 10000, version / 100 % 100,
                  version % 100);
    if (!identify_chip(probing, error))
        return FALSE;
    if (!tof_probing_may_run(probing))
        return TRUE;
    if (!tof_evalkit_begin(kit, "getDCSSorted", MAX_IMAGE_BYTES, error) ||
        !take_image(probing, error))
        return FALSE;
    if (probing->frames->len > 0 && tof_evalkit_get_body(kit, &body, NULL))
        probe->picture = g_strdup_printf("%zu samples of DCS", body.size / 2);
    return TRUE;
}

gboolean tof_probing_examine_tofcam(TofProbing *probing, GError **error)
{
    TofTofcam *kit = (TofTofcam *)probing->bridge;
    TofProbe *probe = probing->probe;
    TofTofcamImage image;

    if (!tof_tofcam_ask(kit, (TofTofcamCommand){TOF_TOFCAM_GET_FIRMWARE}, error))
        return FALSE;
    tof_facts_add(probe->device, "firmware", "%u.%u", kit->answer[0], kit->answer[1]);
    if (!identify_chip(probing, error))
        return FALSE;
    if (kit->transport != TOF_TOFCAM_SERIAL) {
        tof_probe_note(probe, "over Ethernet an image needs a change to where the kit sends it; "
                              "\"tofscope-cli record --wire\" makes that, and keeps the bytes");
        return TRUE;
    }
    if (!tof_probing_may_run(probing))
        return TRUE;
    if (!tof_tofcam_request(kit, TOF_TOFCAM_GET_DCS, error) || !take_image(probing, error))
        return FALSE;
    if (tof_tofcam_parse_image(kit->whole_image->data, kit->whole_image->len, &image))
        probe->picture = g_strdup_printf("DCS of %ux%u, with the chip at %.0f °C", image.width,
                                         image.height, image.celsius);
    return TRUE;
}
