#include "measurement.h"

#include "errors.h"
#include "filters/filters.h"

typedef struct {
    const TofJob *job;
    const TofMeasureRequest *request;
    TofMeasurement *measurement;
    TofSettling settling;
    guint64 n_wanted;
    guint64 n_left; /* that the source may give in all, which also ends a replay that loops */
    GError *error;
} Run;

static gboolean add_frame(Run *run, TofDepthFrame *frame)
{
    TofMeasurement *measurement = run->measurement;
    TofRegion region;

    if (!measurement->meter) {
        if (!tof_region_choice_place(&run->request->region, frame->width, frame->height, &region,
                                     &run->error))
            return FALSE;
        measurement->meter = tof_meter_new(region);
    }

    const guint64 n_before = tof_meter_count_frames(measurement->meter);

    if (!tof_meter_add(measurement->meter, frame))
        return tof_fail(&run->error, TOF_ERROR_USAGE,
                        "the picture changes its size after %" G_GUINT64_FORMAT
                        " frames; measure no more than those",
                        n_before);
    if (measurement->on_frame)
        measurement->on_frame(frame, measurement->user_data);
    tof_job_report(run->job, (double)(n_before + 1) / (double)run->n_wanted, "Measuring");
    return n_before + 1 < run->n_wanted;
}

static gboolean take_frame(TofDepthFrame *frame, gpointer user_data)
{
    Run *run = user_data;
    gboolean settled =
        run->measurement->meter || tof_settling_is_over(&run->settling, frame, &run->error);

    return (settled ? add_frame(run, frame) : !run->error) && --run->n_left > 0;
}

/* A recording plays on after its position, or from its start if it is at either end. A filter may
 * settle on what the measurement does not need, or on half if it wants everything. */
static void fit_to_recording(Run *run, guint64 position)
{
    const guint64 n_frames = run->job->source->n_frames, n_asked = run->request->n_frames;
    const guint64 n_ahead =
        position == 0 || position + 1 >= n_frames ? n_frames : n_frames - position - 1;

    run->n_left = n_frames;
    run->n_wanted = n_asked ? n_asked : n_frames;
    run->settling.n_spare = n_asked ? n_ahead - MIN(n_asked, n_ahead) : n_ahead / 2;
}

static gboolean put_back(TofSource *source, TofSourceStatus before, GError **error)
{
    return source->ops->stop(source, error) && source->ops->seek(source, before.position, error) &&
           (!before.running || source->ops->start(source, error));
}

static char *describe_shortage(const Run *run)
{
    const guint64 n_measured = tof_meter_count_frames(run->measurement->meter);
    const char *name = run->job->source->name;

    if (n_measured < run->request->n_frames)
        return g_strdup_printf("%s has only %" G_GUINT64_FORMAT " of the %u frames to measure",
                               name, n_measured, run->request->n_frames);
    if (run->settling.was_cut_short)
        return g_strdup_printf("%s left the temporal filter only %u frames to settle in, so it may "
                               "show more noise than it would in the end",
                               name, run->settling.n_passed);
    return NULL;
}

gboolean tof_measure(const TofJob *job, const TofMeasureRequest *request,
                     TofMeasurement *measurement, GError **error)
{
    TofSource *source = job->source;
    const TofSourceStatus before = source->ops->get_status(source);
    Run run = {
        job,
        request,
        measurement,
        {source, request->n_settling, measurement->follows_change},
        .n_wanted = request->n_frames ? request->n_frames : TOF_USUAL_FRAMES,
        .n_left = G_MAXUINT64,
    };

    if (!source->camera)
        fit_to_recording(&run, before.position);

    /* A temporal filter must not remember the frames of the last measurement. */
    TofProcessor *processor =
        tof_filters_from_settings(before.host).temporal ? NULL : measurement->processor;
    gboolean done = tof_job_take_frames_while(job, processor, take_frame, &run, error);

    if (done && run.error) {
        g_propagate_error(error, g_steal_pointer(&run.error));
        done = FALSE;
    }
    g_clear_error(&run.error);
    if ((!source->camera && !put_back(source, before, done ? error : NULL)) || !done)
        return FALSE;
    if (!measurement->meter)
        return tof_fail(error, TOF_ERROR_USAGE,
                        "%s has no frame left to measure after the %u that were passed over",
                        source->name, run.settling.n_passed);

    measurement->quality = tof_meter_read(measurement->meter, request->distance_mm);
    measurement->warning = describe_shortage(&run);
    return TRUE;
}

void tof_measurement_clear(TofMeasurement *measurement)
{
    g_clear_pointer(&measurement->meter, tof_meter_free);
    g_clear_pointer(&measurement->warning, g_free);
}
