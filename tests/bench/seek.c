/* Seeks to random frames of each recording in turn, and prints the median microseconds of each.
 *
 *     bench-seek FILE.mcap...
 */
#include <stdio.h>
#include <stdlib.h>

#include "source.h"

#define ROUNDS 301
#define MAX_FILES 4

static int compare(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

int main(int argc, char **argv)
{
    const int n_files = MIN(argc - 1, MAX_FILES);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(GError) error = NULL;
    TofSource *sources[MAX_FILES];
    int times_us[MAX_FILES][ROUNDS];

    for (int i = 0; i < n_files; i++) {
        sources[i] = tof_source_open(argv[1 + i], &(TofSourceOptions){.unpaced = TRUE}, &error);
        g_assert_no_error(error);
    }
    for (int round = 0; round < ROUNDS; round++) {
        for (int i = 0; i < n_files; i++) {
            guint64 frame = g_rand_int_range(random, 0, (gint32)sources[i]->n_frames);
            gint64 start_us = g_get_monotonic_time();

            sources[i]->ops->seek(sources[i], frame, &error);
            times_us[i][round] = (int)(g_get_monotonic_time() - start_us);
            g_assert_no_error(error);
        }
    }
    for (int i = 0; i < n_files; i++) {
        qsort(times_us[i], ROUNDS, sizeof(int), compare);
        printf("%d\n", times_us[i][ROUNDS / 2]);
        tof_source_free(sources[i]);
    }
    return 0;
}
