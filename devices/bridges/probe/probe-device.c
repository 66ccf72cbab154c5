/* The probe of a video device and the adapters beside it, from their descriptors to a draft. */
#include <string.h>

#include "bridges/assembly.h"
#include "bridges/attached.h"
#include "bridges/catalogue.h"
#include "bridges/paired-bridge.h"
#include "bridges/probe/probing.h"
#include "bridges/usb/uvc-descriptors.h"
#include "bridges/v4l2-video.h"

/* The one speed that suits all three cameras. */
#define SEARCH_BUS_HZ 100000

typedef struct {
    TofProbe *probe;
    const TofProbeOptions *options;
    TofDescription *known; /* or NULL */
    gboolean has_video;    /* else the probe was asked about an adapter */
    TofPart video;
    GArray *adapters; /* TofPart */
} Bench;

static void clear_bench(Bench *bench)
{
    g_clear_pointer(&bench->probe, tof_probe_free);
    g_clear_pointer(&bench->known, tof_description_free);
    tof_part_clear(&bench->video);
    g_array_unref(bench->adapters);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Bench, clear_bench)

/* What follows "usb:", or NULL. */
static const char *get_usb_id(const char *name)
{
    const gsize length = strlen(TOF_USB_PREFIX);

    return g_ascii_strncasecmp(name, TOF_USB_PREFIX, length) == 0 ? name + length : NULL;
}

gboolean tof_probe_takes(const char *name)
{
    return get_usb_id(name) || tof_catalogue_is_description(name) ||
           g_str_has_prefix(name, "/dev/");
}

static const char *get_expected(const Bench *bench)
{
    return bench->known ? bench->known->wiring->model : NULL;
}

/* Takes the part. */
static void add_adapter(Bench *bench, TofPart part)
{
    g_array_append_val(bench->adapters, part);
}

/* Those on USB that `name` fits, or all of them if it is NULL. */
static void add_usb_adapters(Bench *bench, const char *name)
{
    g_autoptr(GPtrArray) ignored = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) attached = tof_attached_list(ignored);
    g_autoptr(TofUsbInfo) named = name ? tof_usb_find(name, NULL) : NULL;

    for (guint i = 0; i < attached->len; i++) {
        const TofAttached *item = attached->pdata[i];

        if (item->kind == TOF_ATTACHED_ADAPTER && !item->part.device &&
            (!name || (named && tof_part_matches(&item->part, named))))
            add_adapter(bench, tof_part_copy(&item->part));
    }
}

static gboolean choose_adapters(Bench *bench, const char *name, GError **error)
{
    if (!name && bench->known)
        add_adapter(bench, tof_part_copy(&bench->known->control));
    else if (!name || get_usb_id(name))
        add_usb_adapters(bench, name ? get_usb_id(name) : NULL);
    else if (g_path_is_absolute(name))
        add_adapter(bench, (TofPart){TOF_PART_I2C_DEV, .device = g_strdup(name)});
    else if (g_ascii_strcasecmp(name, "u300") == 0 && bench->video.n_ids > 0)
        add_adapter(bench, tof_part_make(TOF_PART_U300));
    return !name || bench->adapters->len > 0 ||
           tof_fail(error, TOF_ERROR_USAGE,
                    "\"%s\" is no adapter here; give one that \"tofscope-cli list\" shows, or u300 "
                    "for a USB video device",
                    name);
}

static void add_usb_formats(TofProbe *probe, const TofUsbInfo *info)
{
    g_autoptr(GArray) interfaces = tof_usb_list_interfaces(info, NULL);
    g_autoptr(TofUvcLayout) layout = interfaces ? tof_uvc_parse(interfaces, NULL) : NULL;

    for (guint i = 0; layout && i < layout->frames->len; i++)
        g_array_append_val(probe->formats, g_array_index(layout->frames, TofUvcFrame, i).format);
}

/* All of this is known without permission to open the device. */
static void describe_usb(TofProbe *probe, const TofUsbInfo *info)
{
    const char *const strings[][2] = {
        {"manufacturer", info->manufacturer}, {"product", info->product}, {"serial", info->serial}};

    tof_facts_add(probe->device, "id", "%04x:%04x", info->vendor_id, info->product_id);
    for (gsize i = 0; i < G_N_ELEMENTS(strings); i++) {
        if (*strings[i][1])
            tof_facts_add(probe->device, strings[i][0], "%s", strings[i][1]);
    }
    probe->descriptors = tof_usb_describe(info);
    add_usb_formats(probe, info);
}

