#include "virtual-options.h"

#include <math.h>

#include "errors.h"
#include "quantity.h"
#include "suggest.h"

enum {
    SCENE,
    DISTANCE,
    TILT,
    SEED,
    NOISE,
    ERRORS,
    FAULT,
    COLD,
    PACE
};

static const char *const keys[] = {"scene",  "distance", "tilt", "seed", "noise",
                                   "errors", "fault",    "cold", "pace", NULL};

static gboolean parse_number(const char *text, const char *unit, double min, double max,
                             double *value, GError **error)
{
    if (!tof_quantity_parse(text, unit, value, error))
        return FALSE;
    if (*value < min || *value > max)
        return tof_fail(error, TOF_ERROR_REFUSED, "%s is out of range; it takes %.0f to %.0f%s%s",
                        text, min, max, *unit ? " " : "", unit);
    return TRUE;
}

static gboolean parse_switch(const char *text, gboolean *value, GError **error)
{
    int index = tof_choose("value", text, (const char *const[]){"off", "on", NULL}, error);

    *value = index == 1;
    return index >= 0;
}

static gboolean parse_seed(const char *text, guint32 *seed, GError **error)
{
    double number;

    if (!parse_number(text, "", 0, G_MAXUINT32, &number, error))
        return FALSE;
    if (number != floor(number))
        return tof_fail(error, TOF_ERROR_REFUSED, "%s is not a whole number", text);
    *seed = (guint32)number;
    return TRUE;
}

static gboolean parse_scene(const char *text, TofSceneKind *scene, GError **error)
{
    int index = tof_choose("scene", text, (const char *const[]){"room", "wall", NULL}, error);

    *scene = index == 1 ? TOF_SCENE_WALL : TOF_SCENE_ROOM;
    return index >= 0;
}

/* "KIND:AFTER" or "KIND:AFTER:COUNT". */
static gboolean parse_fault(const char *text, TofFault *faults, GError **error)
{
    static const char *const kinds[] = {"nack", "lost", "short", "unplug", "overheat", NULL};
    g_auto(GStrv) parts = g_strsplit(*text ? text : ":", ":", 3);
    int kind = tof_choose("fault", parts[0], kinds, error);
    TofFault fault = {.count = 1};

    if (kind < 0)
        return FALSE;
    if (!parts[1] ||
        !g_ascii_string_to_unsigned(parts[1], 10, 0, G_MAXUINT32, &fault.after, NULL) ||
        (parts[2] && !g_ascii_string_to_unsigned(parts[2], 10, 1, G_MAXUINT32, &fault.count, NULL)))
        return tof_fail(error, TOF_ERROR_USAGE,
                        "write %s:AFTER or %s:AFTER:COUNT, in whole numbers", kinds[kind],
                        kinds[kind]);
    faults[kind] = fault;
    return TRUE;
}

static gboolean parse_value(TofVirtualOptions *options, int key, const char *text, GError **error)
{
    switch (key) {
    case SCENE:
        return parse_scene(text, &options->scene, error);
    case DISTANCE:
        return parse_number(text, "mm", 10, 200000, &options->distance_mm, error);
    case TILT:
        return parse_number(text, "deg", -85, 85, &options->tilt_degrees, error);
    case SEED:
        return parse_seed(text, &options->seed, error);
    case NOISE:
        return parse_switch(text, &options->noise, error);
    case ERRORS:
        return parse_switch(text, &options->errors, error);
    case FAULT:
        return parse_fault(text, options->faults, error);
    case COLD:
        return parse_switch(text, &options->cold, error);
    default:
        return parse_switch(text, &options->paced, error);
    }
}

gboolean tof_virtual_options_parse(TofVirtualOptions *options, const char *const *pairs,
                                   GError **error)
{
    gboolean given[G_N_ELEMENTS(keys)] = {FALSE};

    *options = (TofVirtualOptions){.distance_mm = 1000, .seed = 1, .noise = TRUE, .paced = TRUE};
    for (; *pairs; pairs++) {
        g_auto(GStrv) pair = g_strsplit(*pairs, "=", 2);

        if (!pair[0])
            continue;

        int key = tof_choose("option", g_strstrip(pair[0]), keys, error);

        if (key < 0)
            return FALSE;
        if (!pair[1])
            return tof_fail(error, TOF_ERROR_USAGE, "%s has no value; write %s=VALUE", keys[key],
                            keys[key]);
        if (!parse_value(options, key, g_strstrip(pair[1]), error)) {
            g_prefix_error(error, "%s: ", keys[key]);
            return FALSE;
        }
        given[key] = TRUE;
    }

    /* Only the wall has these, so naming one chooses it. */
    if (given[DISTANCE] || given[TILT]) {
        if (given[SCENE] && options->scene != TOF_SCENE_WALL)
            return tof_fail(error, TOF_ERROR_USAGE, "distance and tilt need scene=wall");
        options->scene = TOF_SCENE_WALL;
    }
    return TRUE;
}
