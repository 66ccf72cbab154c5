/* What the command line cannot show, for the Python tests to run against the fake's "u300-1".
 * Usage: usb-client SCENARIO [ARGUMENT...] */
#include <malloc.h>
#include <stdio.h>

#include "bridges/usb/u300.h"
#include "bridges/usb/uvc.h"
#include "session.h"
#include "support.h"
#include "virtual/virtual-bridge.h"

#define ID "3674:0101"
#define SECOND_NS G_GINT64_CONSTANT(1000000000)
#define PATIENCE_NS (100 * SECOND_NS)

typedef guint8 Packet[16];

static const Packet go_active = {0xA1, 0xB0, 4, 0, 0x0D, 0, 0, 0, 0, 0, 0xFF, 0, 0};
static const Packet set_lanes = {0xA1, 0xB0, 4, 0, 0x06, 0, 0x7E, 0, 0, 0, 0x2F, 1, 0x30};

static void tell_fake(const char *command)
{
    char answer[8];

    g_print("fake %s\n", command);
    g_assert_nonnull(fgets(answer, sizeof answer, stdin));
}

static void print_frame(const TofWireFrame *frame)
{
    g_autofree char *checksum =
        g_compute_checksum_for_data(G_CHECKSUM_MD5, frame->bytes, frame->size);

    g_print("%s %zu %u %" G_GINT64_FORMAT "\n", checksum, frame->size, frame->lost,
            frame->device_ns);
}

/* SOURCE MODE COUNT: the first frames of a virtual S110D, with no USB in between. */
static void print_reference(char **arguments)
{
    g_autofree char *source = g_strconcat(arguments[0], ",pace=off", NULL);
    g_auto(GStrv) words = g_strsplit(source, ",", 0);
    const Packet set_mode = {0xA1, 0xB0, 4, 0, 0x09, [12] = arguments[1][0] - '0'};
    TofVirtualOptions options;
    TofWireFrame frame;

    g_assert_true(tof_virtual_options_parse(&options, (const char *const *)words + 1, NULL));

    g_autoptr(TofBridge) bridge = tof_virtual_bridge_new(words[0], &options, NULL);

    g_assert_true(bridge->ops->start(bridge, &(TofWireFormat){0}, NULL));
    g_assert_true(tof_bridge_transact(bridge, &(TofI2cTransaction){0x70, set_mode, 16}, NULL));
    g_assert_true(tof_bridge_transact(bridge, &(TofI2cTransaction){0x70, go_active, 16}, NULL));
    for (guint64 n = g_ascii_strtoull(arguments[2], NULL, 10); n > 0; n--) {
        g_assert_true(tof_bridge_read(bridge, tof_bridge_now(bridge) + SECOND_NS, &frame, NULL));
        print_frame(&frame);
    }
}

static TofUsbDevice *open_device(void)
{
    g_autoptr(GError) error = NULL;
    TofUsbDevice *device = tof_usb_device_open(ID, &error);

    g_assert_no_error(error);
    return device;
}

static void send_raw(TofVideoPath *video, const Packet packet)
{
    guint8 announcement[6] = {packet[6], 0, 0, 0, sizeof(Packet)}, padded[76] = {0};

    memcpy(padded, packet, sizeof(Packet));
    g_assert_true(tof_uvc_set(video, 3, 5, announcement, sizeof announcement, NULL));
    g_assert_true(tof_uvc_set(video, 3, 6, padded, sizeof padded, NULL));
}

/* Mode 2, from the camera's very first frame. A high rate makes the queue long enough for any
 * delay on a busy machine. */
static TofVideoPath *start_video(double frame_rate)
{
    g_autoptr(GError) error = NULL;
    TofVideoPath *video = tof_uvc_open(open_device(), &error);

    g_assert_no_error(error);

    TofVideoFormat format = g_array_index(video->formats, TofVideoFormat, 2);

    format.frame_rate = frame_rate;
    video->ops->start(video, &format, &error);
    g_assert_no_error(error);
    send_raw(video, set_lanes);
    send_raw(video, go_active);
    return video;
}

static gboolean read_frame(TofVideoPath *video, TofWireFrame *frame, GError **error)
{
    return video->ops->read(video, tof_system_now(NULL) + PATIENCE_NS, frame, error);
}

/* COUNT RATE */
static void print_stream(char **arguments)
{
    g_autoptr(TofVideoPath) video = start_video(g_ascii_strtod(arguments[1], NULL));
    g_autoptr(GError) error = NULL;
    TofWireFrame frame;

    for (guint64 n = g_ascii_strtoull(arguments[0], NULL, 10); n > 0; n--) {
        read_frame(video, &frame, &error);
        g_assert_no_error(error);
        g_assert_nonnull(frame.bytes);
        print_frame(&frame);
    }
}

