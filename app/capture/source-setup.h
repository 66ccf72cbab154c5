/* What a source is given as it opens. */
#pragma once

#include <glib.h>

/* Any member may be NULL. Whoever fills it in owns the strings. */
typedef struct {
    char *profile;            /* a path, or the name of a shipped one */
    GStrv assignments;        /* "NAME=VALUE", which go over the profile's */
    char *calibration, *lens; /* paths */
    gboolean unsafe;          /* confirms writes that can harm the camera */
} TofSourceSetup;

/* NULL gives an empty one. */
TofSourceSetup tof_source_setup_copy(const TofSourceSetup *setup);
void tof_source_setup_clear(TofSourceSetup *setup);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TofSourceSetup, tof_source_setup_clear)
