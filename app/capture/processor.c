#include "processor.h"

#include "cloud.h"
#include "correction.h"

struct TofProcessor {
    const TofDriver *driver;
    TofPool *pool;
    TofRayTable *rays; /* of the last frame's lens */
};

TofProcessor *tof_processor_new(const TofDriver *driver)
{
    TofProcessor *processor = g_new0(TofProcessor, 1);

    processor->driver = driver;
    processor->pool = tof_pool_new();
    return processor;
}

void tof_processor_free(TofProcessor *processor)
{
    g_clear_pointer(&processor->rays, tof_ray_table_free);
    tof_pool_unref(processor->pool);
    g_free(processor);
}

TofDepthFrame *tof_processor_run(TofProcessor *processor, TofRawFrame *raw)
{
    if (!processor->rays || !tof_lens_equal(&processor->rays->lens, &raw->lens)) {
        g_clear_pointer(&processor->rays, tof_ray_table_free);
        processor->rays = tof_ray_table_new(&raw->lens);
    }

    TofDepthFrame *frame = tof_depth_frame_new(processor->pool, raw);
    TofMeasured measured = tof_correct_frame(processor->driver, frame, processor->rays,
                                             processor->driver->measure(frame));
    const TofCloudJob job = {processor->rays, frame->distance, frame->depth, frame->cloud};

    if (measured == TOF_MEASURED_DISTANCE)
        tof_cloud_from_distance(tof_isa_best(), &job);
    else if (measured == TOF_MEASURED_DEPTH)
        tof_cloud_from_depth(tof_isa_best(), &job);
    return frame;
}