static gboolean describe_video(Bench *bench, GError **error)
{
    TofProbe *probe = bench->probe;

    if (bench->video.type == TOF_PART_UVC) {
        g_autoptr(TofUsbInfo) info = tof_assembly_find_usb(&bench->video, error);

        if (info)
            describe_usb(probe, info);
        return info != NULL;
    }

    g_autoptr(TofVideoPath) path = tof_v4l2_video_open(bench->video.device, probe->device, error);

    if (path)
        g_array_append_vals(probe->formats, path->formats->data, path->formats->len);
    return path != NULL;
}

static gboolean survey_usb(Bench *bench, const char *id, GError **error)
{
    g_autoptr(TofUsbInfo) info = tof_usb_find(id, error);

    if (!info)
        return FALSE;
    describe_usb(bench->probe, info);
    add_usb_adapters(bench, id);
    if (bench->adapters->len > 0)
        return TRUE;
    bench->has_video = TRUE;
    bench->known = tof_catalogue_claim(info, bench->probe->notes);
    bench->video = tof_part_from_usb(TOF_PART_UVC, info);
    return choose_adapters(bench, bench->options->adapter, error);
}

/* Finds out what the name stands for, and describes it. */
static gboolean survey(Bench *bench, const char *name, GError **error)
{
    if (get_usb_id(name))
        return survey_usb(bench, get_usb_id(name), error);
    if (g_str_has_prefix(name, "/dev/i2c-"))
        return choose_adapters(bench, name, error);
    if (tof_catalogue_is_description(name) && !(bench->known = tof_catalogue_open(name, error)))
        return FALSE;
    bench->has_video = TRUE;
    bench->video = bench->known ? tof_part_copy(&bench->known->video)
                                : (TofPart){TOF_PART_V4L2, .device = g_strdup(name)};
    return choose_adapters(bench, bench->options->adapter, error) && describe_video(bench, error);
}

static char *name_adapter(const TofPart *adapter)
{
    return adapter->type == TOF_PART_U300 ? g_strdup(tof_part_kinds[adapter->type].name)
                                          : tof_part_name(adapter);
}

/* Keeps what a description of the same camera said, as far as it suits this adapter. */
static TofDescription *begin_draft(const Bench *bench, const char *model, const TofPart *adapter)
{
    TofDescription *draft =
        tof_description_new(tof_wiring_find(model, NULL), &bench->video, adapter);
    const TofDescription *known = bench->known;

    if (!known || known->wiring != draft->wiring)
        return draft;
    if (known->control.type == adapter->type) {
        draft->title = g_strdup(known->title);
        draft->bus_hz = known->bus_hz;
    }
    if (adapter->type != TOF_PART_U300)
        draft->frame = known->frame;
    tof_description_take_switches(draft, known->switches);
    return draft;
}

static TofBridge *open_bus(const Bench *bench, const TofPart *adapter, GError **error)
{
    if (adapter->type == TOF_PART_U300) {
        g_autoptr(TofDescription) u300 = begin_draft(bench, "s110d", adapter);

        return tof_assembly_open(u300, error);
    }

    const guint given_hz = bench->known ? bench->known->bus_hz : 0;
    const guint bus_hz = CLAMP(given_hz ? given_hz : SEARCH_BUS_HZ,
                               tof_part_kinds[adapter->type].min_bus_hz, SEARCH_BUS_HZ);
    TofControlPath *control = tof_assembly_open_control(adapter, bus_hz, error);
    TofBridge *bridge =
        control ? tof_paired_bridge_new(NULL, control, NULL, &(TofFrameChoice){0}) : NULL;

    if (bridge && bench->known) {
        tof_settings_unref(bridge->switches);
        bridge->switches = tof_settings_ref(bench->known->switches);
    }
    return bridge;
}

static gboolean ask_adapter(Bench *bench, const TofPart *adapter, GError **error)
{
    const gboolean only_s110d = adapter->type == TOF_PART_U300;
    TofBridge *bridge = open_bus(bench, adapter, error);

    if (!bridge)
        return FALSE;

    g_autofree char *name = name_adapter(adapter);
    g_auto(TofProbing) probing = tof_probing_begin(bench->probe, bench->options, bridge, name);

    return tof_probing_ask(&probing, only_s110d ? "s110d" : get_expected(bench), only_s110d, error);
}

