#include "bridges/assembly.h"

#include "bridges/hid-adapter.h"
#include "bridges/i2c-dev.h"
#include "bridges/paired-bridge.h"
#include "bridges/usb/u300.h"
#include "bridges/usb/uvc.h"
#include "bridges/v4l2-video.h"

/* "VID:PID[:SERIAL]" with whichever of the part's ids is attached, or else with its first. */
static char *choose_id(const TofPart *part)
{
    g_autoptr(GPtrArray) attached = tof_usb_list();
    g_auto(TofPart) chosen = tof_part_copy(part);

    for (guint i = attached->len; i-- > 0;) {
        const TofUsbInfo *info = attached->pdata[i];

        if (tof_part_matches(part, info))
            tof_part_narrow(&chosen, &(TofUsbId){info->vendor_id, info->product_id});
    }

    g_autofree char *name = tof_part_name(&chosen);

    return g_strdup(name + sizeof TOF_USB_PREFIX - 1);
}

TofUsbInfo *tof_assembly_find_usb(const TofPart *part, GError **error)
{
    g_autofree char *id = choose_id(part);

    return tof_usb_find(id, error);
}

static TofUsbDevice *open_usb(const TofPart *part, GError **error)
{
    g_autofree char *id = choose_id(part);

    return tof_usb_device_open(id, error);
}

TofVideoPath *tof_assembly_open_video(const TofPart *part, GError **error)
{
    if (part->type == TOF_PART_V4L2)
        return tof_v4l2_video_open(part->device, NULL, error);

    TofUsbDevice *device = open_usb(part, error);

    return device ? tof_uvc_open(device, error) : NULL;
}

TofControlPath *tof_assembly_open_control(const TofPart *part, guint bus_hz, GError **error)
{
    if (part->type == TOF_PART_I2C_DEV)
        return tof_i2c_dev_open(part->device, error);

    TofUsbDevice *device = open_usb(part, error);

    if (device)
        return tof_hid_adapter_open(part->type == TOF_PART_CP2112 ? &tof_cp2112_class
                                                                  : &tof_mcp2221a_class,
                                    device, bus_hz, error);
    g_prefix_error(error, "%s: ", tof_part_kinds[part->type].title);
    return NULL;
}

static TofBridge *open_u300(const TofDescription *description, GError **error)
{
    TofUsbDevice *device = open_usb(&description->video, error);

    return device ? tof_u300_open(device, description->switches, error) : NULL;
}

static TofBridge *open_pair(const TofDescription *description, GError **error)
{
    g_autoptr(TofVideoPath) video = tof_assembly_open_video(&description->video, error);
    TofControlPath *control =
        video ? tof_assembly_open_control(&description->control, description->bus_hz, error) : NULL;

    return control ? tof_paired_bridge_new(g_steal_pointer(&video), control, description->wiring,
                                           &description->frame)
                   : NULL;
}

TofBridge *tof_assembly_open(const TofDescription *description, GError **error)
{
    TofBridge *bridge =
        (description->control.type == TOF_PART_U300 ? open_u300 : open_pair)(description, error);

    if (bridge) {
        g_autoptr(TofSettings) own = bridge->switches;

        bridge->switches = tof_settings_merge(own, description->switches);
    }
    return bridge;
}
