#include "source.h"

#include "profile.h"
#include "source-calibration.h"

/* One batch, so that the camera passes through no state that nobody asked for. */
static gboolean apply_settings(TofSource *source, const TofSourceSetup *setup, GError **error)
{
    g_autoptr(TofChanges) changes = tof_changes_new();

    if (setup->profile && !tof_profile_add_changes(setup->profile, source, changes, error))
        return FALSE;
    for (char **assignment = setup->assignments; assignment && *assignment; assignment++) {
        if (!tof_changes_parse(changes, tof_driver_get_map(source->driver), *assignment, error))
            return FALSE;
    }
    return changes->len == 0 || source->ops->apply(source, changes, setup->unsafe, error);
}

static gboolean set_up(TofSource *source, const TofSourceSetup *setup, GError **error)
{
    if ((setup->calibration || setup->lens) &&
        !tof_source_load_calibration(source, setup->calibration, setup->lens, error))
        return FALSE;
    return apply_settings(source, setup, error);
}

TofSource *tof_source_open(const char *name, const TofSourceOptions *options, GError **error)
{
    g_autoptr(TofSource) source = NULL;
    TofConnection connection;

    if (tof_source_name_is_file(name))
        source = tof_replay_source_open(name, options->unpaced, error);
    else if (tof_source_name_connect(name, &connection, error))
        source = tof_camera_source_open(connection, options, error);
    if (!source)
        return NULL;
    source->name = g_filename_display_name(name);
    if (options->setup && !set_up(source, options->setup, error))
        return NULL;
    return g_steal_pointer(&source);
}

void tof_source_free(TofSource *source)
{
    g_free(source->name);
    g_free(source->title);
    g_free(source->warning);
    g_clear_pointer(&source->calibration, tof_calibration_unref);
    source->ops->free(source);
}

gboolean tof_source_set_calibration(TofSource *source, TofCalibration *calibration, GError **error)
{
    g_autoptr(TofCalibration) old = source->calibration;
    TofSourceStatus status = source->ops->get_status(source);

    source->calibration = calibration ? tof_calibration_ref(calibration) : NULL;
    return !source->ops->seek || status.running ||
           source->ops->seek(source, status.position, error);
}

void tof_source_warn(TofSource *source, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    g_autofree char *before = source->warning;

    source->warning = before ? g_strconcat(before, "; ", text, NULL) : g_strdup(text);
}

void tof_source_deliver(TofRawFrame *frame, gpointer source)
{
    TofSource *self = source;

    if (self->calibration)
        tof_source_calibrate_frame(self, frame);
    if (self->sink)
        self->sink(frame, self->sink_data);
}
