#include "bridges/hid-adapter.h"

#include <string.h>

#define USB_TIMEOUT_MS 1000
#define STALE_TIMEOUT_MS 5
#define MAX_STALE_REPORTS 16

/* For a camera that stretches the clock, beside the time of the bytes themselves. */
#define PATIENCE_NS 500000000
#define CLOCKS_PER_BYTE 9
#define POLL_US 1000

/* HID 1.11, 7.2. */
#define CLASS_REQUEST 0x21
#define GET_REPORT 0x01
#define SET_REPORT 0x09
#define FEATURE 0x0300

static const char *get_title(const TofHidAdapter *adapter)
{
    return tof_part_kinds[adapter->class->type].title;
}

/* Passes on the result of a USB transfer. A stall there is no refusal by the camera. */
static gboolean conclude(TofHidAdapter *adapter, gboolean done, GError **error)
{
    if (done)
        return TRUE;
    adapter->out_of_step = TRUE;
    if (error && g_error_matches(*error, TOF_ERROR, TOF_ERROR_NACK))
        (*error)->code = TOF_ERROR_DEVICE;
    g_prefix_error(error, "%s: ", get_title(adapter));
    return FALSE;
}

gboolean tof_hid_send(TofHidAdapter *adapter, const guint8 *report, gsize size, GError **error)
{
    guint8 bytes[TOF_REPORT_BYTES];

    memcpy(bytes, report, size);
    return conclude(adapter,
                    tof_usb_device_interrupt(adapter->device, adapter->hid.out, bytes, size,
                                             USB_TIMEOUT_MS, NULL, error),
                    error);
}

static gboolean receive(TofHidAdapter *adapter, guint8 report[TOF_REPORT_BYTES], guint timeout_ms,
                        gsize *size, GError **error)
{
    memset(report, 0, TOF_REPORT_BYTES);
    return conclude(adapter,
                    tof_usb_device_interrupt(adapter->device, adapter->hid.in, report,
                                             TOF_REPORT_BYTES, timeout_ms, size, error),
                    error);
}

gboolean tof_hid_ask(TofHidAdapter *adapter, const guint8 *report, gsize size, guint8 reply_id,
                     guint8 reply[TOF_REPORT_BYTES], GError **error)
{
    gsize n_received = 1;

    if (!tof_hid_send(adapter, report, size, error))
        return FALSE;
    for (guint i = 0; i < MAX_STALE_REPORTS && n_received > 0; i++) {
        if (!receive(adapter, reply, USB_TIMEOUT_MS, &n_received, error))
            return FALSE;
        if (reply[0] == reply_id)
            return TRUE;
    }
    adapter->out_of_step = TRUE;
    return tof_fail(error, TOF_ERROR_DEVICE,
                    "the %s does not answer report 0x%02X; unplug it and plug it back in",
                    get_title(adapter), report[0]);
}

static gboolean move_feature(TofHidAdapter *adapter, guint8 type, guint8 code, guint8 *report,
                             gsize size, GError **error)
{
    const TofUsbRequest request = {type, code, FEATURE | report[0], adapter->hid.interface};

    return conclude(adapter,
                    tof_usb_device_control(adapter->device, request, report, size, NULL, error),
                    error);
}

gboolean tof_hid_get_feature(TofHidAdapter *adapter, guint8 *report, gsize size, GError **error)
{
    return move_feature(adapter, CLASS_REQUEST | TOF_USB_IN, GET_REPORT, report, size, error);
}

gboolean tof_hid_set_feature(TofHidAdapter *adapter, guint8 *report, gsize size, GError **error)
{
    return move_feature(adapter, CLASS_REQUEST, SET_REPORT, report, size, error);
}

static void allow_time(TofHidAdapter *adapter, gsize n_bytes)
{
    adapter->deadline_ns = tof_system_now(NULL) + PATIENCE_NS +
                           (gint64)n_bytes * CLOCKS_PER_BYTE * 1000000000 / adapter->bus_hz;
    adapter->is_late = FALSE;
}

gboolean tof_hid_pause(TofHidAdapter *adapter)
{
    if (adapter->is_late)
        return FALSE;
    g_usleep(POLL_US);
    adapter->is_late = tof_system_now(NULL) > adapter->deadline_ns;
    return TRUE;
}

gboolean tof_hid_fail_stuck(const TofHidAdapter *adapter, const char *what, GError **error)
{
    return tof_fail(error, TOF_ERROR_DEVICE,
                    "the %s's I2C bus timed out %s; SDA or SCL is held low, so check the pull-up "
                    "resistors and the camera's power",
                    get_title(adapter), what);
}

/* A late reply would be taken for the answer to the next question, and so on for ever. */
static gboolean discard_stale_reports(TofHidAdapter *adapter, GError **error)
{
    guint8 report[TOF_REPORT_BYTES];
    gsize size = 1;

    for (guint i = 0; i < MAX_STALE_REPORTS && size > 0; i++) {
        if (!receive(adapter, report, STALE_TIMEOUT_MS, &size, error))
            return FALSE;
    }
    adapter->out_of_step = FALSE;
    return TRUE;
}

static gboolean settle(TofHidAdapter *adapter, GError **error)
{
    if (adapter->out_of_step && !discard_stale_reports(adapter, error))
        return FALSE;
    allow_time(adapter, 0);
    adapter->unsettled = adapter->unsettled && !adapter->class->cancel(adapter, error);
    return !adapter->unsettled;
}

static gboolean hid_transact(TofControlPath *path, const TofI2cTransaction *transaction,
                             GError **error)
{
    TofHidAdapter *adapter = (TofHidAdapter *)path;

    if (!settle(adapter, error))
        return FALSE;
    allow_time(adapter, transaction->n_write + transaction->n_read);
    if (adapter->class->transact(adapter, transaction, error))
        return TRUE;

    /* An adapter that still answers frees the bus at once. Any other gets until the next time. */
    adapter->unsettled = TRUE;
    if (!adapter->out_of_step)
        settle(adapter, NULL);
    return FALSE;
}

static gboolean hid_check(TofControlPath *path, GError **error)
{
    TofHidAdapter *adapter = (TofHidAdapter *)path;

    return conclude(adapter, tof_usb_device_check(adapter->device, error), error);
}

static void hid_free(TofControlPath *path)
{
    tof_usb_device_free(((TofHidAdapter *)path)->device);
    g_free(path);
}

TofControlPath *tof_hid_adapter_open(const TofHidAdapterClass *class, TofUsbDevice *device,
                                     guint bus_hz, GError **error)
{
    static const TofControlPathOps ops = {hid_transact, hid_check, hid_free};
    TofHidAdapter *adapter = g_malloc0(class->size);
    g_autoptr(TofControlPath) path = &adapter->parent;

    /* Its last user may have stopped anywhere. */
    *adapter = (TofHidAdapter){
        {&ops}, class, device, .bus_hz = bus_hz, .out_of_step = TRUE, .unsettled = TRUE};

    gboolean claimed = tof_usb_device_find_hid(device, &adapter->hid, error) &&
                       tof_usb_device_claim(device, adapter->hid.interface, error);

    return conclude(adapter, claimed, error) && settle(adapter, error) &&
                   class->set_up(adapter, error)
               ? g_steal_pointer(&path)
               : NULL;
}
