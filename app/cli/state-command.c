#include "command.h"
#include "result.h"

static gboolean run_state(TofCall *call, GError **error)
{
    TofCamera *camera = tof_call_open_camera(call, error);

    if (!camera)
        return FALSE;
    for (const char *const *name = call->arguments + 1; *name; name++) {
        if (!tof_camera_set_state(camera, *name, error))
            return FALSE;
    }
    if (!tof_camera_poll(camera, error))
        return FALSE;
    tof_result_add_state(call->result, camera);
    if (camera->streaming)
        tof_warn("the camera stops again as this command ends, so that its light is not left on");
    return TRUE;
}

const TofCommand tof_command_state = {
    .name = "state",
    .usage = "SOURCE [STATE...]",
    .summary = "Show the camera's state, after moving to each state given",
    .min_arguments = 1,
    .max_arguments = G_MAXUINT,
    .shared = TOF_TAKES_SOURCE,
    .run = run_state,
};
