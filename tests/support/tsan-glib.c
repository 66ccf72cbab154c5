/* Linked into every program of a ThreadSanitizer build. GLib makes its locks and reference counts
 * from futexes and atomics in a library that is not instrumented, so the sanitizer has to be told
 * of the order that they give. Each function here stands in front of GLib's own of that name. */
#include <dlfcn.h>
#include <gio/gio.h>

void acquire(void *address) __asm__("__tsan_acquire");
void release(void *address) __asm__("__tsan_release");
const char *get_suppressions(void) __asm__("__tsan_default_suppressions");

/* What GLib allocates and copies inside, it guards with locks that no one can see. */
const char *get_suppressions(void)
{
    return "called_from_lib:libglib-2.0.so\ncalled_from_lib:libgobject-2.0.so\n"
           "called_from_lib:libgio-2.0.so\n";
}

/* Relaxed, so that looking a function up orders nothing itself. */
static void *find(void **found, const char *name)
{
    if (!__atomic_load_n(found, __ATOMIC_RELAXED))
        __atomic_store_n(found, dlsym(RTLD_NEXT, name), __ATOMIC_RELAXED);
    return __atomic_load_n(found, __ATOMIC_RELAXED);
}

#define REAL(name)                                                                                 \
    ({                                                                                             \
        static void *found;                                                                        \
        (__typeof__(name) *)find(&found, #name);                                                   \
    })

void g_mutex_lock(GMutex *mutex)
{
    REAL(g_mutex_lock)(mutex);
    acquire(mutex);
}

void g_mutex_unlock(GMutex *mutex)
{
    release(mutex);
    REAL(g_mutex_unlock)(mutex);
}

void g_cond_wait(GCond *cond, GMutex *mutex)
{
    release(mutex);
    REAL(g_cond_wait)(cond, mutex);
    acquire(mutex);
}

gboolean g_cond_wait_until(GCond *cond, GMutex *mutex, gint64 end_time)
{
    release(mutex);

    gboolean was_signalled = REAL(g_cond_wait_until)(cond, mutex, end_time);

    acquire(mutex);
    return was_signalled;
}

gboolean(g_once_init_enter)(volatile void *location)
{
    gboolean is_first = REAL(g_once_init_enter)(location);

    acquire((void *)location);
    return is_first;
}

void(g_once_init_leave)(volatile void *location, gsize result)
{
    release((void *)location);
    REAL(g_once_init_leave)(location, result);
}

/* A queue orders each item's pushing before its taking. */

static gpointer taken(gpointer item)
{
    if (item)
        acquire(item);
    return item;
}

void g_async_queue_push(GAsyncQueue *queue, gpointer data)
{
    release(data);
    REAL(g_async_queue_push)(queue, data);
}

gpointer g_async_queue_pop(GAsyncQueue *queue)
{
    return taken(REAL(g_async_queue_pop)(queue));
}

gpointer g_async_queue_try_pop(GAsyncQueue *queue)
{
    return taken(REAL(g_async_queue_try_pop)(queue));
}

gpointer g_async_queue_timeout_pop(GAsyncQueue *queue, guint64 timeout)
{
    return taken(REAL(g_async_queue_timeout_pop)(queue, timeout));
}

/* Every use of a counted thing comes before the end that its last reference gives it. */

gboolean g_atomic_ref_count_dec(gatomicrefcount *arc)
{
    release(arc);

    gboolean was_last = REAL(g_atomic_ref_count_dec)(arc);

    if (was_last)
        acquire(arc);
    return was_last;
}

static _Thread_local GDestroyNotify clear_box;

static void acquire_and_clear(gpointer box)
{
    acquire(box);
    if (clear_box)
        clear_box(box);
}

void g_atomic_rc_box_release_full(gpointer mem_block, GDestroyNotify clear_func)
{
    release(mem_block);
    clear_box = clear_func;
    REAL(g_atomic_rc_box_release_full)(mem_block, acquire_and_clear);
}

/* A pool of threads is such a queue too. */

typedef struct {
    GFunc func;
    gpointer user_data;
} Work;

static void take_and_work(gpointer item, gpointer work)
{
    const Work *given = taken(work);

    given->func(taken(item), given->user_data);
}

GThreadPool *g_thread_pool_new(GFunc func, gpointer user_data, gint max_threads, gboolean exclusive,
                               GError **error)
{
    Work *work = g_memdup2(&(Work){func, user_data}, sizeof *work);

    release(work);
    return REAL(g_thread_pool_new)(take_and_work, work, max_threads, exclusive, error);
}

gboolean g_thread_pool_push(GThreadPool *pool, gpointer data, GError **error)
{
    release(data);
    return REAL(g_thread_pool_push)(pool, data, error);
}

/* A task's work comes after its start, and before its result and its end. */

static void run_task(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    ((GTaskThreadFunc)REAL(g_object_get_data)(taken(task), "work"))(task, source, data,
                                                                    cancellable);
    release(task);
}

static void on_task_ended(gpointer unused, GObject *task)
{
    acquire(task);
}

void g_task_run_in_thread(GTask *task, GTaskThreadFunc task_func)
{
    REAL(g_object_set_data)((GObject *)task, "work", task_func);
    REAL(g_object_weak_ref)((GObject *)task, on_task_ended, NULL);
    release(task);
    REAL(g_task_run_in_thread)(task, run_task);
}

gpointer g_task_propagate_pointer(GTask *task, GError **error)
{
    release(taken(task));
    return REAL(g_task_propagate_pointer)(task, error);
}
