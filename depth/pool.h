/* Recycles frame memory, so that a running stream allocates none.
 *
 * Any thread may take and release blocks. A block keeps its pool alive. The pool grows to the
 * most blocks ever in use at once, which the bounded queues limit. */
#pragma once

#include <glib.h>

/* Blocks start on a cache line, which is also the widest vector. */
#define TOF_POOL_ALIGNMENT 64

typedef struct TofPool TofPool;

TofPool *tof_pool_new(void);
void tof_pool_unref(TofPool *pool);

/* Returns at least `size` bytes, not cleared. */
void *tof_pool_take(TofPool *pool, gsize size);
void tof_pool_release(void *memory);

/* How often the pool had to ask the system for memory. */
guint64 tof_pool_count_allocations(TofPool *pool);

/* Rounds up, for laying out several aligned arrays in one block. */
static inline gsize tof_pool_align(gsize size)
{
    return (size + TOF_POOL_ALIGNMENT - 1) / TOF_POOL_ALIGNMENT * TOF_POOL_ALIGNMENT;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofPool, tof_pool_unref)
