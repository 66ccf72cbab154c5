#include "bridges/attached.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "bridges/catalogue.h"

#define V4L2_CLASS "/sys/class/video4linux"
#define I2C_CLASS "/sys/class/i2c-dev"

typedef struct {
    GPtrArray *catalogue; /* TofDescription */
    GPtrArray *usb;       /* TofUsbInfo */
    GPtrArray *found;     /* TofAttached */
} Survey;

static void free_attached(gpointer data)
{
    TofAttached *attached = data;

    g_free(attached->name);
    g_free(attached->title);
    g_free(attached->missing);
    tof_part_clear(&attached->part);
    g_free(attached);
}

/* A node that is yet to be made is not a matter of permission. */
static gboolean may_open(const char *node)
{
    return access(node, R_OK | W_OK) == 0 || errno == ENOENT;
}

static gboolean may_open_usb(const TofUsbInfo *info)
{
    g_autofree char *node = g_strdup_printf("/dev/bus/usb/%03u/%03u", info->bus, info->address);

    return may_open(node);
}

/* Takes the part and the title. */
static TofAttached *add(Survey *survey, TofAttachedKind kind, TofPart part, char *title,
                        gboolean permitted)
{
    TofAttached *attached = g_new(TofAttached, 1);

    *attached = (TofAttached){kind, tof_part_name(&part), title, part, permitted};
    g_ptr_array_add(survey->found, attached);
    return attached;
}

static gboolean find_adapter(const Survey *survey, const TofPart *part, gboolean *permitted)
{
    if (part->device) {
        *permitted &= may_open(part->device);
        return g_file_test(part->device, G_FILE_TEST_EXISTS);
    }
    for (guint i = 0; i < survey->usb->len; i++) {
        if (tof_part_matches(part, survey->usb->pdata[i])) {
            *permitted &= may_open_usb(survey->usb->pdata[i]);
            return TRUE;
        }
    }
    return part->type == TOF_PART_U300;
}

static void add_camera(Survey *survey, const TofDescription *description, TofPart video,
                       gboolean permitted, gboolean by_file)
{
    TofAttached *camera =
        add(survey, TOF_ATTACHED_CAMERA, video, tof_description_get_title(description), permitted);

    camera->model = description->wiring->model;
    if (!find_adapter(survey, &description->control, &camera->permitted))
        camera->missing = g_strdup(tof_part_kinds[description->control.type].title);
    if (by_file) {
        g_free(camera->name);
        camera->name = g_strdup(description->path);
    }
}

/* Where several of the user's descriptions name a device, the others go by their files. */
static void add_usb_video(Survey *survey, const TofUsbInfo *info)
{
    const TofDescription *first = tof_catalogue_find(survey->catalogue, info);

    if (first)
        add_camera(survey, first, tof_part_from_usb(TOF_PART_UVC, info), may_open_usb(info), FALSE);
    else if (info->has_video)
        add(survey, TOF_ATTACHED_VIDEO, tof_part_from_usb(TOF_PART_UVC, info),
            g_strdup(*info->product ? info->product : tof_part_kinds[TOF_PART_UVC].title),
            may_open_usb(info));
    for (guint i = 0; i < survey->catalogue->len; i++) {
        const TofDescription *description = survey->catalogue->pdata[i];

        if (description->path && description != first &&
            tof_part_matches(&description->video, info))
            add_camera(survey, description, tof_part_from_usb(TOF_PART_UVC, info),
                       may_open_usb(info), TRUE);
    }
}

/* By its factory id, or by one that a description gives it. Else TOF_N_PART_TYPES. */
static TofPartType identify_adapter(const Survey *survey, const TofUsbInfo *info)
{
    for (TofPartType type = 0; type < TOF_N_PART_TYPES; type++) {
        const TofPart factory = tof_part_make(type);

        if (tof_part_matches(&factory, info))
            return type;
    }
    for (guint i = 0; i < survey->catalogue->len; i++) {
        const TofDescription *description = survey->catalogue->pdata[i];

        if (tof_part_matches(&description->control, info))
            return description->control.type;
    }
    return TOF_N_PART_TYPES;
}

