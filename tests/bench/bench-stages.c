/* The median time of drawing each virtual camera's frame and of processing it, on one thread. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "rig.h"

#define ROUNDS 501

static double now_us(void)
{
    struct timespec time;

    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec * 1e6 + (double)time.tv_nsec / 1e3;
}

static int compare(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void report(const char *stage, const char *variant, void (*run)(TofRig *), TofRig *rig)
{
    double times[ROUNDS];

    for (int i = 0; i < ROUNDS; i++) {
        double start = now_us();

        run(rig);
        times[i] = now_us() - start;
    }
    qsort(times, ROUNDS, sizeof *times, compare);
    printf("%-28s %-9s %7.1f us\n", stage, variant, times[ROUNDS / 2]);
}

static void run_camera(TofRig *rig)
{
    tof_rig_run(rig, 1);
    g_ptr_array_set_size(rig->frames, 0);
}

static void run_worker(TofRig *rig)
{
    tof_depth_frame_unref(tof_processor_run(rig->processor, rig->frames->pdata[0]));
}

int main(void)
{
    for (const char *const *model = tof_virtual_models(); *model; model++) {
        g_autoptr(TofRig) room = tof_rig_new(*model);

        report("virtual room and decoding", *model, run_camera, room);
        tof_rig_run(room, 1);
        report("raw frame to cloud", *model, run_worker, room);
    }
    return 0;
}
