/* The ESPROS TOFcam-660: which of its firmware's commands carry which setting. */
#include "bridges/connection.h"
#include "epc660/epc660-chip.h"
#include "epc660/epc660-clocks.h"
#include "epc660/epc660-geometry.h"
#include "errors.h"
#include "tofcam-link.h"

#define IMAGE_PORT 45454

/* The first firmware with each. */
#define REPORTS_TIMES 3036
#define CHOOSES_TRANSPORT 3043
#define ROLLS 3048

/* The camera counts from the active field's corner, and the chip from further out, as here. */
#define LAST_TOP_ROW 125

/* ESPROS's own software writes this while it changes the binning. */
#define BINNING_REGISTER 0x88
#define BINNING_VALUE 0x1F

#define ONE_TIME "the kit's raw images have one integration time"
#define NO_ABS "the parameters of the kit's command for it are not published"

static const TofKitRules rules = {
    .commanded = (const char *const[]){"grayscale_light", "dll_coarse_steps", NULL},
    .lacks =
        (const TofKitLack[]){
            {"integration_time_2", ONE_TIME},
            {"integration_time_3", ONE_TIME},
            {"ambient_time", "the kit sends no grayscale with its raw images"},
            {"row_reduction", "the kit skips rows only by binning; set binning"},
            {"roi_bottom_right_y", "the kit's region always reaches the middle of the field"},
            {"temperature_interval", "the kit sends its temperature with every image"},
            {"frame1_abs", NO_ABS},
            {"frame2_abs", NO_ABS},
            {"frame3_abs", NO_ABS},
            {"frame4_abs", NO_ABS},
            {NULL},
        },
    .max_gray_us = TOF_KIT_MAX_TIME_US,
};

static TofTofcam *get_kit(const TofCamera *camera)
{
    return (TofTofcam *)camera->bridge;
}

static gboolean command(TofCamera *camera, TofTofcamCommand what, GError **error)
{
    g_autofree char *text = tof_tofcam_describe(&what);

    if (!tof_tofcam_ask(get_kit(camera), what, error))
        return FALSE;
    tof_kit_announce(camera, text);
    return TRUE;
}

#define COMMAND(id, ...) command(camera, (TofTofcamCommand){TOF_TOFCAM_##id, {__VA_ARGS__}}, error)

/* The light is on only during an image, so there is nothing to turn on. */
static gboolean tofcam_set_light(TofCamera *camera, gboolean on, GError **error)
{
    return on || COMMAND(STOP_STREAM, 0);
}

/* An evaluation kit listens on the same port, and hangs up on this. */
static gboolean read_version(TofCamera *camera, GError **error)
{
    TofTofcam *kit = get_kit(camera);
    const char *place = kit->link.place;
    g_autoptr(GError) cause = NULL;

    if (tof_tofcam_ask(kit, (TofTofcamCommand){TOF_TOFCAM_GET_FIRMWARE}, &cause)) {
        kit->version = kit->answer[0] * 1000u + kit->answer[1];
        tof_facts_add(camera->identity, "kit", "TOFcam-660");
        tof_facts_add(camera->identity, "firmware", "%u.%u", kit->answer[0], kit->answer[1]);
        return TRUE;
    }

    const TofError code = kit->heard ? TOF_ERROR_DEVICE : TOF_ERROR_GONE;

    if (!kit->link.gone)
        return tof_fail(error, TOF_ERROR_DEVICE, "%s", cause->message);
    if (kit->transport == TOF_TOFCAM_SERIAL)
        return tof_fail(error, code,
                        "%s does not answer as a TOFcam-660; check that it is the kit's port, and "
                        "that the kit has its power supply",
                        place);
    return tof_fail(error, code,
                    "%s does not answer as a TOFcam-660; close any other program that uses it, "
                    "and if it is an evaluation kit, use evalkit:%s",
                    place, place);
}

