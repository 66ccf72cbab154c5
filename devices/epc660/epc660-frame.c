#include "epc660-frame.h"

#include "errors.h"
#include "phase.h"

/* The chip comes without a lens. These fit the ESPROS standard-field lens (P100 843) to 0.13 px. */
#define FOCAL_LENGTH_PX 265.66
#define LENS_K1 (-0.0155)

static const char *const plane_names[TOF_EPC660_N_DCS] = {"dcs0", "dcs1", "dcs2", "dcs3"};

TofRawFrame *tof_epc660_frame_new(TofPool *pool, guint width, guint height)
{
    TofPlane shapes[TOF_EPC660_N_DCS];

    for (guint i = 0; i < TOF_EPC660_N_DCS; i++) {
        shapes[i] = (TofPlane){.width = width, .height = height};
        g_strlcpy(shapes[i].name, plane_names[i], TOF_NAME_SIZE);
    }

    TofRawFrame *frame = tof_raw_frame_new(pool, shapes, TOF_EPC660_N_DCS);

    frame->lens = (TofLens){
        .width = width,
        .height = height,
        .fx = FOCAL_LENGTH_PX,
        .fy = FOCAL_LENGTH_PX,
        .cx = (width - 1) / 2.0,
        .cy = (height - 1) / 2.0,
        .model = TOF_LENS_EQUIDISTANT,
        .distortion = {LENS_K1},
    };
    return frame;
}

gboolean tof_epc660_check_frame(const TofRawFrame *frame, GError **error)
{
    double mhz = tof_settings_get(frame->settings, "modulation_frequency", 0);

    for (guint i = 0; i < TOF_EPC660_N_DCS; i++) {
        const TofPlane *plane = tof_raw_frame_find_plane(frame, plane_names[i]);

        if (!plane || plane->width != frame->lens.width || plane->height != frame->lens.height)
            return tof_fail(error, TOF_ERROR_FORMAT, "it has no plane %s of %ux%u pixels",
                            plane_names[i], frame->lens.width, frame->lens.height);
    }
    if (!(mhz > 0))
        return tof_fail(error, TOF_ERROR_FORMAT, "it has no modulation frequency");
    return TRUE;
}

TofMeasured tof_epc660_measure(TofDepthFrame *frame)
{
    const TofRawFrame *raw = frame->raw;
    TofPhaseJob job = {
        .n_pixels = tof_depth_frame_count_pixels(frame),
        .modulation_hz = tof_settings_get(raw->settings, "modulation_frequency", 0) * 1e6,
        .offset_mm = tof_settings_get(raw->host, "host.distance_offset", 0),
        .min_amplitude = (float)tof_settings_get(raw->host, "host.min_amplitude", 0),
        .distance = frame->distance,
        .amplitude = frame->amplitude,
        .status = frame->status,
    };

    for (guint i = 0; i < TOF_EPC660_N_DCS; i++)
        job.dcs[i] = tof_raw_frame_find_plane(raw, plane_names[i])->samples;
    tof_phase_from_4dcs(tof_isa_best(), &job);
    frame->amplitude_full_scale = TOF_DCS_FULL_AMPLITUDE;
    return TOF_MEASURED_DISTANCE;
}
