#include "pool.h"

/* Sits in the cache line before the memory that the caller sees. */
typedef struct Block {
    TofPool *pool;
    struct Block *next_free;
    gsize capacity;
} Block;

G_STATIC_ASSERT(sizeof(Block) <= TOF_POOL_ALIGNMENT);

struct TofPool {
    GMutex mutex;
    Block *free_blocks; /* last released first, while it is still in the cache */
    guint64 allocations;
};

TofPool *tof_pool_new(void)
{
    TofPool *pool = g_atomic_rc_box_new0(TofPool);

    g_mutex_init(&pool->mutex);
    return pool;
}

static Block *pop_free_block(TofPool *pool)
{
    Block *block = pool->free_blocks;

    if (block)
        pool->free_blocks = block->next_free;
    return block;
}

static void clear_pool(gpointer data)
{
    TofPool *pool = data;

    while (pool->free_blocks)
        g_aligned_free(pop_free_block(pool));
    g_mutex_clear(&pool->mutex);
}

void tof_pool_unref(TofPool *pool)
{
    g_atomic_rc_box_release_full(pool, clear_pool);
}

void *tof_pool_take(TofPool *pool, gsize size)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&pool->mutex);
    Block *block = pop_free_block(pool);

    if (!block || block->capacity < size) {
        gsize capacity = tof_pool_align(size);

        g_aligned_free(block);
        block = g_aligned_alloc(1, TOF_POOL_ALIGNMENT + capacity, TOF_POOL_ALIGNMENT);
        block->capacity = capacity;
        pool->allocations++;
    }
    block->pool = g_atomic_rc_box_acquire(pool);
    return (guint8 *)block + TOF_POOL_ALIGNMENT;
}

void tof_pool_release(void *memory)
{
    Block *block = (Block *)((guint8 *)memory - TOF_POOL_ALIGNMENT);
    TofPool *pool = block->pool;

    g_mutex_lock(&pool->mutex);
    block->next_free = pool->free_blocks;
    pool->free_blocks = block;
    g_mutex_unlock(&pool->mutex);
    tof_pool_unref(pool);
}

guint64 tof_pool_count_allocations(TofPool *pool)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&pool->mutex);

    return pool->allocations;
}