static gboolean route_images(TofCamera *camera, GError **error)
{
    TofTofcam *kit = get_kit(camera);
    const guint8 *host = (const guint8 *)&kit->local.sin_addr;
    const gboolean tcp = kit->transport == TOF_TOFCAM_TCP;

    if (kit->transport == TOF_TOFCAM_SERIAL)
        return TRUE;
    if (tcp && kit->version < CHOOSES_TRANSPORT)
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "images=tcp needs firmware 3.43 or later, and the kit has %s",
                        tof_facts_get(camera->identity, "firmware"));
    return (kit->version < CHOOSES_TRANSPORT || COMMAND(SET_TRANSPORT, tcp)) &&
           tof_tofcam_open_images(kit, error) &&
           (tcp || COMMAND(SET_HOST, host[0], host[1], host[2], host[3]));
}

/* Whether a firmware lets the EEPROM be read is not confirmed. If it does not, the chip is taken
 * for an epc660, and its ids are asked for. */
static gboolean eeprom_is_hidden(guint32 part_type)
{
    return part_type == 0x00 || part_type == 0xFF;
}

static gboolean tofcam_greet(TofCamera *camera, GError **error)
{
    guint32 part_type;

    tof_kit_put_system_clock(&camera->configuration, TOF_EPC660_PLL_MHZ);
    return read_version(camera, error) && COMMAND(STOP_STREAM, 0) &&
           tof_epc660_read(camera, PART_TYPE, 1, &part_type, error) &&
           (eeprom_is_hidden(part_type) || tof_epc660_check_part_type(part_type, error)) &&
           route_images(camera, error) && COMMAND(SET_HDR, 0) &&
           (get_kit(camera)->version < ROLLS || COMMAND(SET_ROLLING, 0)) &&
           COMMAND(SET_COMPENSATION, 0, 0, 0, 0);
}

static void tofcam_part(TofCamera *camera)
{
    TofTofcam *kit = get_kit(camera);

    if (kit->transport == TOF_TOFCAM_TCP && kit->version >= CHOOSES_TRANSPORT)
        tof_tofcam_ask(kit, (TofTofcamCommand){TOF_TOFCAM_SET_TRANSPORT}, NULL);
}

static gboolean tofcam_adopt(TofCamera *camera, GError **error)
{
    TofConfiguration *configuration = &camera->configuration;
    const TofTofcam *kit = get_kit(camera);

    PUT("grayscale_light", LIGHT_OFF);
    PUT("roi_bottom_right_y", LAST_TOP_ROW);
    if (eeprom_is_hidden(configuration->registers[PART_TYPE])) {
        if (!COMMAND(GET_CHIP_IDS, 0))
            return FALSE;
        PUT("wafer_id", kit->answer[0]);
        PUT("chip_id", kit->answer[1]);
    }
    if (kit->version >= REPORTS_TIMES) {
        if (!COMMAND(GET_TIMES, 0))
            return FALSE;
        PUT("integration_time", kit->answer[0]);
    }
    return TRUE;
}

static guint16 get_count(const TofConfiguration *configuration, const char *name)
{
    return (guint16)GET(name);
}

static gboolean send_roi(TofCamera *camera, const TofConfiguration *configuration, GError **error)
{
    const guint16 top = get_count(configuration, "roi_top_left_y") - FIRST_ROW;
    const guint16 beyond = get_kit(camera)->roi_is_open;

    return COMMAND(SET_ROI, get_count(configuration, "roi_top_left_x") - FIRST_COLUMN, top,
                   get_count(configuration, "roi_bottom_right_x") - FIRST_COLUMN + beyond,
                   TOF_EPC660_HEIGHT - 1 - top + beyond);
}

/* ESPROS's own programs disagree on whether a region includes its second corner. A refusal, or an
 * image of the wrong size, shows that this firmware means the other. */