static void add_usb(Survey *survey, const TofUsbInfo *info)
{
    const TofPartType type = identify_adapter(survey, info);

    add_usb_video(survey, info);
    if (type != TOF_N_PART_TYPES)
        add(survey, TOF_ATTACHED_ADAPTER, tof_part_from_usb(type, info),
            g_strdup(tof_part_kinds[type].title), may_open_usb(info));
}

static char *read_node_title(const char *class, const char *node, TofPartType type)
{
    g_autofree char *path = g_build_filename(class, node, "name", NULL);
    g_autofree char *text = NULL;

    return g_file_get_contents(path, &text, NULL, NULL) ? g_strstrip(g_utf8_make_valid(text, -1))
                                                        : g_strdup(tof_part_kinds[type].title);
}

/* A description may name a node by one of udev's links to it. */
static gboolean is_described(const Survey *survey, const char *device)
{
    g_autofree char *real = realpath(device, NULL);

    for (guint i = 0; real && i < survey->catalogue->len; i++) {
        const char *named = ((TofDescription *)survey->catalogue->pdata[i])->video.device;
        g_autofree char *target = named ? realpath(named, NULL) : NULL;

        if (g_strcmp0(target, real) == 0)
            return TRUE;
    }
    return FALSE;
}

/* The kernel's own nodes for a USB video device, which is listed already. */
static gboolean is_uvc_node(const char *node)
{
    g_autofree char *path = g_build_filename(V4L2_CLASS, node, "device", "driver", NULL);
    g_autofree char *driver = g_file_read_link(path, NULL);

    return driver && g_str_has_suffix(driver, "/uvcvideo");
}

static void add_nodes(Survey *survey, const char *class, const char *prefix, TofPartType type)
{
    g_autoptr(GDir) folder = g_dir_open(class, 0, NULL);
    const gboolean is_video = type == TOF_PART_V4L2;

    for (const char *node; folder && (node = g_dir_read_name(folder));) {
        g_autofree char *device = g_build_filename("/dev", node, NULL);

        if (g_str_has_prefix(node, prefix) && g_file_test(device, G_FILE_TEST_EXISTS) &&
            !(is_video && (is_uvc_node(node) || is_described(survey, device))))
            add(survey, is_video ? TOF_ATTACHED_VIDEO : TOF_ATTACHED_ADAPTER,
                (TofPart){type, .device = g_strdup(device)}, read_node_title(class, node, type),
                may_open(device));
    }
}

static int compare_attached(gconstpointer a, gconstpointer b)
{
    const TofAttached *first = *(TofAttached *const *)a, *second = *(TofAttached *const *)b;
    const int by_kind = (int)first->kind - (int)second->kind;
    const int by_place = (*first->name == '/') - (*second->name == '/');

    return by_kind ? by_kind : by_place ? by_place : strverscmp(first->name, second->name);
}

GPtrArray *tof_attached_list(GPtrArray *warnings)
{
    g_autoptr(GPtrArray) catalogue = tof_catalogue_load(warnings);
    g_autoptr(GPtrArray) usb = tof_usb_list();
    Survey survey = {catalogue, usb, g_ptr_array_new_with_free_func(free_attached)};

    for (guint i = 0; i < usb->len; i++)
        add_usb(&survey, usb->pdata[i]);
    for (guint i = 0; i < catalogue->len; i++) {
        const TofDescription *description = catalogue->pdata[i];
        const char *device = description->video.device;

        if (device && g_file_test(device, G_FILE_TEST_EXISTS))
            add_camera(&survey, description, tof_part_copy(&description->video), may_open(device),
                       TRUE);
    }
    add_nodes(&survey, V4L2_CLASS, "video", TOF_PART_V4L2);
    add_nodes(&survey, I2C_CLASS, "i2c-", TOF_PART_I2C_DEV);
    g_ptr_array_sort(survey.found, compare_attached);
    return survey.found;
}
