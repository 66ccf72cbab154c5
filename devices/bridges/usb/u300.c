#include "u300.h"

#include <string.h>

#include "errors.h"
#include "s110d/s110d-packet.h"
#include "s110d/s110d.h"
#include "uvc.h"

#define CHECK_PERIOD_NS 100000000

/* The extension unit's selectors, and the fixed size of each. */
enum {
    LONG_READ = 2,
    SHORT_READ = 4,
    ANNOUNCE = 5,
    WRITE = 6,

    LONG_READ_BYTES = 256,
    SHORT_READ_BYTES = 64,
    ANNOUNCE_BYTES = 6,
    WRITE_BYTES = 76,
};

typedef enum {
    READ_PAUSE,
    WRITE_PAUSE,
    WRITE_INTERVAL,
    WAKE_PAUSE,
    EXTENSION_UNIT,
    DATA_LANES,
    SEND_MODE_COMMAND,
    N_SETTINGS,
} Setting;

const TofU300Setting tof_u300_settings[] = {
    [READ_PAUSE] = {"read_pause", "ms", 0, 10000, 100},
    [WRITE_PAUSE] = {"write_pause", "ms", 0, 10000, 100},
    /* The least time from one write to the next. */
    [WRITE_INTERVAL] = {"write_interval", "ms", 0, 10000, 1000},
    /* The pause after a stopped module is sent to s2 or s1. */
    [WAKE_PAUSE] = {"wake_pause", "ms", 0, 10000, 500},
    /* The unit that reaches the module. */
    [EXTENSION_UNIT] = {"extension_unit", "", 1, 255, 3},
    /* Written to register 0x7E after a start in mode 1 or 2; 0 writes nothing. */
    [DATA_LANES] = {"data_lanes", "", 0, 255, 0x30},
    /* 1 sets the mode with command 0x09, and 0 through register 0x46. */
    [SEND_MODE_COMMAND] = {"send_mode_command", "", 0, 1, 0},
    [N_SETTINGS] = {NULL},
};

typedef struct {
    TofBridge parent;
    TofVideoPath *video;
    guint megabits;
    guint settings[N_SETTINGS];

    gint64 ready_ns, ready_to_write_ns;
    gboolean started;
    TofVideoFormat format;
} U300;

static gboolean u300_check(TofBridge *bridge, GError **error)
{
    TofVideoPath *video = ((U300 *)bridge)->video;

    return video->ops->check(video, error);
}

/* Nobody need wait for a board that has gone. */
static void u300_sleep_until(TofBridge *bridge, gint64 deadline_ns)
{
    for (gint64 now_ns;
         (now_ns = tof_bridge_now(bridge)) < deadline_ns && u300_check(bridge, NULL);)
        tof_system_sleep_until(bridge, MIN(deadline_ns, now_ns + CHECK_PERIOD_NS));
}

static gint64 u300_ready_at(TofBridge *bridge, const TofI2cTransaction *transaction)
{
    const U300 *self = (U300 *)bridge;

    return transaction->n_read ? self->ready_ns : MAX(self->ready_ns, self->ready_to_write_ns);
}

static gint64 end_of(U300 *self, Setting pause)
{
    return tof_bridge_now(&self->parent) + (gint64)self->settings[pause] * 1000000;
}

static gboolean announce(U300 *self, guint32 address, gsize count, GError **error)
{
    guint8 bytes[ANNOUNCE_BYTES];

    tof_usb_store(bytes, 4, address);
    tof_usb_store(bytes + 4, 2, count);
    return tof_uvc_set(self->video, self->settings[EXTENSION_UNIT], ANNOUNCE, bytes, sizeof bytes,
                       error);
}

static gboolean fetch(U300 *self, const TofI2cTransaction *transaction, GError **error)
{
    guint8 bytes[LONG_READ_BYTES];
    gboolean is_long = transaction->n_read > SHORT_READ_BYTES;
    gboolean done =
        announce(self, tof_usb_load(transaction->write, 4), transaction->n_read, error) &&
        tof_uvc_get(self->video, self->settings[EXTENSION_UNIT], is_long ? LONG_READ : SHORT_READ,
                    bytes, is_long ? LONG_READ_BYTES : SHORT_READ_BYTES, error);

    if (done)
        memcpy(transaction->read, bytes, transaction->n_read);
    self->ready_ns = end_of(self, READ_PAUSE);
    return done;
}

static gboolean send_packet(U300 *self, const TofI2cTransaction *transaction,
                            const TofS110dMessage *message, GError **error)
{
    guint8 bytes[WRITE_BYTES] = {0};

    memcpy(bytes, transaction->write, transaction->n_write);

    gboolean done =
        announce(self, message->address, transaction->n_write, error) &&
        tof_uvc_set(self->video, self->settings[EXTENSION_UNIT], WRITE, bytes, sizeof bytes, error);

    self->ready_ns = end_of(self, WRITE_PAUSE);
    self->ready_to_write_ns = end_of(self, WRITE_INTERVAL);
    if (!self->started && message->command == TOF_S110D_SLEEP &&
        (message->value == TOF_S110D_S1 || message->value == TOF_S110D_S2))
        self->ready_ns = MAX(self->ready_ns, end_of(self, WAKE_PAUSE));
    return done;
}

