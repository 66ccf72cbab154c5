#include "processor.h"

#include <math.h>

#include "cloud.h"
#include "correction.h"

struct TofProcessor {
    const TofDriver *driver;
    gboolean driver_gates_weak, driver_gates_strong;
    TofPool *pool;
    TofRayTable *rays; /* of the last frame's lens */
    TofFrameHistory *history;

    /* The frame that has been begun. */
    TofDepthFrame *frame;
    TofMeasured measured;
    TofFilters filters;
    gboolean is_filtered;
};

TofProcessor *tof_processor_new(const TofDriver *driver)
{
    const TofRegisterMap *map = tof_driver_get_map(driver);
    TofProcessor *processor = g_new0(TofProcessor, 1);

    processor->driver = driver;
    processor->driver_gates_weak = !tof_register_map_find(map, "host.min_amplitude", NULL)->shared;
    processor->driver_gates_strong =
        !tof_register_map_find(map, "host.max_amplitude", NULL)->shared;
    processor->pool = tof_pool_new();
    processor->history = tof_frame_history_new(map);
    return processor;
}

void tof_processor_free(TofProcessor *processor)
{
    g_clear_pointer(&processor->rays, tof_ray_table_unref);
    tof_frame_history_free(processor->history);
    tof_pool_unref(processor->pool);
    g_free(processor);
}

static TofFilters choose_filters(const TofProcessor *processor, const TofRawFrame *raw)
{
    TofFilters filters = tof_filters_from_settings(raw->host);

    if (processor->driver_gates_weak)
        filters.gates.min_amplitude = -INFINITY;
    if (processor->driver_gates_strong)
        filters.gates.max_amplitude = INFINITY;
    return filters;
}

/* The filters work on what the camera measured, and the other planes follow from that. */
static float *get_measured_plane(const TofProcessor *processor)
{
    return processor->measured == TOF_MEASURED_DISTANCE ? processor->frame->distance
                                                        : processor->frame->depth;
}

void tof_processor_begin(TofProcessor *processor, TofRawFrame *raw)
{
    if (!processor->rays || !tof_lens_equal(&processor->rays->lens, &raw->lens)) {
        g_clear_pointer(&processor->rays, tof_ray_table_unref);
        processor->rays = tof_ray_table_get(&raw->lens);
    }

    TofDepthFrame *frame = processor->frame = tof_depth_frame_new(processor->pool, raw);

    processor->measured = tof_correct_frame(processor->driver, frame, processor->rays,
                                            processor->driver->measure(frame));
    processor->filters = choose_filters(processor, raw);

    float *plane = get_measured_plane(processor);

    processor->is_filtered = tof_filters_run_spatial(
        &processor->filters, frame, plane, plane == frame->distance ? processor->rays->z : NULL);
}

void tof_processor_consult(TofProcessor *processor, TofFrameHistory *history)
{
    tof_frame_history_add(history, &processor->filters, processor->frame->raw,
                          get_measured_plane(processor));
    processor->is_filtered |= processor->filters.temporal;
}

TofDepthFrame *tof_processor_finish(TofProcessor *processor)
{
    TofDepthFrame *frame = g_steal_pointer(&processor->frame);
    const TofCloudJob job = {processor->rays, frame->distance, frame->depth, frame->cloud};

    if (processor->measured == TOF_MEASURED_DISTANCE)
        tof_cloud_from_distance(tof_isa_best(), &job);
    else if (processor->measured == TOF_MEASURED_DEPTH)
        tof_cloud_from_depth(tof_isa_best(), &job);
    else if (processor->is_filtered)
        tof_cloud_move_to_depth(tof_isa_best(), &job);
    return frame;
}

TofDepthFrame *tof_processor_run(TofProcessor *processor, TofRawFrame *raw)
{
    tof_processor_begin(processor, raw);
    tof_processor_consult(processor, processor->history);
    return tof_processor_finish(processor);
}
