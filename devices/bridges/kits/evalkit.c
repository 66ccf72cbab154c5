/* The ESPROS evaluation kit (DME660): which of its server's commands carry which setting. */
#include <string.h>

#include "bridges/connection.h"
#include "epc660/epc660-chip.h"
#include "epc660/epc660-geometry.h"
#include "errors.h"
#include "evalkit-link.h"

#define MAX_FREQUENCIES 8
#define N_TEMPERATURES 6
#define FIRST_DLL_REGISTER 0x71
#define N_DLL_REGISTERS 3
#define ABS_ON 3

/* The least that setROI takes, after any reduction. */
#define MIN_WIDTH 6
#define MIN_HALF_LINES 2

static const char *const abs_names[] = {"frame1_abs", "frame2_abs", "frame3_abs", "frame4_abs"};

static const TofKitRules rules = {
    .commanded = (const char *const[]){"integration_time_2", "ambient_time", "row_reduction",
                                       "roi_bottom_right_y", "frame1_abs", "frame2_abs",
                                       "frame3_abs", "frame4_abs", NULL},
    .lacks = (const TofKitLack[]){{"grayscale_light", "the kit takes grayscale without its light"},
                                  {NULL}},
    .max_gray_us = 100000,
};

static TofEvalkit *get_kit(const TofCamera *camera)
{
    return (TofEvalkit *)camera->bridge;
}

G_GNUC_PRINTF(3, 4)
static gboolean command(TofCamera *camera, GError **error, const char *format, ...)
{
    va_list arguments;
    gint16 status;

    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    if (!tof_evalkit_ask(get_kit(camera), line, &status, 1, error))
        return FALSE;
    tof_kit_announce(camera, line);
    return TRUE;
}

static gboolean evalkit_set_light(TofCamera *camera, gboolean on, GError **error)
{
    return command(camera, error, "enableIllumination %d", on);
}

/* A TOFcam listens on the same port, and may answer this with anything or nothing. */
static gboolean read_version(TofCamera *camera, GError **error)
{
    TofEvalkit *kit = get_kit(camera);
    g_autoptr(GError) cause = NULL;
    int version;

    if (tof_evalkit_exchange(kit, "version", sizeof(gint16), &cause) &&
        tof_evalkit_parse_version(kit->reply->data, kit->reply->len, &kit->prefixed, &version)) {
        tof_facts_add(camera->identity, "kit", "evaluation kit");
        tof_facts_add(camera->identity, "firmware", "%d.%d.%d", version / 10000,
                      version / 100 % 100, version % 100);
        return TRUE;
    }
    if (cause && !kit->sent)
        return tof_kit_link_check(&kit->link, error);
    return tof_fail(error, kit->reply->len > 0 ? TOF_ERROR_DEVICE : TOF_ERROR_GONE,
                    "%s does not answer as an evaluation kit; close any other program that uses "
                    "it, and if it is a TOFcam-660, use tofcam:%s",
                    kit->link.place, kit->link.place);
}

static gboolean read_clock(TofCamera *camera, GError **error)
{
    TofEvalkit *kit = get_kit(camera);
    TofEvalkitBody body;
    guint mhz;

    if (!tof_evalkit_exchange(kit, "getModulationFrequencies", MAX_FREQUENCIES * sizeof(gint32),
                              error) ||
        !tof_evalkit_get_body(kit, &body, error))
        return FALSE;
    if (!tof_evalkit_parse_clock(&body, &mhz))
        return tof_evalkit_fail_for_reply(kit, error);
    tof_kit_put_system_clock(&camera->configuration, mhz);
    return TRUE;
}

/* Of the server's corrections, only those for grayscale reach raw planes. */
static gboolean evalkit_greet(TofCamera *camera, GError **error)
{
    guint32 part_type;

    return read_version(camera, error) && command(camera, error, "stopVideo") &&
           tof_epc660_read(camera, PART_TYPE, 1, &part_type, error) &&
           tof_epc660_check_part_type(part_type, error) &&
           evalkit_set_light(camera, FALSE, error) && read_clock(camera, error) &&
           command(camera, error, "selectMode 0") && command(camera, error, "enableSaturation 1") &&
           command(camera, error, "enableAdcOverflow 1") &&
           command(camera, error, "correctGrayscaleGain 0") &&
           command(camera, error, "correctGrayscaleOffset 0");
}

static void put_abs(TofConfiguration *configuration, double value)
{
    for (gsize i = 0; i < G_N_ELEMENTS(abs_names); i++)
        PUT(abs_names[i], value);
}

/* The server makes grayscale from one DCS frame, and changes the first frame's ABS for it. */
static gboolean evalkit_adopt(TofCamera *camera, GError **error)
{
    TofConfiguration *configuration = &camera->configuration;

    if (!IS_ON("dcs_readouts") && !IS_ON("dual_modes"))
        configuration->registers[MODULATION_SELECT] = SELECT_GRAYSCALE;
    tof_epc660_derive_mode(configuration);
    put_abs(configuration, IS_ON("frame2_abs") ? ABS_ON : 0);
    return TRUE;
}

