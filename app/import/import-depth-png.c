/* 16-bit grey PNG files of Z in millimetres, 0 where invalid, one frame each. */
#include <math.h>

#include "calibration-file.h"
#include "calibration-load.h"
#include "depth-images/depth-images.h"
#include "import-format.h"
#include "png-reader.h"
#include "quantity.h"

#define ASSUMED_FOV 70
#define MIN_FOV 1
#define MAX_FOV 179

static gboolean parse_intrinsics(const char *text, TofLens *lens, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(text, ",", -1);
    double *const numbers[] = {&lens->fx, &lens->fy, &lens->cx, &lens->cy};
    gboolean parsed = g_strv_length(parts) == G_N_ELEMENTS(numbers);

    for (gsize i = 0; parsed && i < G_N_ELEMENTS(numbers); i++)
        parsed = tof_quantity_parse(g_strstrip(parts[i]), "", numbers[i], NULL);
    if (!parsed || lens->fx <= 0 || lens->fy <= 0)
        return tof_fail(
            error, TOF_ERROR_USAGE,
            "--intrinsics takes FX,FY,CX,CY in pixels, with FX and FY above 0, not \"%s\"", text);
    return TRUE;
}

static gboolean parse_fov(const char *text, double *degrees, GError **error)
{
    if (tof_quantity_parse(text, "deg", degrees, NULL) && *degrees >= MIN_FOV &&
        *degrees <= MAX_FOV)
        return TRUE;
    return tof_fail(error, TOF_ERROR_USAGE, "--fov takes %d to %d degrees, not \"%s\"", MIN_FOV,
                    MAX_FOV, text);
}

/* --calibration takes a lens file too. */
static gboolean gives_lens_file(const TofImportRequest *request)
{
    const char *path = request->calibration;

    return request->lens ||
           (path && !g_str_equal(path, TOF_NO_CALIBRATION) && !tof_is_calibration_file(path));
}

static gboolean lay_out(const TofImportRequest *request, TofImportLayout *layout, GError **error)
{
    if (request->size || request->modulation || request->mode)
        return tof_fail(error, TOF_ERROR_USAGE,
                        "depth-png takes no --size, --modulation or --mode; leave them out");
    if (request->fov && request->intrinsics)
        return tof_fail(error, TOF_ERROR_USAGE, "give --fov or --intrinsics, not both");
    if (request->intrinsics)
        return parse_intrinsics(request->intrinsics, &layout->lens, error);
    if (request->fov)
        return parse_fov(request->fov, &layout->fov, error);
    layout->fov = ASSUMED_FOV;
    if (gives_lens_file(request))
        return TRUE;
    layout->warning =
        "a PNG has no lens, so distances and clouds assume a centred pinhole that "
        "sees " G_STRINGIFY(ASSUMED_FOV) " degrees across; give --fov or --intrinsics, or --lens";
    return TRUE;
}

/* The first file settles the size, and with it the lens. */
static void fit_lens(TofImportLayout *layout, guint width, guint height)
{
    TofLens *lens = &layout->lens;

    lens->width = width;
    lens->height = height;
    if (layout->fov > 0) {
        lens->fx = lens->fy = width / 2.0 / tan(layout->fov / 2 * G_PI / 180);
        lens->cx = (width - 1) / 2.0;
        lens->cy = (height - 1) / 2.0;
    }
}

static gboolean read_stream(gpointer stream, guint8 *bytes, gsize *size, GError **error)
{
    return tof_import_stream_read(stream, bytes, size, error);
}

static gboolean split(TofImportStream *stream, TofPool *pool, GError **error)
{
    const TofPngInput input = {tof_import_stream_get_name(stream), read_stream, stream};
    TofImportLayout *layout = tof_import_stream_get_layout(stream);
    guint width, height;
    g_autofree guint8 *pixels =
        tof_png_read_gray16(&input, TOF_MAX_PLANE_SIDE, &width, &height, error);

    if (!pixels)
        return FALSE;
    if (layout->lens.width == 0)
        fit_lens(layout, width, height);
    if (width != layout->lens.width || height != layout->lens.height)
        return tof_fail(
            error, TOF_ERROR_FORMAT,
            "%s has %ux%u pixels, but the files before it have %ux%u; import it by itself",
            input.name, width, height, layout->lens.width, layout->lens.height);

    const TofDepthImage image = {TOF_DEPTH_MILLIMETRES,   TRUE,  width, height,
                                 width * sizeof(guint16), pixels};
    g_autoptr(TofRawFrame) frame = tof_depth_image_to_frame(&image, pool);

    frame->lens = layout->lens;
    frame->settings = tof_depth_encoding_describe(image.encoding);
    return tof_import_stream_add(stream, frame, error);
}

const TofImportFormat tof_import_depth_png = {"depth-png", "depth", lay_out, .split = split,
                                              .takes_lens = TRUE};
