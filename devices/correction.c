#include "correction.h"

TofMeasured tof_correct_frame(const TofDriver *driver, TofDepthFrame *frame,
                              const TofRayTable *rays, TofMeasured measured)
{
    return measured;
}
