#include "large-allocations.h"

#include <errno.h>
#include <stdlib.h>

void *glibc_malloc(size_t size) __asm__("__libc_malloc");
void *glibc_calloc(size_t count, size_t size) __asm__("__libc_calloc");
void *glibc_realloc(void *block, size_t size) __asm__("__libc_realloc");
void *glibc_memalign(size_t alignment, size_t size) __asm__("__libc_memalign");

static int n_large;

static void *note(void *block, size_t size)
{
    if (size >= BENCH_LARGE_BYTES)
        g_atomic_int_inc(&n_large);
    return block;
}

guint bench_count_large_allocations(void)
{
    return g_atomic_int_get(&n_large);
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's are reserved names. */
void *malloc(size_t size)
{
    return note(glibc_malloc(size), size);
}

void *calloc(size_t count, size_t size)
{
    return note(glibc_calloc(count, size), count * size);
}

void *realloc(void *block, size_t size)
{
    return note(glibc_realloc(block, size), size);
}

int posix_memalign(void **block, size_t alignment, size_t size)
{
    *block = note(glibc_memalign(alignment, size), size);
    return *block ? 0 : ENOMEM;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
