#include "resumption.h"

#include <string.h>

#include "errors.h"

struct TofResumption {
    const TofDriver *driver;
    char *serial; /* or NULL, if the camera tells none */
    TofConfiguration configuration;
    TofCalibration *calibration;
    guint64 next_sequence;
    TofDrops drops;
    gboolean running;
};

TofResumption *tof_resumption_new(const TofSource *source, gboolean running)
{
    const TofCamera *camera = source->camera;
    const TofResumption resumption = {
        .driver = source->driver,
        .serial = g_strdup(tof_facts_get(camera->identity, "serial")),
        .configuration = camera->configuration,
        .calibration = source->calibration ? tof_calibration_ref(source->calibration) : NULL,
        .next_sequence = camera->next_sequence,
        .drops = camera->drops,
        .running = running,
    };

    return g_memdup2(&resumption, sizeof resumption);
}

void tof_resumption_free(TofResumption *resumption)
{
    g_clear_pointer(&resumption->calibration, tof_calibration_unref);
    g_free(resumption->serial);
    g_free(resumption);
}

/* The same unit took these values before, so they need no second check or confirmation. What the
 * driver itself keeps in registers stays as opening left it. */
static gboolean restore_settings(TofCamera *camera, const TofConfiguration *before, GError **error)
{
    TofConfiguration target = camera->configuration;

    for (guint i = 0; i < target.map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(target.map, i);

        if (field->access == TOF_ACCESS_READ_WRITE && field->type != TOF_FIELD_ACTION)
            tof_configuration_put(&target, field, tof_configuration_get(before, field));
    }
    memcpy(target.asked, before->asked, sizeof target.asked);
    return tof_camera_report(camera, tof_camera_write_configuration(camera, &target, error), error);
}

TofSource *tof_resumption_open(TofResumption *resumption, const char *name,
                               const TofSourceOptions *options, GError **error)
{
    g_autoptr(TofSource) source = tof_source_open(name, options, error);

    if (!source)
        return NULL;
    if (source->driver != resumption->driver) {
        g_set_error(error, TOF_ERROR, TOF_ERROR_DEVICE,
                    "%s is now another kind of camera; open it afresh", source->name);
        return NULL;
    }

    TofCamera *camera = source->camera;

    camera->next_sequence = resumption->next_sequence;
    camera->drops = resumption->drops;
    if (g_strcmp0(tof_facts_get(camera->identity, "serial"), resumption->serial) != 0) {
        tof_source_warn(source, "this is another unit, so it is stopped and has its own settings");
        resumption->running = FALSE;
    } else if (!restore_settings(camera, &resumption->configuration, error) ||
               !tof_source_set_calibration(source, resumption->calibration, error)) {
        return NULL;
    }
    return g_steal_pointer(&source);
}

gboolean tof_resumption_wants_start(const TofResumption *resumption)
{
    return resumption->running;
}