/* Returns the adapter on which a camera answers. One that fails does not hide the others. */
static const TofPart *find_camera(Bench *bench, GError **error)
{
    const TofPart *adapters = (const TofPart *)bench->adapters->data;
    g_autoptr(GPtrArray) switches = /* that each adapter's answers settled */
        g_ptr_array_new_with_free_func((GDestroyNotify)tof_settings_unref);

    for (guint i = 0; i < bench->adapters->len; i++) {
        g_autoptr(GError) failure = NULL;

        if (!ask_adapter(bench, &adapters[i], bench->adapters->len == 1 ? error : &failure)) {
            if (!failure)
                return NULL;
            tof_probe_note(bench->probe, "%s", failure->message);
        }
        g_ptr_array_add(switches, bench->probe->switches);
        bench->probe->switches = tof_settings_new();
    }

    const TofProbeAnswer *camera = tof_probe_pick_camera(bench->probe, get_expected(bench), error);

    for (guint i = 0; camera && i < bench->adapters->len; i++) {
        g_autofree char *name = name_adapter(&adapters[i]);

        if (g_str_equal(name, camera->adapter)) {
            tof_settings_unref(bench->probe->switches);
            bench->probe->switches = g_ptr_array_steal_index(switches, i);
            return &adapters[i];
        }
    }
    return NULL;
}

static gboolean is_u300(const Bench *bench)
{
    return (bench->known && bench->known->control.type == TOF_PART_U300) ||
           (bench->adapters->len > 0 &&
            g_array_index(bench->adapters, TofPart, 0).type == TOF_PART_U300);
}

/* A board may run its camera by itself, so the video is worth a look even without the bus. */
static void eavesdrop(Bench *bench)
{
    g_autoptr(GError) failure = NULL;
    TofVideoPath *video = tof_assembly_open_video(&bench->video, &failure);

    if (video) {
        TofBridge *bridge = tof_paired_bridge_new(video, NULL, tof_wiring_find("gc1za", NULL),
                                                  &(TofFrameChoice){0});
        g_auto(TofProbing) probing = tof_probing_begin(bench->probe, bench->options, bridge, NULL);

        tof_probing_examine(&probing, &failure);
    }
    if (failure && !g_str_equal(failure->message, bench->probe->failure->message))
        tof_probe_note(bench->probe, "%s", failure->message);
}

static gboolean examine(Bench *bench, TofDescription *draft, GError **error)
{
    TofDescription trial = *draft;

    trial.frame.padding = TOF_PADDING_UNKNOWN;

    TofBridge *bridge = tof_assembly_open(&trial, error);

    if (!bridge)
        return FALSE;

    g_auto(TofProbing) probing = tof_probing_begin(bench->probe, bench->options, bridge, NULL);
    gboolean done = tof_probing_examine(&probing, error);

    if (probing.padding != TOF_PADDING_UNKNOWN)
        draft->frame.padding = probing.padding;
    return done;
}

static void investigate(Bench *bench)
{
    TofProbe *probe = bench->probe;
    const TofPart *adapter = find_camera(bench, &probe->failure);

    if (!bench->has_video) {
        tof_probe_note(probe, "this is an adapter; for a draft, probe the video device");
    } else if (adapter) {
        probe->draft = begin_draft(bench, probe->model, adapter);
        examine(bench, probe->draft, &probe->failure);
        tof_description_take_switches(probe->draft, probe->switches);
    } else if (!is_u300(bench)) {
        /* A U300 is thought to set the module's mode by the frame that is chosen. */
        eavesdrop(bench);
    }
}

TofProbe *tof_probe_device(const char *name, const TofProbeOptions *options, GError **error)
{
    g_auto(Bench) bench = {tof_probe_new(), options,
                           .adapters = g_array_new(FALSE, FALSE, sizeof(TofPart))};

    g_array_set_clear_func(bench.adapters, (GDestroyNotify)tof_part_clear);
    if (!survey(&bench, name, error))
        return NULL;
    investigate(&bench);
    return g_steal_pointer(&bench.probe);
}
