#include "source-calibration.h"

#include <string.h>

#include "calibration-load.h"
#include "correction.h"

static void note_size(TofRawFrame *frame, gpointer user_data)
{
    TofUnit *unit = user_data;

    unit->width = frame->lens.width;
    unit->height = frame->lens.height;
}

/* Depth images of no known camera have whatever size the recording shows. */
static gboolean find_size(TofSource *source, TofUnit *unit, GError **error)
{
    const TofRawFrameFunc sink = source->sink;
    gpointer sink_data = source->sink_data;

    if (tof_get_sensor_size(source->driver, &unit->width, &unit->height))
        return TRUE;
    source->sink = note_size;
    source->sink_data = unit;

    gboolean found = source->ops->seek(source, source->ops->get_status(source).position, error);

    source->sink = sink;
    source->sink_data = sink_data;
    return found;
}

gboolean tof_source_load_calibration(TofSource *source, const char *calibration_path,
                                     const char *lens_path, GError **error)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    TofUnit unit = {source->driver, tof_facts_get(source->identity, "serial")};
    g_autoptr(TofCalibration) calibration =
        find_size(source, &unit, error)
            ? tof_calibration_load(&unit, calibration_path, lens_path, warnings, error)
            : NULL;

    if (!calibration)
        return FALSE;
    for (guint i = 0; i < warnings->len; i++)
        tof_source_warn(source, "%s", (const char *)warnings->pdata[i]);
    return tof_source_set_calibration(source, calibration, error);
}

void tof_source_calibrate_frame(TofSource *source, TofRawFrame *frame)
{
    tof_calibrate_frame(source->driver, frame, &source->calibration);

    g_autofree char *doubt = tof_find_calibration_doubt(source->driver, frame);

    if (!doubt || (source->warning && strstr(source->warning, doubt)))
        return;

    /* A camera's frames come after its warning has been shown. */
    tof_source_warn(source, "%s", doubt);
    if (source->camera)
        tof_camera_notify(source->camera, "%s", doubt);
}
