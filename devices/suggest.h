/* "Did you mean ...?" for any name that a user can mistype. */
#pragma once

#include <glib.h>

/* The candidate most like `word`, ignoring case, or NULL if none is close. */
const char *tof_suggest(const char *word, const char *const *candidates);

/* Sets a TOF_ERROR_USAGE that reads `unknown KIND "WORD"`, followed by the nearest candidate or,
 * failing that, by `advice` (NULL lists the candidates). Returns FALSE. */
gboolean tof_fail_unknown(GError **error, const char *kind, const char *word,
                          const char *const *candidates, const char *advice);

/* The index of `word` among the candidates, ignoring case, or -1 with that error. */
int tof_choose(const char *kind, const char *word, const char *const *candidates, GError **error);
