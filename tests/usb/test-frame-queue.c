#include "bridges/usb/frame-queue.h"

static void push(TofFrameQueue *queue, guint8 number, guint lost)
{
    guint8 *buffer = tof_frame_queue_get_buffer(queue);

    buffer[0] = number;
    tof_frame_queue_push(queue, &(TofWireFrame){buffer, 1, lost});
}

static void test_drops_the_oldest(void)
{
    g_autoptr(TofFrameQueue) queue = tof_frame_queue_new(3, 1);

    push(queue, 1, 0);

    TofWireFrame held = tof_frame_queue_pop(queue, 0);

    for (guint8 number = 2; number <= 7; number++)
        push(queue, number, number == 3 ? 10 : 0);
    g_assert_cmpuint(held.bytes[0], ==, 1);
    for (guint number = 5; number <= 7; number++) {
        TofWireFrame frame = tof_frame_queue_pop(queue, 0);

        g_assert_cmpuint(frame.bytes[0], ==, number);
        g_assert_cmpuint(frame.lost, ==, number == 5 ? 13 : 0);
    }
    g_assert_null(tof_frame_queue_pop(queue, 0).bytes);
}

static void test_reuses_memory(void)
{
    g_autoptr(TofFrameQueue) queue = tof_frame_queue_new(15, 1);
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);

    for (guint8 number = 0; number < 100; number++) {
        push(queue, number, 0);
        g_hash_table_add(seen, (gpointer)tof_frame_queue_pop(queue, 0).bytes);
    }
    g_assert_cmpuint(g_hash_table_size(seen), ==, 3);
}

static void test_wakes(void)
{
    g_autoptr(TofFrameQueue) queue = tof_frame_queue_new(2, 1);

    push(queue, 1, 0);
    tof_frame_queue_wake(queue);
    g_assert_nonnull(tof_frame_queue_pop(queue, G_MAXINT64).bytes);
    g_assert_null(tof_frame_queue_pop(queue, G_MAXINT64).bytes);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/frame-queue/drops-the-oldest", test_drops_the_oldest);
    g_test_add_func("/frame-queue/reuses-memory", test_reuses_memory);
    g_test_add_func("/frame-queue/wakes", test_wakes);
    return g_test_run();
}