static gboolean tell_roi(TofCamera *camera, const TofConfiguration *configuration, GError **error)
{
    TofTofcam *kit = get_kit(camera);
    g_autoptr(GError) cause = NULL;

    kit->roi_is_settled = FALSE;
    if (send_roi(camera, configuration, &cause))
        return TRUE;
    if (!g_error_matches(cause, TOF_ERROR, TOF_ERROR_NACK)) {
        g_propagate_error(error, g_steal_pointer(&cause));
        return FALSE;
    }
    kit->roi_is_open = !kit->roi_is_open;
    return send_roi(camera, configuration, error);
}

/* The camera numbers the two directions the other way round from the chip. */
static gboolean tell_binning(TofCamera *camera, guint binning, GError **error)
{
    guint32 held;

    if (!tof_epc660_read(camera, BINNING_REGISTER, 1, &held, error) ||
        !tof_epc660_write(camera, BINNING_REGISTER, 1, &(guint32){BINNING_VALUE}, error))
        return FALSE;

    gboolean told = COMMAND(SET_BINNING, (binning & TOF_EPC660_BINS_ROWS ? 1 : 0) |
                                             (binning & TOF_EPC660_BINS_COLUMNS ? 2 : 0));

    return tof_epc660_write(camera, BINNING_REGISTER, 1, &held, told ? error : NULL) && told;
}

static gboolean tofcam_tell(TofCamera *camera, const TofConfiguration *from,
                            const TofConfiguration *to, GError **error)
{
    static const guint8 codes_by_halvings[] = {1, 0, 2, 3, 4, 5};
    const guint16 us = get_count(to, "integration_time");

    return (!tof_kit_differs(from, to, "modulation_frequency") ||
            COMMAND(SET_MODULATION, codes_by_halvings[tof_kit_count_halvings(to)], 0, 0)) &&
           (!tof_kit_differs(from, to, "binning") ||
            tell_binning(camera, get_count(to, "binning"), error)) &&
           (!tof_kit_differs(from, to, "roi_top_left_x", "roi_bottom_right_x", "roi_top_left_y") ||
            tell_roi(camera, to, error)) &&
           (!tof_kit_differs(from, to, "integration_time", "modulation_frequency") ||
            COMMAND(SET_TIMES, us, 0, 0, us)) &&
           (!tof_kit_differs(from, to, "grayscale_light") ||
            COMMAND(SET_GRAY_LIGHT, get_count(to, "grayscale_light") != LIGHT_OFF)) &&
           (!tof_kit_differs(from, to, "dll_coarse_steps", "modulation_frequency") ||
            COMMAND(SET_DLL_STEP, get_count(to, "dll_coarse_steps")));
}

static gboolean is_gray(const TofCamera *camera)
{
    return tof_epc660_get_mode(&camera->configuration)->grayscale;
}

static gboolean tofcam_request(TofCamera *camera, GError **error)
{
    return tof_tofcam_request(get_kit(camera),
                              is_gray(camera) ? TOF_TOFCAM_GET_GRAY : TOF_TOFCAM_GET_DCS, error);
}

static void keep_temperature(TofCamera *camera, double celsius)
{
    camera->temperatures = (TofTemperatures){1, {{"chip", celsius}}};
    tof_epc660_warn_of_heat(camera, celsius);
}

static gboolean tofcam_unwrap(TofCamera *camera, const TofWireFrame *wire, TofKitPlanes *planes,
                              GError **error)
{
    TofConfiguration *configuration = &camera->configuration;
    const TofEpc660Layout layout = tof_epc660_get_layout(configuration);
    TofTofcam *kit = get_kit(camera);
    TofTofcamImage image;

    if (!tof_tofcam_parse_image(wire->bytes, wire->size, &image) ||
        (image.type == TOF_TOFCAM_IMAGE_GRAY) != is_gray(camera))
        return TRUE;

    const gboolean fits =
        image.width == layout.width && image.height == tof_epc660_count_lines(&layout);

    planes->was_probe = !fits && !kit->roi_is_settled;
    kit->roi_is_settled = TRUE;
    if (planes->was_probe) {
        kit->roi_is_open = !kit->roi_is_open;
        return send_roi(camera, configuration, error);
    }
    if (!fits)
        return TRUE;

    /* The firmware may have shortened it. */
    if (!is_gray(camera) && image.time_us > 0 && image.time_us != GET("integration_time")) {
        PUT("integration_time", image.time_us);
        tof_camera_publish(camera);
    }
    keep_temperature(camera, image.celsius);
    *planes = (TofKitPlanes){image.pixels, image.pixel_bytes};
    return TRUE;
}

