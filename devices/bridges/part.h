/* One half of a bridge, as a description names it: what kind of device it is, and which one. */
#pragma once

#include "bridges/usb/usb-device.h"

#define TOF_USB_PREFIX "usb:"
#define TOF_PART_MAX_IDS 16

typedef enum {
    /* Video. */
    TOF_PART_UVC,
    TOF_PART_V4L2,

    /* Control. */
    TOF_PART_MCP2221A,
    TOF_PART_CP2112,
    TOF_PART_I2C_DEV,
    TOF_PART_U300, /* through the video device's extension unit */
    TOF_N_PART_TYPES,
} TofPartType;

typedef struct {
    guint16 vendor, product;
} TofPartId;

/* It owns its strings. */
typedef struct {
    TofPartType type;

    TofPartId ids[TOF_PART_MAX_IDS]; /* on USB, any of these */
    guint n_ids;
    char *serial; /* or NULL for any */

    char *device; /* the path of a V4L2 or i2c-dev node */
} TofPart;

typedef struct {
    const char *name;             /* in a description */
    const char *title;            /* for people */
    TofPartId id;                 /* an adapter's as it leaves the factory; else zeros */
    guint min_bus_hz, max_bus_hz; /* zeros if the bus speed is not ours to set */
} TofPartKind;

extern const TofPartKind tof_part_kinds[TOF_N_PART_TYPES];

/* An adapter of that type gets its factory id. */
TofPart tof_part_make(TofPartType type);
TofPart tof_part_copy(const TofPart *part);
void tof_part_clear(TofPart *part);

/* Narrows the part to that id and, if it gives one, that serial number. */
void tof_part_narrow(TofPart *part, const TofUsbId *id);

/* The part of that type which is just that attached device. */
TofPart tof_part_from_usb(TofPartType type, const TofUsbInfo *info);

gboolean tof_part_matches(const TofPart *part, const TofUsbInfo *info);

/* Its device's path, or "usb:VID:PID[:SERIAL]" with the first id. */
char *tof_part_name(const TofPart *part);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TofPart, tof_part_clear)