/* Turning either dual mode off clears a bit that the other needs. loadConfig comes last because it
 * sets the number of planes, and it also turns the light on. */
static gboolean tell_mode(TofCamera *camera, const TofEpc660Mode *mode, GError **error)
{
    return command(camera, error, "enableHDR 0") &&
           command(camera, error, "enableDualMGX %d", mode->dual_phase) &&
           (!mode->dual_time || command(camera, error, "enableHDR 1")) &&
           command(camera, error, "enablePiDelay %d", mode->n_planes != 2) &&
           command(camera, error, "loadConfig %d", !mode->grayscale) &&
           evalkit_set_light(camera, FALSE, error);
}

/* The server judges a region by the reductions in force, and vertical binning changes those. */
static gboolean tell_region(TofCamera *camera, const TofConfiguration *configuration,
                            GError **error)
{
    const guint binning = (guint)GET("binning");

    return command(camera, error, "enableHorizontalBinning 0") &&
           command(camera, error, "enableVerticalBinning 0") &&
           command(camera, error, "setROI %.0f %.0f %.0f %.0f", GET("roi_top_left_x"),
                   GET("roi_bottom_right_x"), GET("roi_top_left_y"), GET("roi_bottom_right_y")) &&
           (!(binning & TOF_EPC660_BINS_COLUMNS) ||
            command(camera, error, "enableHorizontalBinning 1")) &&
           (!(binning & TOF_EPC660_BINS_ROWS) ||
            command(camera, error, "enableVerticalBinning 1")) &&
           command(camera, error, "setRowReduction %.0f", GET("row_reduction"));
}

/* The server clears the DLL's steps with each new frequency. */
static gboolean tell_frequency(TofCamera *camera, const TofConfiguration *configuration,
                               GError **error)
{
    static const guint32 cleared[N_DLL_REGISTERS];
    const guint32 *steps = &camera->configuration.registers[FIRST_DLL_REGISTER];

    return command(camera, error, "setModulationFrequency %u",
                   tof_kit_count_halvings(configuration)) &&
           (memcmp(steps, cleared, sizeof cleared) == 0 ||
            tof_epc660_write(camera, FIRST_DLL_REGISTER, N_DLL_REGISTERS, steps, error));
}

static gboolean tell_times(TofCamera *camera, const TofConfiguration *configuration, GError **error)
{
    const TofEpc660Mode *mode = tof_epc660_get_mode(configuration);

    if (mode->grayscale)
        return command(camera, error, "setIntegrationTime2D %.0f", GET("integration_time"));
    return command(camera, error, "setIntegrationTime3D %.0f", GET("integration_time")) &&
           (!mode->dual_time ||
            command(camera, error, "setIntegrationTime3DHDR %.0f", GET("integration_time_2"))) &&
           (!IS_ON("ambient_time") ||
            command(camera, error, "setIntegrationTime2D %.0f", GET("ambient_time")));
}

static gboolean evalkit_tell(TofCamera *camera, const TofConfiguration *from,
                             const TofConfiguration *to, GError **error)
{
    const gboolean has_abs = tof_configuration_get_named(to, "frame1_abs") != 0;

    return (!tof_kit_differs(from, to, "frame1_abs") ||
            command(camera, error, "setABS %d", has_abs)) &&
           (!tof_kit_differs(from, to, "binning", "row_reduction", "roi_top_left_x",
                             "roi_bottom_right_x", "roi_top_left_y", "roi_bottom_right_y") ||
            tell_region(camera, to, error)) &&
           (!tof_kit_differs(from, to, "mode", "frame1_abs") ||
            tell_mode(camera, tof_epc660_get_mode(to), error)) &&
           (!tof_kit_differs(from, to, "modulation_frequency") ||
            tell_frequency(camera, to, error)) &&
           (!tof_kit_differs(from, to, "mode", "integration_time", "integration_time_2",
                             "ambient_time") ||
            tell_times(camera, to, error));
}

static gboolean evalkit_request(TofCamera *camera, GError **error)
{
    const TofConfiguration *configuration = &camera->configuration;
    const TofEpc660Contents contents = tof_kit_list_contents(configuration);
    const char *line = contents.n_planes == 1 ? "getBWSorted"
                       : contents.has_ambient ? "getDCSTOFAndGrayscaleSorted"
                                              : "getDCSSorted";

    return tof_evalkit_begin(get_kit(camera), line, tof_kit_count_bytes(configuration), error);
}

static gboolean evalkit_unwrap(TofCamera *camera, const TofWireFrame *wire, TofKitPlanes *planes,
                               GError **error)
{
    TofEvalkit *kit = get_kit(camera);
    TofEvalkitBody body;

    if (!tof_evalkit_find_body(wire->bytes, wire->size, kit->prefixed, &body))
        return TRUE;
    *planes = (TofKitPlanes){body.bytes, body.size};
    return !tof_evalkit_is_refusal(&body) || tof_evalkit_get_body(kit, &body, error);
}