static gboolean tofcam_take_temperatures(TofCamera *camera, gint64 deadline_ns, gboolean *done,
                                         GError **error)
{
    TofTofcam *kit = get_kit(camera);

    *done = tof_tofcam_ask(kit, (TofTofcamCommand){TOF_TOFCAM_GET_TEMPERATURE}, error);
    if (*done)
        keep_temperature(camera, (gint16)kit->answer[0] / 100.0);
    return *done;
}

static gboolean tofcam_plan(TofConfiguration *configuration, const TofChanges *changes,
                            GError **error)
{
    if (!tof_kit_plan(configuration, changes, error))
        return FALSE;
    PUT("row_reduction", (get_count(configuration, "binning") & TOF_EPC660_BINS_ROWS) != 0);
    return TRUE;
}

static gboolean tofcam_check(const TofConfiguration *configuration, GError **error)
{
    const TofEpc660Mode *mode = tof_epc660_get_mode(configuration);
    const TofField *steps = tof_configuration_field(configuration, "dll_coarse_steps");

    if (mode->rolling || mode->dual_phase || mode->dual_time || mode->n_planes == 2)
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "that mode is unavailable: the kit sends raw images only as 4dcs or "
                        "grayscale");
    if (GET("grayscale_light") == LIGHT_DC)
        return tof_fail(
            error, TOF_ERROR_REFUSED,
            "grayscale_light=dc is unavailable: the kit only turns its light on or off");
    return tof_field_check_value(steps, GET(steps->name), error) &&
           tof_kit_check(&rules, configuration, error);
}

static gboolean tofcam_route(const TofConfiguration *from, const TofConfiguration *to,
                             GArray *writes, GError **error)
{
    return tof_kit_route(&rules, from, to, writes, error);
}

static gboolean tofcam_vet(TofConfiguration *simulated, const TofScriptLine *line, gboolean unsafe,
                           GError **error)
{
    return tof_kit_vet(&rules, simulated, line, unsafe, error);
}

static gpointer make_driver(gpointer unused)
{
    static TofDriver driver;

    driver = tof_kit_make_driver();
    driver.plan = tofcam_plan;
    driver.check = tofcam_check;
    driver.route = tofcam_route;
    driver.vet = tofcam_vet;
    return &driver;
}

gboolean tof_connect_tofcam(const char *address, TofConnection *connection, GError **error)
{
    static const char *const keys[] = {"lens", "rows", "images", "image_port", NULL};
    static const TofKitFirmware firmware = {
        .rules = &rules,
        .greet = tofcam_greet,
        .adopt = tofcam_adopt,
        .tell = tofcam_tell,
        .set_light = tofcam_set_light,
        .request = tofcam_request,
        .unwrap = tofcam_unwrap,
        .take_temperatures = tofcam_take_temperatures,
        .images_have_temperature = TRUE,
        .part = tofcam_part,
    };
    static GOnce once = G_ONCE_INIT;
    g_auto(TofKitAddress) parsed = {.optics.lens = TOF_KIT_LENS_WIDE, .image_port = IMAGE_PORT};
    TofTofcam *kit = tof_kit_address_parse(&parsed, address, keys, error)
                         ? tof_tofcam_new(&firmware, &parsed, error)
                         : NULL;

    if (!kit) {
        g_prefix_error(error, "tofcam: ");
        return FALSE;
    }
    *connection = (TofConnection){g_once(&once, make_driver, NULL), &kit->link.kit.bridge,
                                  g_strdup_printf("ESPROS TOFcam-660 at %s", kit->link.place)};
    return TRUE;
}
