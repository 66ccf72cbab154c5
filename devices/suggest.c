#include "suggest.h"

#include <string.h>

#include "errors.h"

#define MAX_WORD 64

/* Edit distance, where swapping two neighbours counts as one edit. */
static guint count_edits(const char *a, const char *b)
{
    gsize n = MIN(strlen(a), MAX_WORD), m = MIN(strlen(b), MAX_WORD);
    guint edits[MAX_WORD + 1][MAX_WORD + 1];

    for (gsize i = 0; i <= n; i++) {
        for (gsize j = 0; j <= m; j++) {
            if (i == 0 || j == 0) {
                edits[i][j] = i + j;
                continue;
            }

            guint best = edits[i - 1][j - 1] + (a[i - 1] != b[j - 1]);

            best = MIN(best, MIN(edits[i - 1][j], edits[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = MIN(best, edits[i - 2][j - 2] + 1);
            edits[i][j] = best;
        }
    }
    return edits[n][m];
}

const char *tof_suggest(const char *word, const char *const *candidates)
{
    g_autofree char *typed = g_ascii_strdown(word, -1);
    guint limit = MAX(strlen(typed) / 3, 1), fewest = G_MAXUINT;
    const char *nearest = NULL;

    for (; *candidates; candidates++) {
        g_autofree char *candidate = g_ascii_strdown(*candidates, -1);
        guint edits = count_edits(typed, candidate);
        gboolean abbreviates = strlen(typed) >= 3 && strstr(candidate, typed);

        if ((edits <= limit || abbreviates) && edits < fewest) {
            fewest = edits;
            nearest = *candidates;
        }
    }
    return nearest;
}

gboolean tof_fail_unknown(GError **error, const char *kind, const char *word,
                          const char *const *candidates, const char *advice)
{
    if (!error)
        return FALSE;

    const char *nearest = tof_suggest(word, candidates);
    g_autofree char *shown = g_utf8_make_valid(word, -1);
    g_autofree char *all = g_strjoinv(", ", (char **)candidates);

    if (nearest)
        return tof_fail(error, TOF_ERROR_USAGE, "unknown %s \"%s\"; did you mean %s?", kind, shown,
                        nearest);
    if (advice)
        return tof_fail(error, TOF_ERROR_USAGE, "unknown %s \"%s\"; %s", kind, shown, advice);
    return tof_fail(error, TOF_ERROR_USAGE, "unknown %s \"%s\"; choose from %s", kind, shown, all);
}

int tof_choose(const char *kind, const char *word, const char *const *candidates, GError **error)
{
    for (int i = 0; candidates[i]; i++) {
        if (g_ascii_strcasecmp(word, candidates[i]) == 0)
            return i;
    }
    tof_fail_unknown(error, kind, word, candidates, NULL);
    return -1;
}
