/* Camera and host settings, kept in a file. A profile never changes once made, so any thread may
 * read it; what takes a source belongs on the source's thread. */
#pragma once

#include "rehearsal.h"

typedef struct {
    const TofDriver *driver;
    char *description; /* or NULL */
    TofChanges *settings;
} TofProfile;

TofProfile *tof_profile_new(const TofDriver *driver);
void tof_profile_free(TofProfile *profile);

/* All that it takes to give another camera the source's settings. A register that follows from a
 * derived setting is left out, so that the two cannot be edited into a conflict. */
TofProfile *tof_profile_capture(TofSource *source);

/* What to apply so that the rehearsal's source has the profile. What it cannot take is left out,
 * and named in `warning`, which the caller frees. Fails for a profile of another model. */
TofChanges *tof_profile_make_changes(const TofProfile *profile, const TofRehearsal *rehearsal,
                                     char **warning, GError **error);

/* Adds what the profile of that name or path sets on this source, and warns through the source. */
gboolean tof_profile_add_changes(const char *name, TofSource *source, TofChanges *changes,
                                 GError **error);

typedef struct {
    TofChange setting; /* with the first side's value */
    double other;      /* either is NaN where that side does not say */
} TofDifference;

/* Each gives an array of TofDifference, and fails for different models. A source is compared in
 * what the profile names, after the rounding that it would give those values. */
GArray *tof_profile_compare(const TofProfile *first, const TofProfile *second, GError **error);
GArray *tof_profile_compare_with_source(const TofProfile *profile, TofSource *source,
                                        GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofProfile, tof_profile_free)
