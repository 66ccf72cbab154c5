/* Moves between the states of a camera. */
#include "camera.h"
#include "errors.h"
#include "suggest.h"

gboolean tof_camera_poll(TofCamera *camera, GError **error)
{
    gboolean polled = camera->driver->poll(camera, error);

    tof_camera_publish(camera);
    return tof_camera_report(camera, polled, error);
}

static gboolean check_move(const TofCamera *camera, guint to, GError **error)
{
    const TofState *states = camera->driver->states, *from = tof_camera_get_state(camera);

    if (from == &states[to] || (from->moves & 1u << to))
        return TRUE;

    g_autoptr(GString) allowed = g_string_new(NULL);

    for (guint i = 0; states[i].name; i++) {
        if (from->moves & 1u << i)
            g_string_append_printf(allowed, "%s%s", allowed->len ? ", " : "", states[i].name);
    }
    return tof_fail(error, TOF_ERROR_REFUSED, "cannot go from %s to %s; it can go to %s",
                    from->name, states[to].name,
                    allowed->len ? allowed->str : "no other state yet");
}

gboolean tof_camera_set_state(TofCamera *camera, const char *name, GError **error)
{
    const TofState *states = camera->driver->states;
    const char *names[sizeof states->moves * 8 + 1] = {NULL};

    for (guint i = 0; states[i].name; i++)
        names[i] = states[i].name;

    int to = tof_choose("state", name, names, error);

    if (to < 0 || !check_move(camera, to, error))
        return tof_camera_report(camera, FALSE, error);
    if (states[to].streams)
        return tof_camera_start(camera, error);
    if (!tof_camera_stop(camera, error))
        return FALSE;

    gboolean entered =
        tof_camera_get_state(camera) == &states[to] || camera->driver->enter(camera, to, error);

    tof_camera_publish(camera);
    return tof_camera_report(camera, entered, error);
}
