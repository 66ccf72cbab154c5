#include "settling.h"

#include <math.h>

#include "errors.h"
#include "filters/filters.h"
#include "filters/temporal.h"

/* No queue between a camera and the host is this long, and no automatic exposure this slow. */
#define MAX_FRAMES 64

/* An automatic exposure has settled once the picture is this steady for this many frames. */
#define STEADY_SHARE 0.02
#define STEADY_FRAMES 2

/* The S110D's datasheet does not say how far back its temporal filter looks. This allows a frame
 * for every 8 of its weight, so 4 from the factory and 32 at most. */
#define WEIGHT_PER_FRAME 8

/* A setting for which the frame shows another value than the camera now holds, or NULL. */
static const TofField *find_stale_setting(const TofCamera *camera, const TofSettings *carried)
{
    const TofRegisterMap *map = camera->configuration.map;

    for (guint i = 0; carried != camera->settings && i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);
        double held = tof_settings_get(camera->settings, field->name, 0);

        if (field->access == TOF_ACCESS_READ_WRITE &&
            tof_settings_get(carried, field->name, held) != held)
            return field;
    }
    return NULL;
}

static gboolean carries_settings(TofSettling *settling, const TofRawFrame *raw, GError **error)
{
    const TofCamera *camera = settling->source->camera;
    const TofField *stale = camera ? find_stale_setting(camera, raw->settings) : NULL;

    if (!stale || ++settling->n_stale <= MAX_FRAMES)
        return !stale;
    if (!settling->follows_change)
        return TRUE;

    g_autofree char *shown =
        tof_field_format(stale, tof_settings_get(raw->settings, stale->name, 0));

    return tof_fail(error, TOF_ERROR_DEVICE,
                    "%s: after %d frames, they still show %s=%s and not what the camera was given",
                    camera->driver->model, MAX_FRAMES, stale->name, shown);
}

static void watch_exposure(TofSettling *settling, const TofDepthFrame *frame)
{
    /* Where the picture is saturated, only the time shows that the exposure still moves. */
    const double time = tof_settings_get(frame->raw->settings, "integration_time", 1);
    double light = 0;

    for (gsize i = 0; i < tof_depth_frame_count_pixels(frame); i++)
        light += frame->amplitude[i];
    light *= time;

    gboolean steady =
        settling->n_passed > 0 && fabs(light - settling->light) <= STEADY_SHARE * light;

    settling->n_steady = steady ? settling->n_steady + 1 : 0;
    settling->light = light;
}

static gboolean has_settled(TofSettling *settling, const TofDepthFrame *frame)
{
    const TofRawFrame *raw = frame->raw;
    double n_needed = tof_filters_from_settings(raw->host).temporal ? TOF_TEMPORAL_PERIOD : 0;

    if (!settling->source->camera) {
        settling->was_cut_short = n_needed > (double)settling->n_spare;
        return settling->n_passed >= fmin(n_needed, (double)settling->n_spare);
    }

    watch_exposure(settling, frame);
    n_needed += tof_settings_get(raw->settings, "temporal_mblur", 0) / WEIGHT_PER_FRAME;
    return settling->n_passed >= n_needed &&
           (settling->n_steady >= STEADY_FRAMES || settling->n_passed >= MAX_FRAMES);
}

gboolean tof_settling_is_over(TofSettling *settling, const TofDepthFrame *frame, GError **error)
{
    if (!carries_settings(settling, frame->raw, error))
        return FALSE;

    gboolean over = settling->n_asked == TOF_SETTLING_AUTOMATIC
                        ? has_settled(settling, frame)
                        : settling->n_passed >= (guint)settling->n_asked;

    settling->n_passed += !over;
    return over;
}
