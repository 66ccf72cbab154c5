#include "words.h"

#include "isa.h"

gsize tof_round_to_words(const float *restrict values, gsize count, guint16 *restrict words)
{
    const float limit = G_MAXUINT16 + 0.5f;
    guint n_too_large = 0;

    for (gsize i = 0; i < count; i++) {
        gboolean fits = (values[i] >= 0) & (values[i] < limit);

        words[i] = (guint16)(int)(tof_pick_float(fits, values[i], 0) + 0.5f);
        n_too_large += values[i] >= limit;
    }
    return n_too_large;
}