/* Goes round the product's guards, to show that the fake would notice. */
static void misbehave(char **arguments)
{
    g_autoptr(TofVideoPath) video = tof_uvc_open(open_device(), NULL);

    send_raw(video, (Packet){0xA1, 0xB0, 4, 0, 0x20, 0x2D, [10] = 0xFF});
    send_raw(video, (Packet){0xA1, 0xB0, 4, 0, 0x09, 0x00, [10] = 0xFF});
}

static void try_harm(char **arguments)
{
    g_autoptr(TofBridge) bridge = tof_u300_open(open_device(), NULL, NULL);
    const Packet update_firmware = {0xA1, 0xB0, 4, 0, 0xFF, 0xFF, [10] = 0xFF};
    GError *error = NULL;

    tof_bridge_transact(bridge, &(TofI2cTransaction){0x70, update_firmware, 16}, &error);
    tof_assert_error(&error, TOF_ERROR_REFUSED, "never sends it");
}

static guint count_entries(const char *path)
{
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    guint count = 0;

    while (g_dir_read_name(folder))
        count++;
    return count;
}

static void on_change(gpointer has_changed)
{
    *(gboolean *)has_changed = TRUE;
}

static void set_plugged(gboolean plugged, gboolean *has_changed)
{
    *has_changed = FALSE;
    tell_fake(plugged ? "plug u300-1" : "unplug u300-1");
    UNTIL(*has_changed);

    g_autoptr(GPtrArray) list = tof_usb_list();

    g_assert_cmpuint(list->len, ==, plugged);
}

/* In turn, the plug is pulled before the first frame, after it, and after a stop. */
static void run_cycle(guint cycle, gboolean *has_changed)
{
    set_plugged(TRUE, has_changed);

    g_autoptr(TofVideoPath) video = start_video(30);
    GError *error = NULL;
    TofWireFrame frame;

    if (cycle % 3 == 1)
        g_assert_true(read_frame(video, &frame, NULL) && frame.size == 768800);
    if (cycle % 3 == 2)
        video->ops->stop(video);
    g_assert_true(video->ops->check(video, NULL));
    set_plugged(FALSE, has_changed);
    while (cycle % 3 == 2 ? video->ops->check(video, &error) : read_frame(video, &frame, &error))
        g_assert_cmpuint(cycle % 3, !=, 2);
    tof_assert_error(&error, TOF_ERROR_GONE, "was unplugged");
}

static gpointer do_nothing(gpointer unused)
{
    return NULL;
}

/* The first cycles fill the libraries' caches. A thread's entry lingers briefly after its join. */
static void cycle_plug(char **arguments)
{
    gboolean has_changed;
    g_autoptr(TofUsbMonitor) monitor = tof_usb_monitor_new(NULL, on_change, &has_changed);

    /* ThreadSanitizer starts a thread of its own along with the program's first. */
    g_thread_join(g_thread_new("first", do_nothing, NULL));

    guint n_files = count_entries("/proc/self/fd"), n_threads = count_entries("/proc/self/task");
    gsize n_bytes = 0;

    for (guint cycle = 0; cycle < 100; cycle++) {
        struct mallinfo2 heap = mallinfo2();

        if (cycle == 20)
            n_bytes = heap.uordblks + heap.hblkhd;
        if (cycle == 98)
            g_print("%zd\n", (gssize)(heap.uordblks + heap.hblkhd - n_bytes));
        run_cycle(cycle, &has_changed);
    }
    g_assert_cmpuint(count_entries("/proc/self/fd"), ==, n_files);
    while (count_entries("/proc/self/task") > n_threads)
        g_thread_yield();
}

typedef struct {
    TofSession *session;
    gboolean answered;
    GError *failure;
} Live;

static void on_answer(GObject *session, GAsyncResult *result, gpointer user_data)
{
    g_autoptr(GError) error = NULL;

    tof_session_finish(TOF_SESSION(session), result, &error);
    g_assert_no_error(error);
    ((Live *)user_data)->answered = TRUE;
}

static void await_answer(Live *live)
{
    UNTIL(live->answered);
    live->answered = FALSE;
}

static void on_failed(TofSession *session, const GError *error, Live *live)
{
    g_assert_no_error(live->failure);
    live->failure = g_error_copy(error);
}

