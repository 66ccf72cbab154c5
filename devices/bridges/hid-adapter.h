/* What the MCP2221A and the CP2112 share: a HID interface whose two interrupt endpoints carry
 * reports. An adapter puts this first in its own struct. One thread at a time may use it. */
#pragma once

#include "bridges/part.h"
#include "bridges/paths.h"
#include "bridges/usb/usb-device.h"

#define TOF_REPORT_BYTES 64

typedef struct TofHidAdapter TofHidAdapter;

typedef struct {
    TofPartType type;
    gsize size; /* of its struct, which starts as zeros */

    /* Ends any transfer and frees the bus. It is called before set_up(), and after a failure. */
    gboolean (*cancel)(TofHidAdapter *adapter, GError **error);
    gboolean (*set_up)(TofHidAdapter *adapter, GError **error);
    gboolean (*transact)(TofHidAdapter *adapter, const TofI2cTransaction *transaction,
                         GError **error);
} TofHidAdapterClass;

struct TofHidAdapter {
    TofControlPath parent;
    const TofHidAdapterClass *class;
    TofUsbDevice *device;
    TofUsbHid hid;

    guint bus_hz;

    gboolean out_of_step; /* a reply may yet come that nobody waits for */
    gboolean unsettled;   /* a transfer may be under way */
    gint64 deadline_ns;   /* of the transaction */
    gboolean is_late;
};

extern const TofHidAdapterClass tof_mcp2221a_class, tof_cp2112_class;

/* Takes the device, even when it fails. The kernel's driver gets it back when the path is freed. */
TofControlPath *tof_hid_adapter_open(const TofHidAdapterClass *class, TofUsbDevice *device,
                                     guint bus_hz, GError **error);

/* For the two adapters. */

gboolean tof_hid_send(TofHidAdapter *adapter, const guint8 *report, gsize size, GError **error);

/* Sends a report, and takes the next that starts with `reply_id`. A short one ends in zeros. */
gboolean tof_hid_ask(TofHidAdapter *adapter, const guint8 *report, gsize size, guint8 reply_id,
                     guint8 reply[TOF_REPORT_BYTES], GError **error);

/* The first byte of a feature report is its id. */
gboolean tof_hid_get_feature(TofHidAdapter *adapter, guint8 *report, gsize size, GError **error);
gboolean tof_hid_set_feature(TofHidAdapter *adapter, guint8 *report, gsize size, GError **error);

/* Waits a moment before the adapter is asked again. Returns FALSE when the transaction has had
 * its time, but only after a question that was put later than that, however busy the host. */
gboolean tof_hid_pause(TofHidAdapter *adapter);

/* For a bus that did not move, where `what` says at which point. Returns FALSE. */
gboolean tof_hid_fail_stuck(const TofHidAdapter *adapter, const char *what, GError **error);