static gboolean evalkit_take_temperatures(TofCamera *camera, gint64 deadline_ns, gboolean *done,
                                          GError **error)
{
    static const char *const led_names[] = {"led_top", "led_bottom"};
    TofEvalkit *kit = get_kit(camera);
    gint16 tenths[N_TEMPERATURES];
    double chip[TOF_EPC660_N_SENSORS];

    if ((!tof_evalkit_is_busy(kit) &&
         !tof_evalkit_begin(kit, "getTemperature", sizeof tenths, error)) ||
        !tof_evalkit_advance(kit, deadline_ns, error))
        return FALSE;
    *done = !tof_evalkit_is_busy(kit);
    if (!*done)
        return TRUE;
    if (!tof_evalkit_get_numbers(kit, tenths, N_TEMPERATURES, error))
        return FALSE;

    for (guint i = 0; i < TOF_EPC660_N_SENSORS; i++)
        chip[i] = tenths[i] / 10.0;
    tof_epc660_report_temperatures(camera, chip);
    for (gsize i = 0; i < G_N_ELEMENTS(led_names); i++) {
        TofTemperature *led = &camera->temperatures.readings[camera->temperatures.count++];

        g_strlcpy(led->name, led_names[i], sizeof led->name);
        led->celsius = tenths[TOF_EPC660_N_SENSORS + i] / 10.0;
    }
    return TRUE;
}

/* One command sets the ABS of all four frames. */
static gboolean evalkit_plan(TofConfiguration *configuration, const TofChanges *changes,
                             GError **error)
{
    for (gsize i = 0; i < G_N_ELEMENTS(abs_names); i++) {
        if (IS_SET(abs_names[i]))
            put_abs(configuration, GET(abs_names[i]));
    }
    return tof_kit_plan(configuration, changes, error);
}

static gboolean evalkit_check(const TofConfiguration *configuration, GError **error)
{
    const TofEpc660Mode *mode = tof_epc660_get_mode(configuration);
    const TofEpc660Layout layout = tof_epc660_get_layout(configuration);

    if (mode->rolling || (mode->grayscale && mode->dual_time))
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "that mode is unavailable: the kit's server has no rolling modes and no "
                        "grayscale_hdr");
    if (layout.paired && IS_ON("ambient_time"))
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "on this kit the dual phase and HDR modes take no ambient_time");
    if (!tof_kit_check(&rules, configuration, error))
        return FALSE;
    return (layout.width >= MIN_WIDTH && layout.half_lines >= MIN_HALF_LINES) ||
           tof_fail(error, TOF_ERROR_REFUSED,
                    "on this kit each half of the picture must have at least %dx%d pixels",
                    MIN_WIDTH, MIN_HALF_LINES);
}

static gboolean evalkit_route(const TofConfiguration *from, const TofConfiguration *to,
                              GArray *writes, GError **error)
{
    return tof_kit_route(&rules, from, to, writes, error);
}

static gboolean evalkit_vet(TofConfiguration *simulated, const TofScriptLine *line, gboolean unsafe,
                            GError **error)
{
    return tof_kit_vet(&rules, simulated, line, unsafe, error);
}

static gpointer make_driver(gpointer unused)
{
    static TofDriver driver;

    driver = tof_kit_make_driver();
    driver.plan = evalkit_plan;
    driver.check = evalkit_check;
    driver.route = evalkit_route;
    driver.vet = evalkit_vet;
    return &driver;
}

gboolean tof_connect_evalkit(const char *address, TofConnection *connection, GError **error)
{
    static const char *const keys[] = {"lens", "length_1_on_odd_rows", NULL};
    static const TofKitFirmware firmware = {
        .rules = &rules,
        .greet = evalkit_greet,
        .adopt = evalkit_adopt,
        .tell = evalkit_tell,
        .set_light = evalkit_set_light,
        .request = evalkit_request,
        .unwrap = evalkit_unwrap,
        .take_temperatures = evalkit_take_temperatures,
    };
    static GOnce once = G_ONCE_INIT;
    g_auto(TofKitAddress) parsed = {.optics.lens = TOF_KIT_LENS_STANDARD};
    struct sockaddr_in peer;

    if (!tof_kit_address_parse(&parsed, address, keys, error) ||
        !tof_kit_resolve(parsed.place, &peer, error)) {
        g_prefix_error(error, "evalkit: ");
        return FALSE;
    }

    TofKitLink *link = &tof_evalkit_new(&firmware, &parsed, &peer)->link;

    *connection = (TofConnection){g_once(&once, make_driver, NULL), &link->kit.bridge,
                                  g_strdup_printf("ESPROS evaluation kit at %s", link->place)};
    return TRUE;
}
