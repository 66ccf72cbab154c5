#include "virtual-bridge.h"

#include <string.h>

#include "errors.h"
#include "suggest.h"

/* How long a frame waits for its reader, like the transfers that a USB bridge keeps in flight. */
#define QUEUE_NS 500000000

/* Nine clocks at 400 kHz. */
#define I2C_BYTE_NS 22500

static const TofTwinClass *const twins[] = {&tof_epc660_twin, &tof_s110d_twin, &tof_gc1za_twin};

typedef struct {
    gint64 done_ns;
    void *exposure;
} Pending;

/* Times here count from power-on. */
typedef struct {
    TofBridge parent;
    const TofTwinClass *class;
    TofTwin *twin;
    gboolean paced;
    gint64 power_on_ns; /* on the monotonic clock */
    gint64 unpaced_ns;

    TofFault faults[TOF_N_FAULTS]; /* counted down as events pass */
    gboolean unplugged;

    gboolean exposing;
    gint64 exposure_ends_ns;

    gboolean started;
    GQueue pending; /* Pending, oldest first; the last may still be exposing */
    guint lost;
    GByteArray *bytes;
} VirtualBridge;

static void free_pending(gpointer data)
{
    Pending *pending = data;

    g_free(pending->exposure);
    g_free(pending);
}

static gint64 uptime(const VirtualBridge *self)
{
    return self->paced ? g_get_monotonic_time() * 1000 - self->power_on_ns : self->unpaced_ns;
}

static void wait_until(VirtualBridge *self, gint64 time_ns)
{
    self->unpaced_ns = MAX(self->unpaced_ns, time_ns);
    for (gint64 left; (left = time_ns - uptime(self)) > 0;)
        g_usleep((left + 999) / 1000);
}

/* Counts one event, and says whether the fault strikes it. */
static gboolean strikes(VirtualBridge *self, TofFaultKind kind)
{
    TofFault *fault = &self->faults[kind];

    if (fault->count == 0)
        return FALSE;
    if (fault->after > 0) {
        fault->after--;
        return FALSE;
    }
    fault->count--;
    return TRUE;
}

static gboolean check_plugged_in(const VirtualBridge *self, GError **error)
{
    return !self->unplugged || tof_fail(error, TOF_ERROR_GONE, "the camera was unplugged");
}

static void discard_stale_frames(VirtualBridge *self, gint64 now_ns)
{
    const Pending *oldest;

    while (self->paced && (oldest = g_queue_peek_head(&self->pending)) &&
           oldest->done_ns < now_ns - QUEUE_NS) {
        free_pending(g_queue_pop_head(&self->pending));
        self->lost++;
    }
}

/* Lets the twin begin every frame that it would have begun by now. */
static void catch_up(VirtualBridge *self, gint64 now_ns)
{
    while (!self->exposing || self->exposure_ends_ns <= now_ns) {
        gint64 start_ns = self->exposing ? self->exposure_ends_ns : now_ns;
        g_autofree void *exposure = g_malloc0(self->class->exposure_size);
        gint64 duration_ns = self->class->expose(self->twin, start_ns, exposure);

        self->exposing = duration_ns > 0;
        if (!self->exposing)
            break;
        self->exposure_ends_ns = start_ns + duration_ns;
        if (self->started) {
            Pending pending = {self->exposure_ends_ns, g_steal_pointer(&exposure)};

            g_queue_push_tail(&self->pending, g_memdup2(&pending, sizeof pending));
            discard_stale_frames(self, now_ns);
        }
    }
}

static gboolean virtual_transact(TofBridge *bridge, const TofI2cTransaction *transaction,
                                 GError **error)
{
    VirtualBridge *self = (VirtualBridge *)bridge;

    self->unpaced_ns += (gint64)(1 + transaction->n_write + transaction->n_read) * I2C_BYTE_NS;

    gint64 now_ns = uptime(self);

    if (!check_plugged_in(self, error))
        return FALSE;
    catch_up(self, now_ns);
    if (strikes(self, TOF_FAULT_NACK) || !self->class->transact(self->twin, now_ns, transaction))
        return tof_fail(error, TOF_ERROR_NACK, "no answer at I2C address 0x%02X",
                        transaction->address);
    catch_up(self, now_ns);
    return TRUE;
}

static gboolean virtual_start(TofBridge *bridge, const TofWireFormat *format, GError **error)
{
    VirtualBridge *self = (VirtualBridge *)bridge;

    catch_up(self, uptime(self));
    self->started = TRUE;
    return check_plugged_in(self, error);
}