static TofSessionStatus get_status(const Live *live)
{
    TofSessionStatus status;

    tof_session_get_status(live->session, &status);
    return status;
}

static void swap_boards(Live *live, const char *unplug, const char *plug)
{
    tell_fake(unplug);
    UNTIL(live->failure && get_status(live).unplugged);
    tof_assert_error(&live->failure, TOF_ERROR_GONE, "unplugged");
    tell_fake(plug);
    UNTIL(!get_status(live).unplugged);
}

static gboolean has_frame_since(const Live *live, gint64 since_ns)
{
    g_autoptr(TofDepthFrame) frame = tof_session_ref_frame(live->session);

    if (!frame || frame->raw->monotonic_ns < since_ns)
        return FALSE;
    g_assert_cmpuint(frame->raw->n_planes, ==, 1);
    g_assert_cmpfloat(frame->depth[240 * 640 + 320], ==, 1540);
    return TRUE;
}

static void await_frame(const Live *live)
{
    gint64 now_ns = tof_system_now(NULL);

    UNTIL(has_frame_since(live, now_ns));
}

/* Each board has a module of its own, which stands for one that has lost its power. */
static void resume_session(char **arguments)
{
    g_autoptr(TofSession) session = tof_session_new(TOF_SESSION_LIVE);
    g_autoptr(TofChanges) changes = NULL;
    Live live = {session};

    g_signal_connect(session, "failed", G_CALLBACK(on_failed), &live);
    tof_session_open(session, "usb:" ID, NULL, on_answer, &live);
    await_answer(&live);
    changes = tof_changes_parse_all(tof_session_get_map(session),
                                    (const char *[]){"mode=2", "g_offset=40", NULL}, NULL);
    tof_session_apply(session, changes, FALSE, on_answer, &live);
    await_answer(&live);
    tof_session_start(session, on_answer, &live);
    await_answer(&live);
    await_frame(&live);

    swap_boards(&live, "unplug u300-1", "plug u300-2");
    await_frame(&live);

    tof_session_stop(session, on_answer, &live);
    await_answer(&live);
    swap_boards(&live, "unplug u300-2", "plug u300-3");
    g_assert_false(get_status(&live).running);
    tof_session_start(session, on_answer, &live);
    await_answer(&live);
    await_frame(&live);
    tof_session_close(session, on_answer, &live);
    await_answer(&live);
}

static gboolean has_written(const GPtrArray *frames)
{
    const TofRawFrame *last = frames->len ? frames->pdata[frames->len - 1] : NULL;

    return last && tof_settings_get(last->settings, "g_offset", 0) == 20;
}

static void keep_frame(TofRawFrame *frame, gpointer frames)
{
    g_ptr_array_add(frames, tof_raw_frame_ref(frame));
}

/* Two writes and a stop on one thread, each of which waits for longer than the queue lasts. Prints
 * the frames and the drops. */
static void write_while_streaming(char **arguments)
{
    g_autoptr(TofCamera) camera = tof_camera_open(tof_driver_find("s110d", NULL),
                                                  tof_u300_open(open_device(), NULL, NULL), NULL);
    g_autoptr(GPtrArray) frames =
        g_ptr_array_new_with_free_func((GDestroyNotify)tof_raw_frame_unref);
    const char *const steps[][3] = {{"mode=2", "frame_rate=7.5"}, {"g_offset=10"}, {"g_offset=20"}};

    tof_camera_set_sink(camera, keep_frame, frames);
    for (gsize i = 0; i < G_N_ELEMENTS(steps); i++) {
        g_autoptr(TofChanges) changes =
            tof_changes_parse_all(camera->configuration.map, steps[i], NULL);

        g_assert_true(tof_camera_apply(camera, changes, FALSE, NULL));
        g_assert_true(tof_camera_start(camera, NULL));
    }
    g_assert_true(tof_camera_stop(camera, NULL));
    g_assert_true(has_written(frames));
    g_print("%u\n%" G_GUINT64_FORMAT "\n", frames->len,
            camera->drops.bridge + camera->drops.decoder);
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*run)(char **arguments);
    } scenarios[] = {
        {"reference", print_reference},   {"stream", print_stream}, {"misbehave", misbehave},
        {"try-harm", try_harm},           {"cycle", cycle_plug},    {"session", resume_session},
        {"write", write_while_streaming},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(scenarios); i++) {
        if (g_strcmp0(argv[1], scenarios[i].name) == 0) {
            scenarios[i].run(argv + 2);
            return 0;
        }
    }
    return 2;
}
