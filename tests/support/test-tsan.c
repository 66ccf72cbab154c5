/* ThreadSanitizer, as this build sets it up, passes what a GLib lock guards and reports the rest.
 */
#include <glib.h>

static GMutex mutex;
static int count;

static gpointer add(gpointer locks)
{
    if (locks)
        g_mutex_lock(&mutex);
    count++;
    if (locks)
        g_mutex_unlock(&mutex);
    return NULL;
}

static void test_two_threads(gconstpointer locks)
{
    if (g_test_subprocess()) {
        GThread *thread = g_thread_new("other", add, (gpointer)locks);

        add((gpointer)locks);
        g_thread_join(thread);
        return;
    }
    g_test_trap_subprocess(NULL, 0, 0);
    if (locks)
        g_test_trap_assert_passed();
    else
        g_test_trap_assert_stderr("*data race*");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/tsan/locked", &mutex, test_two_threads);
    g_test_add_data_func("/tsan/unlocked", NULL, test_two_threads);
    return g_test_run();
}
