/* Runs a script on a camera. */
#include "camera.h"
#include "errors.h"

static gboolean vet_script(const TofCamera *camera, const TofScript *script, gboolean unsafe,
                           GError **error)
{
    TofConfiguration simulated = camera->configuration;

    for (guint i = 0; i < script->lines->len; i++) {
        const TofScriptLine *line = &g_array_index(script->lines, TofScriptLine, i);

        if (!camera->driver->vet(&simulated, line, unsafe, error))
            return tof_script_blame(script, line, error);
    }
    return TRUE;
}

static gboolean run_lines(TofCamera *camera, TofScript *script, GError **error)
{
    for (guint i = 0; i < script->lines->len; i++) {
        TofScriptLine *line = &g_array_index(script->lines, TofScriptLine, i);
        gboolean going = !(script->interrupted && *script->interrupted) ||
                         tof_fail(error, TOF_ERROR_DEVICE, "the script was interrupted");

        if (!going || !camera->driver->transact(camera, line->write, line->n_write, line->read,
                                                line->n_read, error)) {
            g_prefix_error(error, "the lines before this one ran; ");
            return tof_script_blame(script, line, error);
        }
    }
    return TRUE;
}

gboolean tof_camera_run_script(TofCamera *camera, TofScript *script, gboolean unsafe,
                               GError **error)
{
    if ((camera->streaming && !tof_camera_stop(camera, error)) ||
        !vet_script(camera, script, unsafe, error))
        return FALSE;

    /* Whatever the script did, even half of it, the host's picture of the camera is out of date. */
    gboolean ran = run_lines(camera, script, error);
    GError **later = ran ? error : NULL;

    return tof_camera_poll(camera, later) &&
           tof_camera_report(camera, tof_camera_refresh(camera, later), later) && ran;
}