/* The driver's gate is passed again here, so that no caller at all can send a harmful command. */
static gboolean admit(const U300 *self, const TofI2cTransaction *transaction,
                      TofS110dMessage *message, GError **error)
{
    if (transaction->address != TOF_S110D_I2C_ADDRESS)
        return tof_fail(error, TOF_ERROR_NACK, "the U300 reaches only I2C address 0x%02X",
                        TOF_S110D_I2C_ADDRESS);
    if (!tof_s110d_admit(transaction->write, transaction->n_write, transaction->n_read, message,
                         error))
        return FALSE;
    if (transaction->n_read > LONG_READ_BYTES)
        return tof_fail(error, TOF_ERROR_REFUSED, "the U300 reads at most %d bytes at a time",
                        LONG_READ_BYTES);
    if (message->command == TOF_S110D_MODE && !self->settings[SEND_MODE_COMMAND])
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "command 0x09 is not known to be safe over the U300; use the setting mode, "
                        "or give the bridge send_mode_command: 1");
    return TRUE;
}

static gboolean u300_transact(TofBridge *bridge, const TofI2cTransaction *transaction,
                              GError **error)
{
    U300 *self = (U300 *)bridge;
    TofS110dMessage message;

    if (!admit(self, transaction, &message, error))
        return FALSE;
    u300_sleep_until(bridge, u300_ready_at(bridge, transaction));
    return transaction->n_read ? fetch(self, transaction, error)
                               : send_packet(self, transaction, &message, error);
}

/* This only chooses the frame, by its bytes as the vendor's library does. */
static gboolean u300_start(TofBridge *bridge, const TofWireFormat *format, GError **error)
{
    U300 *self = (U300 *)bridge;
    const GArray *formats = self->video->formats;
    gsize size = (gsize)format->line_bytes * format->lines;

    for (guint i = 0; i < formats->len; i++) {
        self->format = g_array_index(formats, TofVideoFormat, i);
        if (self->format.frame_bytes != size)
            continue;
        if (format->frame_rate > 0)
            self->format.frame_rate = format->frame_rate;
        self->started = tof_uvc_check_link(self->video, &self->format, error);
        return self->started;
    }
    return tof_fail(error, TOF_ERROR_DEVICE, "the U300 offers no frame of %zu bytes; %s", size,
                    self->megabits <= 480 ? "it is on a USB 2 link, so use a USB 3 port and cable"
                                          : "try another mode, and see what probe reports");
}

static gboolean u300_begin_video(TofBridge *bridge, GError **error)
{
    U300 *self = (U300 *)bridge;

    u300_sleep_until(bridge, self->ready_ns);
    return self->video->ops->start(self->video, &self->format, error);
}

static void u300_stop(TofBridge *bridge)
{
    U300 *self = (U300 *)bridge;

    self->video->ops->stop(self->video);
    self->started = FALSE;
}

static gboolean u300_read(TofBridge *bridge, gint64 deadline_ns, TofWireFrame *frame,
                          GError **error)
{
    TofVideoPath *video = ((U300 *)bridge)->video;

    return video->ops->read(video, deadline_ns, frame, error);
}

static void u300_free(TofBridge *bridge)
{
    tof_video_path_free(((U300 *)bridge)->video);
    g_free(bridge);
}

static void configure(U300 *self, const TofSettings *settings)
{
    g_autoptr(TofSettings) given = tof_settings_merge(settings, NULL);
    TofSettings *switches = self->parent.switches;

    for (guint i = 0; i < N_SETTINGS; i++)
        self->settings[i] = (guint)tof_settings_get(given, tof_u300_settings[i].name,
                                                    tof_u300_settings[i].fallback);
    tof_settings_set(switches, "vendor_sequence", TRUE);
    tof_settings_set(switches, "mode_by_register", !self->settings[SEND_MODE_COMMAND]);
    tof_settings_set(switches, "data_lanes", self->settings[DATA_LANES]);

    /* Another program may have written just before this one began. */
    self->ready_ns = MAX(end_of(self, READ_PAUSE), end_of(self, WRITE_PAUSE));
    self->ready_to_write_ns = end_of(self, WRITE_INTERVAL);
}

TofBridge *tof_u300_open(TofUsbDevice *device, const TofSettings *settings, GError **error)
{
    static const TofBridgeOps ops = {
        .transact = u300_transact,
        .start = u300_start,
        .stop = u300_stop,
        .read = u300_read,
        .now = tof_system_now,
        .sleep_until = u300_sleep_until,
        .check = u300_check,
        .ready_at = u300_ready_at,
        .begin_video = u300_begin_video,
        .free = u300_free,
    };
    TofVideoPath *video = tof_uvc_open(device, error);

    if (!video)
        return NULL;

    U300 *self = g_new0(U300, 1);
    g_autoptr(TofBridge) bridge = &self->parent;

    self->video = video;
    self->megabits = tof_usb_device_get_info(device)->megabits;
    tof_bridge_init(bridge, &ops);
    bridge->latency_ns = video->latency_ns;
    configure(self, settings);
    if (tof_uvc_has_unit(video, self->settings[EXTENSION_UNIT]))
        return g_steal_pointer(&bridge);
    g_set_error(error, TOF_ERROR, TOF_ERROR_DEVICE,
                "the device has no extension unit %u, so it may be no U300; see what probe "
                "reports, and set extension_unit in its bridge description",
                self->settings[EXTENSION_UNIT]);
    return NULL;
}
