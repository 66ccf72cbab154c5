#include "stand-in.h"

#include <string.h>

#include "profile.h"
#include "virtual/virtual-options.h"

gboolean tof_source_is_virtual(const TofSource *source)
{
    return source->camera &&
           g_ascii_strncasecmp(source->name, TOF_VIRTUAL_PREFIX, strlen(TOF_VIRTUAL_PREFIX)) == 0;
}

static char *make_option(double distance_mm)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];

    return g_strconcat("distance=", g_ascii_dtostr(digits, sizeof digits, distance_mm), NULL);
}

gboolean tof_stand_in_check_distance(double distance_mm, GError **error)
{
    g_autofree char *option = make_option(distance_mm);
    TofVirtualOptions options;

    return tof_virtual_options_parse(&options, (const char *const[]){option, NULL}, error);
}

TofSource *tof_stand_in_open(TofSource *source, double distance_mm, GError **error)
{
    if (!source->ops->stop(source, error))
        return NULL;

    /* Of an option that is given twice, the later counts. */
    g_autofree char *option = make_option(distance_mm);
    g_autofree char *name = g_strjoin(",", source->name, "scene=wall", option, NULL);
    g_autoptr(TofSource) stand_in = tof_source_open(name, &(TofSourceOptions){0}, error);
    g_autoptr(TofProfile) profile = tof_profile_capture(source);
    const TofBridge *bridge = source->camera->bridge;

    if (!stand_in)
        return NULL;
    tof_bridge_set_trace(stand_in->camera->bridge, bridge->trace, bridge->trace_data);
    return tof_source_set_calibration(stand_in, source->calibration, error) &&
                   tof_source_apply_pruned(stand_in, profile->settings, TRUE, error)
               ? g_steal_pointer(&stand_in)
               : NULL;
}
