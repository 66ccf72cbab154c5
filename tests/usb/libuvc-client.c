/* libuvc as a judge of the fake U300: it starts the module in mode 0 through libuvc's own calls,
 * and prints the checksums of its first frames. It links nothing of ours. */
#include <glib.h>
#include <libuvc/libuvc.h>

#define N_FRAMES 6

/* libuvc keeps only the newest frame, so on a busy machine some may be passed over. */
static void on_frame(uvc_frame_t *frame, void *checksums)
{
    g_async_queue_push(checksums,
                       g_compute_checksum_for_data(G_CHECKSUM_MD5, frame->data, frame->data_bytes));
}

int main(void)
{
    guint8 announcement[6] = {0, 0, 0, 0, 16, 0};
    guint8 go_active[76] = {0xA1, 0xB0, 4, 0, 0x0D, 0, 0, 0, 0, 0, 0xFF};
    g_autoptr(GAsyncQueue) checksums = g_async_queue_new_full(g_free);
    uvc_context_t *context;
    uvc_device_t *device;
    uvc_device_handle_t *handle;
    uvc_stream_ctrl_t control;

    g_assert_cmpint(uvc_init(&context, NULL), ==, 0);
    g_assert_cmpint(uvc_find_device(context, &device, 0x3674, 0x0101, NULL), ==, 0);
    g_assert_cmpint(uvc_open(device, &handle), ==, 0);
    g_assert_cmpint(
        uvc_get_stream_ctrl_format_size(handle, &control, UVC_FRAME_FORMAT_YUYV, 1600, 961, 30), ==,
        0);
    g_assert_cmpint(uvc_start_streaming(handle, &control, on_frame, checksums, 0), ==, 0);
    g_assert_cmpint(uvc_set_ctrl(handle, 3, 5, announcement, sizeof announcement), ==, 6);
    g_assert_cmpint(uvc_set_ctrl(handle, 3, 6, go_active, sizeof go_active), ==, 76);
    for (guint i = 0; i < N_FRAMES; i++) {
        g_autofree char *checksum = g_async_queue_pop(checksums);

        g_print("%s\n", checksum);
    }
    uvc_stop_streaming(handle);
    uvc_close(handle);
    uvc_unref_device(device);
    uvc_exit(context);
    return 0;
}