static void virtual_stop(TofBridge *bridge)
{
    VirtualBridge *self = (VirtualBridge *)bridge;

    g_queue_clear_full(&self->pending, free_pending);
    self->started = FALSE;
    self->lost = 0;
}

static void hand_over(VirtualBridge *self, const Pending *next, TofWireFrame *frame)
{
    gboolean cut_short = strikes(self, TOF_FAULT_SHORT);

    if (strikes(self, TOF_FAULT_OVERHEAT))
        self->class->overheat(self->twin);
    self->unplugged = strikes(self, TOF_FAULT_UNPLUG);
    if (strikes(self, TOF_FAULT_LOST) || self->unplugged) {
        self->lost++;
        return;
    }

    self->class->render(self->twin, next->exposure, self->bytes);
    *frame = (TofWireFrame){
        .bytes = self->bytes->data,
        .size = cut_short ? self->bytes->len / 2 : self->bytes->len,
        .lost = self->lost,
        .device_ns = next->done_ns,
        .monotonic_ns = self->power_on_ns + next->done_ns,
    };
    self->lost = 0;
}

static gboolean virtual_read(TofBridge *bridge, gint64 deadline_ns, TofWireFrame *frame,
                             GError **error)
{
    VirtualBridge *self = (VirtualBridge *)bridge;
    gint64 until_ns = deadline_ns - self->power_on_ns;

    *frame = (TofWireFrame){0};
    while (!frame->bytes) {
        if (!check_plugged_in(self, error))
            return FALSE;
        catch_up(self, uptime(self));

        Pending *next = g_queue_peek_head(&self->pending);

        if (!next || next->done_ns > until_ns) {
            wait_until(self, until_ns);
            break;
        }

        /* Drawing first hides its cost in the wait, as a real camera's readout is hidden. */
        hand_over(self, next, frame);
        wait_until(self, next->done_ns);
        free_pending(g_queue_pop_head(&self->pending));
    }
    return TRUE;
}

static gint64 virtual_now(TofBridge *bridge)
{
    const VirtualBridge *self = (VirtualBridge *)bridge;

    return self->power_on_ns + uptime(self);
}

static void virtual_sleep_until(TofBridge *bridge, gint64 deadline_ns)
{
    VirtualBridge *self = (VirtualBridge *)bridge;

    wait_until(self, deadline_ns - self->power_on_ns);
}

static void virtual_free(TofBridge *bridge)
{
    VirtualBridge *self = (VirtualBridge *)bridge;

    virtual_stop(bridge);
    self->class->free(self->twin);
    g_byte_array_unref(self->bytes);
    g_free(self);
}

const char *const *tof_virtual_models(void)
{
    static const char *models[G_N_ELEMENTS(twins) + 1];
    static gsize filled;

    if (g_once_init_enter(&filled)) {
        for (gsize i = 0; i < G_N_ELEMENTS(twins); i++)
            models[i] = twins[i]->model;
        g_once_init_leave(&filled, 1);
    }
    return models;
}

TofBridge *tof_virtual_bridge_new(const char *model, const TofVirtualOptions *options,
                                  GError **error)
{
    static const TofBridgeOps ops = {
        .transact = virtual_transact,
        .start = virtual_start,
        .stop = virtual_stop,
        .read = virtual_read,
        .now = virtual_now,
        .sleep_until = virtual_sleep_until,
        .free = virtual_free,
    };
    int index = tof_choose("camera model", model, tof_virtual_models(), error);

    if (index < 0)
        return NULL;

    VirtualBridge *self = g_new0(VirtualBridge, 1);

    self->class = twins[index];
    self->twin = self->class->create(options);
    self->paced = options->paced;
    self->power_on_ns = g_get_monotonic_time() * 1000;
    self->bytes = g_byte_array_new();
    memcpy(self->faults, options->faults, sizeof self->faults);
    tof_bridge_init(&self->parent, &ops);
    self->parent.lossless = !options->paced;
    return &self->parent;
}

void tof_virtual_bridge_inject(TofBridge *bridge, TofFaultKind kind, TofFault fault)
{
    g_return_if_fail(bridge->ops->read == virtual_read);
    ((VirtualBridge *)bridge)->faults[kind] = fault;
}

TofTwinReport tof_virtual_bridge_inspect(TofBridge *bridge)
{
    g_assert(bridge->ops->read == virtual_read);

    VirtualBridge *self = (VirtualBridge *)bridge;
    gint64 now_ns = uptime(self);

    catch_up(self, now_ns);
    return self->class->inspect(self->twin, now_ns);
}
