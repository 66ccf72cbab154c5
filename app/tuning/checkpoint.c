#include "checkpoint.h"

#include "errors.h"

struct TofCheckpoint {
    TofSource *source;
    TofProfile *profile;
    gboolean running;
    const TofState *state; /* NULL for a recording */
};

TofCheckpoint *tof_checkpoint_new(TofSource *source)
{
    TofCheckpoint *checkpoint = g_new(TofCheckpoint, 1);

    *checkpoint = (TofCheckpoint){source, tof_profile_capture(source),
                                  source->ops->get_status(source).running,
                                  source->camera ? tof_camera_get_state(source->camera) : NULL};
    return checkpoint;
}

/* A camera that was put to sleep takes no settings, so it goes to a dark state that does. */
static gboolean wake(const TofRehearsal *present, const TofChanges *changes, GError **error)
{
    TofSource *source = present->source;
    const TofState *states = source->driver->states;
    TofRehearsal rehearsal = *present;

    if (!source->camera || tof_rehearse(&rehearsal, changes, TRUE, NULL))
        return TRUE;
    for (guint i = 0; states[i].name; i++) {
        rehearsal.configuration.state = i;
        if (!states[i].streams && tof_rehearse(&rehearsal, changes, TRUE, NULL))
            return source->ops->set_state(source, states[i].name, error);
    }
    return TRUE;
}

/* A hazardous value that the camera had before needs no new consent. */
static gboolean restore_settings(const TofCheckpoint *checkpoint, GError **error)
{
    TofSource *source = checkpoint->source;
    g_autofree char *unchangeable = NULL;
    TofRehearsal present;

    tof_rehearsal_init(&present, source);

    g_autoptr(TofChanges) all =
        tof_profile_make_changes(checkpoint->profile, &present, &unchangeable, NULL);
    g_autoptr(TofChanges) changes = tof_rehearsal_prune(&present, all);

    return changes->len == 0 ||
           (wake(&present, changes, error) && source->ops->apply(source, changes, TRUE, error));
}

static gboolean restore(const TofCheckpoint *checkpoint, GError **error)
{
    TofSource *source = checkpoint->source;

    /* The light goes off first. */
    if (!checkpoint->running && !source->ops->stop(source, error))
        return FALSE;
    if (!restore_settings(checkpoint, error))
        return FALSE;
    if (checkpoint->running)
        return source->ops->start(source, error);
    return !source->camera || tof_camera_get_state(source->camera) == checkpoint->state ||
           source->ops->set_state(source, checkpoint->state->name, error);
}

gboolean tof_checkpoint_restore(TofCheckpoint *checkpoint, gboolean done, GError **error)
{
    g_autoptr(GError) failure = NULL;

    /* The glitch that ended the job may take one more transaction with it. */
    gboolean restored = restore(checkpoint, NULL) || restore(checkpoint, &failure);

    tof_profile_free(checkpoint->profile);
    g_free(checkpoint);
    if (restored || !error)
        return done && restored;

    g_autoptr(GError) cause = g_steal_pointer(error);
    gboolean is_gone = failure->code == TOF_ERROR_GONE;

    if (cause && g_str_equal(cause->message, failure->message))
        return tof_fail(error, cause->code, "%s; its settings could not be put back",
                        cause->message);
    return tof_fail(error, is_gone ? TOF_ERROR_GONE : TOF_ERROR_DEVICE,
                    "%s%sthe settings could not be put back: %s", cause ? cause->message : "",
                    cause ? "; " : "", failure->message);
}
