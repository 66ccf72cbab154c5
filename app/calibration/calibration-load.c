#include "calibration-load.h"

#include <string.h>

#include "calibration-file.h"
#include "correction.h"
#include "lens-file.h"

gboolean tof_calibration_is_for(const TofCalibration *calibration, const char *serial)
{
    return strncmp(calibration->serial, serial ? serial : "", TOF_UNIT_NAME_SIZE - 1) == 0;
}

static void check_serial(const TofCalibration *calibration, const char *name, const char *serial,
                         GPtrArray *warnings)
{
    if (tof_calibration_is_for(calibration, serial) || !*calibration->serial)
        return;
    g_ptr_array_add(warnings,
                    serial ? g_strdup_printf("%s was made for the unit with serial %s, but this is "
                                             "another, %s; its distances may be far off",
                                             name, calibration->serial, serial)
                           : g_strdup_printf("%s was made for the unit with serial %s, and these "
                                             "frames do not say which unit they are from",
                                             name, calibration->serial));
}

static TofCalibration *read_for_unit(const TofUnit *unit, const char *path, GPtrArray *warnings,
                                     GError **error)
{
    g_autoptr(TofCalibration) calibration = tof_calibration_read(path, error);
    g_autofree char *name = g_filename_display_name(path);

    if (!calibration)
        return NULL;
    if (!g_str_equal(calibration->model, unit->driver->model)) {
        g_set_error(error, TOF_ERROR, TOF_ERROR_REFUSED,
                    "%s is a calibration for the model %s, but this is the model %s", name,
                    calibration->model, unit->driver->model);
        return NULL;
    }
    check_serial(calibration, name, unit->serial, warnings);
    return g_steal_pointer(&calibration);
}

/* A table's radii are in mm, which means nothing on pixels of another pitch. */
static gboolean check_table_suits(const TofLensFile *file, const TofUnit *unit, GError **error)
{
    const gboolean may_be_epc660 = unit->driver->calibrator || !unit->driver->open;

    if (file->table_radius_px == 0 ||
        (may_be_epc660 && unit->width == file->lens.width && unit->height == file->lens.height))
        return TRUE;
    return tof_fail(
        error, TOF_ERROR_FORMAT,
        "%s:1: an ESPROS angle table is for the epc660's sensor; give this camera a ROS "
        "or OpenCV lens file",
        file->name);
}

static gboolean has_pixel_offsets(const TofCalibration *calibration)
{
    for (guint i = 0; i < calibration->bands->len; i++) {
        if (((const TofBand *)calibration->bands->pdata[i])->pixel_offsets_mm)
            return TRUE;
    }
    return FALSE;
}

static gboolean add_lens(TofCalibration *calibration, const TofUnit *unit, const char *path,
                         GPtrArray *warnings, GError **error)
{
    const TofLens before = calibration->lens;
    g_auto(TofLensFile) file = {0};

    if (tof_is_calibration_file(path))
        return tof_fail(error, TOF_ERROR_USAGE, "%s is a calibration; give it with --calibration",
                        path);
    if (!tof_lens_file_read(&file, path, warnings, error) ||
        !check_table_suits(&file, unit, error) ||
        !tof_lens_file_fit(&file, unit->width, unit->height, &calibration->lens, warnings, error))
        return FALSE;
    if (has_pixel_offsets(calibration) && !tof_lens_equal(&before, &calibration->lens))
        g_ptr_array_add(warnings, g_strdup_printf("the pixel offsets were found with another lens "
                                                  "than %s; calibrate again with this one",
                                                  file.name));
    return TRUE;
}

TofCalibration *tof_calibration_load(const TofUnit *unit, const char *calibration_path,
                                     const char *lens_path, GPtrArray *warnings, GError **error)
{
    const gboolean is_none = g_strcmp0(calibration_path, TOF_NO_CALIBRATION) == 0;
    const gboolean is_whole =
        calibration_path && !is_none && tof_is_calibration_file(calibration_path);
    g_autoptr(TofCalibration) calibration =
        is_whole ? read_for_unit(unit, calibration_path, warnings, error) : tof_calibration_new();
    const char *const lens_paths[] = {is_whole || is_none ? NULL : calibration_path, lens_path};

    if (!calibration)
        return NULL;
    calibration->is_lens_only = !is_whole && !is_none;
    calibration->camera_lens = (TofLens){0};
    for (gsize i = 0; i < G_N_ELEMENTS(lens_paths); i++) {
        if (lens_paths[i] && !add_lens(calibration, unit, lens_paths[i], warnings, error))
            return NULL;
    }
    return g_steal_pointer(&calibration);
}

static gboolean share_corrections(const TofCalibration *calibration, const TofCalibration *recorded)
{
    return recorded ? calibration->bands == recorded->bands
                    : calibration->bands->len == 0 && !calibration->is_lost;
}

/* A lens by itself borrows the corrections that the frame was recorded with. */
static void adapt_to_frame(const TofDriver *driver, const TofRawFrame *frame,
                           TofCalibration **calibration)
{
    const TofCalibration *old = *calibration, *recorded = frame->calibration;
    const TofLens camera_lens = tof_uncrop_lens(driver, frame);
    TofCalibration *adapted;

    if (old->is_lens_only && !share_corrections(old, recorded))
        adapted = recorded ? tof_calibration_copy(recorded) : tof_calibration_new();
    else if (!tof_lens_equal(&old->camera_lens, &camera_lens))
        adapted = tof_calibration_copy(old);
    else
        return;
    adapted->lens = old->lens;
    adapted->camera_lens = camera_lens;
    adapted->is_lens_only = old->is_lens_only;
    tof_calibration_unref(*calibration);
    *calibration = adapted;
}

void tof_calibrate_frame(const TofDriver *driver, TofRawFrame *frame, TofCalibration **calibration)
{
    if (frame->calibration && frame->calibration->camera_lens.width > 0)
        frame->lens = tof_crop_lens(driver, frame, &frame->calibration->camera_lens);
    if ((*calibration)->lens.width > 0) {
        adapt_to_frame(driver, frame, calibration);
        frame->lens = tof_crop_lens(driver, frame, &(*calibration)->lens);
    }
    g_clear_pointer(&frame->calibration, tof_calibration_unref);
    if ((*calibration)->lens.width > 0 || (*calibration)->bands->len > 0)
        frame->calibration = tof_calibration_ref(*calibration);
}
