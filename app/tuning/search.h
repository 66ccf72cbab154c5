/* Looks for the least noise within limits on a grid, in few trials. It knows nothing of cameras.
 *
 * It takes one axis at a time. Noise mostly falls toward one end of an axis until a limit stops it,
 * so the search tries the ends and then halves the way to that limit. */
#pragma once

#include "axis.h"

typedef struct {
    double violation;   /* how far outside the limits; 0 within them */
    gboolean is_excess; /* of light or time, as opposed to a lack */
    double noise;       /* INFINITY if there is too little to tell */
} TofVerdict;

typedef struct {
    guint n_axes;
    guint lengths[TOF_MAX_AXES];
    gboolean is_unordered[TOF_MAX_AXES]; /* so that each of its values is tried */

    /* It is asked about the same positions again and again, and should remember its trials. */
    gboolean (*judge)(const guint *position, TofVerdict *verdict, gpointer user_data,
                      GError **error);
    gpointer user_data;
} TofSearch;

/* Moves `position`, an index on each axis, to the best that it finds. That may still be outside the
 * limits. Fails only if the judge does. */
gboolean tof_search_run(const TofSearch *search, guint *position, GError **error);
