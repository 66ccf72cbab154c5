#include "figures.h"

#include <math.h>

#define ANY -INFINITY, INFINITY
#define NOT_NEGATIVE 0, INFINITY

const TofFigureInfo *tof_figure_get_info(TofFigure figure)
{
    static const TofFigureInfo infos[] = {
        [TOF_FIGURE_FRAMES] = {"frames", "Frames", "", NOT_NEGATIVE},
        [TOF_FIGURE_DROPPED] = {"dropped", "Dropped frames", "", NOT_NEGATIVE},
        [TOF_FIGURE_FILL_RATE] = {"fill_rate", "Fill rate", "", 0, 1},
        [TOF_FIGURE_SATURATION_RATE] = {"saturation_rate", "Saturation", "", 0, 1},
        [TOF_FIGURE_MEAN_DEPTH] = {"mean_depth_mm", "Mean depth", "mm", ANY},
        [TOF_FIGURE_ACCURACY] = {"accuracy_mm", "Accuracy", "mm", ANY, TRUE},
        [TOF_FIGURE_ACCURACY_PERCENT] = {"accuracy_percent", "Relative accuracy", "%", ANY, TRUE},
        [TOF_FIGURE_PLANE_RMS] = {"plane_rms_mm", "Plane RMS", "mm", NOT_NEGATIVE},
        [TOF_FIGURE_PLANE_RMS_TRIMMED] = {"plane_rms_trimmed_mm", "Trimmed plane RMS", "mm",
                                          NOT_NEGATIVE},
        [TOF_FIGURE_PLANE_RMS_AVERAGED] = {"plane_rms_averaged_mm", "Averaged plane RMS", "mm",
                                           NOT_NEGATIVE},
        [TOF_FIGURE_PLANE_DISTANCE] = {"plane_distance_mm", "Plane distance", "mm", NOT_NEGATIVE},
        [TOF_FIGURE_PLANE_ACCURACY] = {"plane_accuracy_mm", "Plane accuracy", "mm", ANY, TRUE},
        [TOF_FIGURE_TILT] = {"tilt_deg", "Tilt", "deg", 0, 90},
        [TOF_FIGURE_TEMPORAL_NOISE] = {"temporal_noise_mm", "Temporal noise", "mm", NOT_NEGATIVE},
        [TOF_FIGURE_MEAN_AMPLITUDE] = {"mean_amplitude", "Mean amplitude", "LSB", NOT_NEGATIVE},
        [TOF_FIGURE_FRAME_RATE] = {"frame_rate", "Frame rate", "fps", NOT_NEGATIVE},
        [TOF_FIGURE_TEMPERATURE] = {"temperature_c", "Temperature", "°C", ANY},
    };
    G_STATIC_ASSERT(G_N_ELEMENTS(infos) == TOF_N_FIGURES);

    g_return_val_if_fail(figure < TOF_N_FIGURES, NULL);
    return &infos[figure];
}
