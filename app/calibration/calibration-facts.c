#include "calibration-facts.h"

#include <math.h>

#include "calibration-file.h"
#include "lens-file.h"

/* In any locale, and with `format` for the one number. */
static void append_number(GString *text, const char *before, const char *format, double number,
                          const char *after)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];

    g_string_append_printf(text, "%s%s%s", before,
                           g_ascii_formatd(digits, sizeof digits, format, number), after);
}

static void add_numbers(GPtrArray *facts, const char *key, const char *format,
                        const double *numbers, guint count)
{
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = 0; i < count; i++)
        append_number(text, i > 0 ? ", " : "", format, numbers[i], "");
    tof_facts_add(facts, key, "%s", text->str);
}

static void add_field_of_view(GPtrArray *facts, const TofLens *lens)
{
    const double centre[] = {lens->cx, lens->cy};
    const double edges[][2] = {{-0.5, lens->cy},
                               {lens->width - 0.5, lens->cy},
                               {lens->cx, -0.5},
                               {lens->cx, lens->height - 0.5}};
    double degrees[2] = {0};

    for (gsize i = 0; i < G_N_ELEMENTS(edges); i++)
        degrees[i / 2] += tof_lens_get_degrees_between(lens, centre, edges[i]);
    add_numbers(facts, "field_of_view_degrees", "%.1f", degrees, 2);
}

static void describe_lens(GPtrArray *facts, const TofLens *lens)
{
    tof_facts_add(facts, "distortion_model", "%s", tof_lens_model_name(lens->model));
    if (lens->width > 0)
        tof_facts_add(facts, "image_size", "%ux%u", lens->width, lens->height);
    add_numbers(facts, "focal_length_px", "%.9g", (double[]){lens->fx, lens->fy}, 2);
    add_numbers(facts, "centre_px", "%.9g", (double[]){lens->cx, lens->cy}, 2);
    add_numbers(facts, "distortion", "%.9g", lens->distortion,
                tof_lens_model_count_coefficients(lens->model));
    if (lens->width > 0)
        add_field_of_view(facts, lens);
}

static gboolean describe_lens_file(GPtrArray *facts, const char *path, GPtrArray *warnings,
                                   GError **error)
{
    g_auto(TofLensFile) file = {0};

    if (!tof_lens_file_read(&file, path, warnings, error))
        return FALSE;
    tof_facts_add(facts, "format", "%s", file.format);
    describe_lens(facts, &file.lens);
    if (file.table_radius_px > 0)
        add_numbers(facts, "table_error_px", "%.3f", &file.table_miss_px, 1);
    return TRUE;
}

static void describe_band(GPtrArray *facts, const TofBand *band)
{
    g_autoptr(GString) key = g_string_new("correction");
    g_autoptr(GString) text = g_string_new(NULL);

    if (band->modulation_mhz > 0)
        append_number(key, "_", "%.4g", band->modulation_mhz, "_mhz");
    append_number(text, "offset ", "%.1f", band->offset_mm, " mm");
    if (!isnan(band->celsius))
        append_number(text, " at ", "%.1f", band->celsius, " \u00b0C");
    if (band->pixel_offsets_mm)
        append_number(text, ", pixel offsets ", "%.1f", tof_band_get_pixel_spread(band), " mm RMS");
    if (band->delay_step_mm > 0)
        append_number(text, ", wiggling up to ", "%.1f", tof_band_get_peak_wiggle(band), " mm");
    tof_facts_add(facts, key->str, "%s", text->str);
}

static gboolean describe_calibration(GPtrArray *facts, const char *path, GError **error)
{
    g_autoptr(TofCalibration) calibration = tof_calibration_read(path, error);
    g_autoptr(GString) drift = g_string_new(NULL);

    if (!calibration)
        return FALSE;
    tof_facts_add(facts, "format", "Tofscope calibration");
    tof_facts_add(facts, "model", "%s", calibration->model);
    if (*calibration->serial)
        tof_facts_add(facts, "serial", "%s", calibration->serial);
    for (guint i = 0; i < calibration->bands->len; i++)
        describe_band(facts, calibration->bands->pdata[i]);
    append_number(drift, "", "%.2f", calibration->drift_mm_per_kelvin,
                  calibration->drift_is_measured ? " mm/K, measured" : " mm/K, not measured");
    tof_facts_add(facts, "drift", "%s", drift->str);
    if (calibration->lens.width > 0)
        describe_lens(facts, &calibration->lens);
    return TRUE;
}

GPtrArray *tof_describe_calibration_file(const char *path, GPtrArray *warnings, GError **error)
{
    g_autoptr(GPtrArray) facts = tof_facts_new();
    gboolean described = tof_is_calibration_file(path)
                             ? describe_calibration(facts, path, error)
                             : describe_lens_file(facts, path, warnings, error);

    return described ? g_steal_pointer(&facts) : NULL;
}

char *tof_calibration_summarise(const TofCalibration *calibration)
{
    GString *text = g_string_new(calibration->is_lost ? "lost" : calibration->model);

    if (*calibration->serial)
        g_string_append_printf(text, " %s", calibration->serial);
    for (guint i = 0; i < calibration->bands->len; i++) {
        const double mhz = ((const TofBand *)calibration->bands->pdata[i])->modulation_mhz;

        g_string_append(text, i == 0 ? ": " : ", ");
        if (mhz > 0)
            append_number(text, "", "%.4g", mhz, " MHz");
        else
            g_string_append(text, "offset");
    }
    if (calibration->lens.width > 0)
        g_string_append(text, text->len > 0 ? ", lens" : "lens");
    return g_string_free(text, FALSE);
}
