/* Does to a kit what the command line cannot: it writes and reads while an image is under way, and
 * watches a stopped kit. It prints a line for each frame, and for the error that ends it.
 *
 *   drive-kit evalkit|tofcam ADDRESS STEP...
 *
 * A step is "start", "stop", "frame", "ask" for a pump with no time, "poll", "watch" until the kit
 * is gone, or NAME=VALUE. */
#include <stdio.h>

#include "bridges/connection.h"
#include "camera.h"
#include "errors.h"

#define PUMP_NS 10000000

static void print_frame(TofRawFrame *frame, gpointer unused)
{
    g_autoptr(GString) line = g_string_new(NULL);

    g_string_printf(line, "%ux%u %.0f", frame->lens.width, frame->lens.height,
                    tof_settings_get(frame->settings, "integration_time", 0));
    for (guint i = 0; i < 2; i++)
        g_string_append_printf(line, " %u", frame->planes[i].samples[0]);
    puts(line->str);
}

static gboolean take_frame(TofCamera *camera, GError **error)
{
    const guint64 sequence = camera->next_sequence;

    while (camera->next_sequence == sequence) {
        if (!tof_camera_pump(camera, PUMP_NS, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean watch(TofBridge *bridge, GError **error)
{
    puts("watching");
    while (bridge->ops->check(bridge, error))
        bridge->ops->sleep_until(bridge, tof_bridge_now(bridge) + PUMP_NS);
    return FALSE;
}

static gboolean take_step(TofCamera *camera, const char *step, GError **error)
{
    if (g_str_equal(step, "start"))
        return tof_camera_start(camera, error);
    if (g_str_equal(step, "stop"))
        return tof_camera_stop(camera, error);
    if (g_str_equal(step, "frame"))
        return take_frame(camera, error);
    if (g_str_equal(step, "ask"))
        return tof_camera_pump(camera, 0, error) && puts("asked") >= 0;
    if (g_str_equal(step, "poll"))
        return tof_camera_refresh(camera, error) && tof_camera_poll(camera, error);
    if (g_str_equal(step, "watch"))
        return watch(camera->bridge, error);

    g_autoptr(TofChanges) changes = tof_changes_new();

    return tof_changes_parse(changes, camera->configuration.map, step, error) &&
           tof_camera_apply(camera, changes, FALSE, error);
}

static gboolean drive(char **arguments, GError **error)
{
    TofConnection connection;

    if (!(g_str_equal(arguments[0], "evalkit") ? tof_connect_evalkit : tof_connect_tofcam)(
            arguments[1], &connection, error))
        return FALSE;
    g_free(connection.title);

    g_autoptr(TofCamera) camera = tof_camera_open(connection.driver, connection.bridge, error);

    if (!camera)
        return FALSE;
    tof_camera_set_sink(camera, print_frame, NULL);
    for (char **step = arguments + 2; *step; step++) {
        if (!take_step(camera, *step, error))
            return FALSE;
    }
    return TRUE;
}

int main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;

    g_assert(argc >= 3);
    setvbuf(stdout, NULL, _IOLBF, 0);
    if (!drive(argv + 1, &error))
        printf("%s: %s\n", error->code == TOF_ERROR_GONE ? "gone" : "error", error->message);
    return 0;
}
