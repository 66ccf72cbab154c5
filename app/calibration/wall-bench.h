/* Takes frames of the wall for a calibration, and processes them afresh, so that no filter, host
 * offset or earlier calibration has a say. Private to this folder, and for the source's thread. */
#pragma once

#include "calibration/series-fit.h"
#include "calibration/wall-fit.h"
#include "correction.h"
#include "job.h"

typedef struct TofBench TofBench;

/* What a run of frames showed. It starts as zeros. */
typedef struct {
    guint n_frames;
    TofRayTable *rays;
    TofWall *wall;
    TofWall *corrected;       /* the same frames with a calibration, if there was one to try */
    TofConditions conditions; /* of the first frame, but with the mean temperature */
} TofLook;

/* The job outlives the bench. */
TofBench *tof_bench_new(const TofJob *job, double z_mm);
void tof_bench_free(TofBench *bench);

/* The user's lens that the frames so far came with, for the whole sensor; else of size 0. */
TofLens tof_bench_get_lens(const TofBench *bench);

/* Fails if there is no frame, or if they are not all of one kind. `trial` may be NULL. */
gboolean tof_bench_look(TofBench *bench, guint count, TofCalibration *trial, TofLook *look,
                        GError **error);
void tof_look_clear(TofLook *look);

/* Each adds frames of the look's kind to a series. The first adds one by its steps of delay, and
 * the second as many as `seconds` and `max_frames` allow by their temperature. */
gboolean tof_bench_add_delayed(TofBench *bench, const TofLook *look, TofSeries *series,
                               GError **error);
gboolean tof_bench_add_warming(TofBench *bench, const TofLook *look, double seconds,
                               guint64 max_frames, TofSeries *series, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofBench, tof_bench_free)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TofLook, tof_look_clear)
