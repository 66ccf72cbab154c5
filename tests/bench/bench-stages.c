/* The median time of each stage of a frame, on one thread. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "cloud.h"
#include "phase.h"
#include "rig.h"

#define ROUNDS 501

typedef struct {
    TofRig *rig;
    TofIsa isa;
    TofPhaseJob phase;
    TofCloudJob cloud;
} Bench;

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

static void report(const char *stage, const char *variant, void (*run)(Bench *), Bench *bench)
{
    double times[ROUNDS];

    for (int i = 0; i < ROUNDS; i++) {
        double start = now_us();

        run(bench);
        times[i] = now_us() - start;
    }
    qsort(times, ROUNDS, sizeof *times, compare);
    printf("%-28s %-9s %7.1f us\n", stage, variant, times[ROUNDS / 2]);
}

static void run_phase(Bench *bench)
{
    tof_phase_from_4dcs(bench->isa, &bench->phase);
}

static void run_cloud(Bench *bench)
{
    tof_cloud_from_distance(bench->isa, &bench->cloud);
}

static void run_camera(Bench *bench)
{
    tof_rig_run(bench->rig, 1);
    g_ptr_array_set_size(bench->rig->frames, 0);
}

static void run_worker(Bench *bench)
{
    tof_depth_frame_unref(tof_processor_run(bench->rig->processor, bench->rig->frames->pdata[0]));
}

int main(void)
{
    g_autoptr(TofRig) rig = tof_rig_new("epc660");
    g_autoptr(TofDepthFrame) frame = tof_rig_measure(rig);
    g_autoptr(TofRayTable) rays = tof_ray_table_new(&frame->raw->lens);
    const TofPlane *planes = frame->raw->planes;
    Bench bench = {
        .phase = {.dcs = {planes[0].samples, planes[1].samples, planes[2].samples,
                          planes[3].samples},
                  .n_pixels = tof_depth_frame_count_pixels(frame),
                  .modulation_hz = 12e6,
                  .min_amplitude = 25,
                  .distance = frame->distance,
                  .amplitude = frame->amplitude,
                  .status = frame->status},
        .cloud = {rays, frame->distance, frame->depth, frame->cloud},
    };

    for (bench.isa = TOF_ISA_BASELINE; bench.isa <= tof_isa_best(); bench.isa++) {
        report("epc660 phase", tof_isa_name(bench.isa), run_phase, &bench);
        report("epc660 cloud", tof_isa_name(bench.isa), run_cloud, &bench);
    }
    for (const char *const *model = tof_virtual_models(); *model; model++) {
        g_autoptr(TofRig) room = tof_rig_new(*model);

        bench.rig = room;
        report("virtual room and decoding", *model, run_camera, &bench);
        tof_rig_run(room, 1);
        report("raw frame to cloud", *model, run_worker, &bench);
    }
    return 0;
}
