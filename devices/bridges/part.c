#include "bridges/part.h"

/* The ids and speeds are those of Linux's drivers for the two adapters. */
const TofPartKind tof_part_kinds[TOF_N_PART_TYPES] = {
    [TOF_PART_UVC] = {"uvc", "USB video device"},
    [TOF_PART_V4L2] = {"v4l2", "V4L2 device"},
    [TOF_PART_MCP2221A] = {"mcp2221a", "MCP2221A", {0x04d8, 0x00dd}, 50000, 400000},
    [TOF_PART_CP2112] = {"cp2112", "CP2112", {0x10c4, 0xea90}, 10000, 400000},
    [TOF_PART_I2C_DEV] = {"i2c-dev", "I2C bus"},
    [TOF_PART_U300] = {"u300", "U300"},
};

TofPart tof_part_make(TofPartType type)
{
    const TofPartId id = tof_part_kinds[type].id;

    return (TofPart){type, {id}, id.vendor != 0};
}

TofPart tof_part_copy(const TofPart *part)
{
    TofPart copy = *part;

    copy.serial = g_strdup(part->serial);
    copy.device = g_strdup(part->device);
    return copy;
}

void tof_part_clear(TofPart *part)
{
    g_clear_pointer(&part->serial, g_free);
    g_clear_pointer(&part->device, g_free);
}

void tof_part_narrow(TofPart *part, const TofUsbId *id)
{
    part->ids[0] = (TofPartId){id->vendor_id, id->product_id};
    part->n_ids = 1;
    if (id->serial && *id->serial) {
        g_free(part->serial);
        part->serial = g_strdup(id->serial);
    }
}

TofPart tof_part_from_usb(TofPartType type, const TofUsbInfo *info)
{
    TofPart part = {type};

    tof_part_narrow(&part, &(TofUsbId){info->vendor_id, info->product_id, info->serial});
    return part;
}

gboolean tof_part_matches(const TofPart *part, const TofUsbInfo *info)
{
    for (const TofPartId *id = part->ids; id < part->ids + part->n_ids; id++) {
        if (tof_usb_id_matches(&(TofUsbId){id->vendor, id->product, part->serial}, info))
            return TRUE;
    }
    return FALSE;
}

char *tof_part_name(const TofPart *part)
{
    if (part->device)
        return g_strdup(part->device);
    return g_strdup_printf(TOF_USB_PREFIX "%04x:%04x%s%s", part->ids[0].vendor,
                           part->ids[0].product, part->serial ? ":" : "",
                           part->serial ? part->serial : "");
}
