#include "mcap-read-ahead.h"

#define N_AHEAD 2
#define N_SLOTS (N_AHEAD + 1)

/* Stepping through a few frames is not worth a thread, and large chunks are not worth the memory.
 */
#define MIN_RUN 8
#define MAX_BYTES ((guint64)8 << 20)

#define NO_CHUNK G_MAXUINT

/* While it is busy, all but that flag belongs to a thread of the pool. */
typedef struct {
    gboolean is_busy;
    guint number; /* of the chunk that is loaded or loading, and not yet handed out */
    TofMcapLoader *loader;
    TofCursor records;
    GError *error;
} Slot;

struct TofMcapReadAhead {
    const GArray *extents;
    guint expected, run;
    GThreadPool *pool;

    GMutex mutex;
    GCond loaded;
    Slot slots[N_SLOTS];
};

static const TofMcapExtent *get_extent(const TofMcapReadAhead *self, guint number)
{
    return &g_array_index(self->extents, TofMcapExtent, number);
}

static void fill(const TofMcapReadAhead *self, Slot *slot)
{
    g_clear_error(&slot->error);
    tof_mcap_loader_load(slot->loader, get_extent(self, slot->number), &slot->records,
                         &slot->error);
}

static void fill_ahead(gpointer data, gpointer user_data)
{
    TofMcapReadAhead *self = user_data;
    Slot *slot = data;

    fill(self, slot);
    g_mutex_lock(&self->mutex);
    slot->is_busy = FALSE;
    g_cond_signal(&self->loaded);
    g_mutex_unlock(&self->mutex);
}

TofMcapReadAhead *tof_mcap_read_ahead_new(const TofMcapFile *file, const GArray *extents)
{
    TofMcapReadAhead *self = g_new0(TofMcapReadAhead, 1);

    self->extents = extents;
    g_mutex_init(&self->mutex);
    g_cond_init(&self->loaded);
    for (guint i = 0; i < N_SLOTS; i++)
        self->slots[i] = (Slot){.number = NO_CHUNK, .loader = tof_mcap_loader_new(file)};
    return self;
}

static Slot *await_slot(TofMcapReadAhead *self, guint number)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->mutex);
    Slot *slot = &self->slots[number % N_SLOTS];

    while (slot->is_busy)
        g_cond_wait(&self->loaded, &self->mutex);
    return slot;
}

void tof_mcap_read_ahead_free(TofMcapReadAhead *self)
{
    for (guint i = 0; i < N_SLOTS; i++) {
        Slot *slot = await_slot(self, i);

        tof_mcap_loader_free(slot->loader);
        g_clear_error(&slot->error);
    }
    if (self->pool)
        g_thread_pool_free(self->pool, FALSE, TRUE);
    g_cond_clear(&self->loaded);
    g_mutex_clear(&self->mutex);
    g_free(self);
}

static void request(TofMcapReadAhead *self, guint number)
{
    if (number >= self->extents->len || get_extent(self, number)->span > MAX_BYTES ||
        self->slots[number % N_SLOTS].number == number)
        return;

    Slot *slot = await_slot(self, number);

    if (!self->pool)
        self->pool = g_thread_pool_new(fill_ahead, self, N_AHEAD, TRUE, NULL);
    slot->number = number;
    slot->is_busy = TRUE;
    g_thread_pool_push(self->pool, slot, NULL);
}

gboolean tof_mcap_read_ahead_load(TofMcapReadAhead *self, guint number, TofCursor *records,
                                  GError **error)
{
    self->run = number == self->expected ? MIN(self->run + 1, MIN_RUN) : 0;
    self->expected = number + 1;
    for (guint ahead = 1; self->run == MIN_RUN && ahead <= N_AHEAD; ahead++)
        request(self, number + ahead);

    /* Without a run, one slot's buffers serve every chunk. */
    const gboolean is_ahead =
        self->run == MIN_RUN || self->slots[number % N_SLOTS].number == number;
    Slot *slot = await_slot(self, is_ahead ? number : 0);

    if (slot->number != number) {
        slot->number = number;
        fill(self, slot);
    }
    slot->number = NO_CHUNK;
    *records = slot->records;
    if (slot->records.left > MAX_BYTES)
        self->run = 0;
    if (!slot->error)
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&slot->error));
    return FALSE;
}
