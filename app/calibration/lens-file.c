#include "lens-file.h"

#include <math.h>
#include <string.h>

#include "angle-table-file.h"
#include "errors.h"
#include "lens-entries.h"
#include "quantity.h"
#include "suggest.h"
#include "text-file.h"

#define MAX_SIDE 65535

/* Focal lengths, in image widths: from beyond a hemisphere to about one degree. */
#define MIN_FOCAL_LENGTH 0.1
#define MAX_FOCAL_LENGTH 50
#define MAX_PIXEL_ASPECT 2.5

/* Allows for a side that was rounded when the image was scaled. */
#define ASPECT_TOLERANCE 0.005

/* How far from the middle, as a share of each side, the centre of a file without a size may be. */
#define MAX_DECENTRING 0.1

typedef struct {
    TofLensFile *file;
    const TofLensEntries *found;
    GPtrArray *warnings;
} Reading;

#define refuse(file, line, error, format, ...)                                                     \
    tof_fail((error), TOF_ERROR_FORMAT, "%s:%u: " format, (file)->name, (line), __VA_ARGS__)

#define doubt(file, line, warnings, format, ...)                                                   \
    g_ptr_array_add((warnings),                                                                    \
                    g_strdup_printf("%s:%u: " format, (file)->name, (line), __VA_ARGS__))

void tof_lens_file_clear(TofLensFile *file)
{
    g_free(file->name);
}

static const TofLensEntry *get_entry(const Reading *reading, TofLensKey key)
{
    return &reading->found->entries[key];
}

static gboolean check_spelling(const Reading *reading, TofLensKey key, GError **error)
{
    const char *misspelt = reading->found->near_misses[key].key;

    return get_entry(reading, key)->line || !misspelt ||
           refuse(reading->file, reading->found->near_misses[key].line, error,
                  "unknown key \"%s\"; did you mean \"%s\"?", misspelt, tof_lens_key_name(key));
}

/* The entry is required, and may have up to TOF_MAX_LENS_WORDS. `count` is 0 for any number. */
static gboolean read_numbers(const Reading *reading, TofLensKey key, guint count, double *numbers,
                             GError **error)
{
    const TofLensEntry *entry = get_entry(reading, key);
    const char *name = tof_lens_key_name(key);

    if (!check_spelling(reading, key, error))
        return FALSE;
    if (!entry->line)
        return refuse(reading->file, 1, error, "\"%s\" is missing, so this is no lens file", name);
    if (count && entry->n_words != count)
        return refuse(reading->file, entry->line, error, "%s has %u numbers instead of %u", name,
                      entry->n_words, count);
    for (guint i = 0; i < MIN(entry->n_words, TOF_MAX_LENS_WORDS); i++) {
        g_autoptr(GError) cause = NULL;

        if (!tof_quantity_parse(entry->words[i], "", &numbers[i], &cause))
            return refuse(reading->file, entry->line, error, "in %s, %s", name, cause->message);
    }
    return TRUE;
}

static gboolean read_matrix(const Reading *reading, GError **error)
{
    TofLensFile *file = reading->file;
    const guint line = file->matrix_line = get_entry(reading, TOF_LENS_KEY_MATRIX)->line;
    double k[9] = {0};

    if (!read_numbers(reading, TOF_LENS_KEY_MATRIX, G_N_ELEMENTS(k), k, error))
        return FALSE;
    if (k[2] == 0 && k[5] == 0 && (k[6] != 0 || k[7] != 0))
        return refuse(file, line, error,
                      "the camera matrix is transposed, with the centre (%g, %g) in its last row; "
                      "write it row by row: fx, 0, cx, 0, fy, cy, 0, 0, 1",
                      k[6], k[7]);
    if (k[0] <= 0 || k[4] <= 0)
        return refuse(file, line, error,
                      "the focal lengths are %g and %g, but must be above 0; was the camera "
                      "calibrated?",
                      k[0], k[4]);
    if (k[3] != 0 || k[6] != 0 || k[7] != 0 || k[8] != 1)
        return refuse(file, line, error, "the camera matrix is not of the form %s",
                      "fx, 0, cx, 0, fy, cy, 0, 0, 1");
    if (MAX(k[0] / k[4], k[4] / k[0]) > MAX_PIXEL_ASPECT)
        return refuse(file, line, error, "the focal lengths %g and %g are too unlike for one lens",
                      k[0], k[4]);
    if (k[1] != 0)
        doubt(file, line, reading->warnings, "the skew of %g is left out", k[1]);
    file->lens.fx = k[0];
    file->lens.fy = k[4];
    file->lens.cx = k[2];
    file->lens.cy = k[5];
    return TRUE;
}

static gboolean read_size(const Reading *reading, GError **error)
{
    TofLensFile *file = reading->file;
    const guint pair_line = get_entry(reading, TOF_LENS_KEY_SIZE)->line;
    const guint width_line = get_entry(reading, TOF_LENS_KEY_WIDTH)->line;
    double size[2] = {0};

    if (width_line || get_entry(reading, TOF_LENS_KEY_HEIGHT)->line) {
        if (!read_numbers(reading, TOF_LENS_KEY_WIDTH, 1, &size[0], error) ||
            !read_numbers(reading, TOF_LENS_KEY_HEIGHT, 1, &size[1], error))
            return FALSE;
    } else if (!pair_line) {
        return check_spelling(reading, TOF_LENS_KEY_WIDTH, error);
    } else if (!read_numbers(reading, TOF_LENS_KEY_SIZE, 2, size, error)) {
        return FALSE;
    }
    file->size_line = width_line ? width_line : pair_line;
    for (guint i = 0; i < 2; i++) {
        if (size[i] < 1 || size[i] > MAX_SIDE || size[i] != floor(size[i]))
            return refuse(file, file->size_line, error, "%g by %g is no image size", size[0],
                          size[1]);
    }
    file->lens.width = (guint)size[0];
    file->lens.height = (guint)size[1];
    return TRUE;
}

static gboolean read_named_model(const Reading *reading, const TofLensEntry *entry, GError **error)
{
    const char *names[TOF_N_LENS_MODELS + 2] = {[TOF_N_LENS_MODELS] = "fisheye"};
    g_autoptr(GError) cause = NULL;

    for (TofLensModel model = 0; model < TOF_N_LENS_MODELS; model++)
        names[model] = tof_lens_model_name(model);

    int index =
        tof_choose("distortion model", entry->n_words ? entry->words[0] : "", names, &cause);

    if (index < 0)
        return refuse(reading->file, entry->line, error, "%s", cause->message);
    reading->file->lens.model = index == TOF_N_LENS_MODELS ? TOF_LENS_EQUIDISTANT : index;
    return TRUE;
}

/* OpenCV names no model, but its calibration sample says whether the lens is a fisheye. */
static gboolean read_model(const Reading *reading, guint n_coefficients, GError **error)
{
    const TofLensEntry *named = get_entry(reading, TOF_LENS_KEY_MODEL);
    const gboolean says = get_entry(reading, TOF_LENS_KEY_FISHEYE)->line != 0;
    TofLensFile *file = reading->file;
    double fisheye = 0;

    if (named->line)
        return read_named_model(reading, named, error);
    if (!check_spelling(reading, TOF_LENS_KEY_MODEL, error) ||
        (says && !read_numbers(reading, TOF_LENS_KEY_FISHEYE, 1, &fisheye, error)))
        return FALSE;
    if (n_coefficients == 4 && !says)
        doubt(file, file->distortion_line, reading->warnings,
              "four coefficients are taken as k1, k2, p1, p2; for a fisheye add %s",
              "\"distortion_model: equidistant\"");
    file->lens.model = fisheye != 0         ? TOF_LENS_EQUIDISTANT
                       : n_coefficients > 5 ? TOF_LENS_RATIONAL
                                            : TOF_LENS_PLUMB_BOB;
    return TRUE;
}

/* OpenCV pads its lists with zeros, and plumb_bob may leave k3 out. */
static gboolean read_distortion(const Reading *reading, GError **error)
{
    const TofLensEntry *entry = get_entry(reading, TOF_LENS_KEY_DISTORTION);
    TofLensFile *file = reading->file;
    double numbers[TOF_MAX_LENS_WORDS] = {0};

    file->distortion_line = entry->line;
    if (!read_numbers(reading, TOF_LENS_KEY_DISTORTION, 0, numbers, error) ||
        !read_model(reading, entry->n_words, error))
        return FALSE;

    const guint count = tof_lens_model_count_coefficients(file->lens.model);
    gboolean fits = entry->n_words >= count - (file->lens.model == TOF_LENS_PLUMB_BOB) &&
                    entry->n_words <= TOF_MAX_LENS_WORDS;

    for (guint i = count; i < TOF_MAX_LENS_WORDS; i++)
        fits = fits && numbers[i] == 0;
    if (!fits)
        return refuse(file, entry->line, error, "there are %u coefficients, but %s has %u%s",
                      entry->n_words, tof_lens_model_name(file->lens.model), count,
                      entry->n_words > TOF_LENS_COEFFICIENTS
                          ? "; the thin prism and tilted sensor models are not supported"
                          : "");
    memcpy(file->lens.distortion, numbers, count * sizeof *numbers);
    return TRUE;
}

/* A chessboard seldom gets into the corners, so a model that fails only there is of use. */
static gboolean check_reach(const TofLensFile *file, const TofLens *lens, GPtrArray *warnings,
                            GError **error)
{
    const double columns[] = {0, lens->width - 1}, rows[] = {0, lens->height - 1};
    gboolean sides = TRUE, corners = TRUE;

    for (guint i = 0; i < 2; i++) {
        sides &= tof_lens_reaches(lens, columns[i], lens->cy) &&
                 tof_lens_reaches(lens, lens->cx, rows[i]);
        corners &= tof_lens_reaches(lens, columns[i], rows[0]) &&
                   tof_lens_reaches(lens, columns[i], rows[1]);
    }

    /* The image circle of a fisheye may well lie within the sensor. */
    if (!sides && lens->model != TOF_LENS_EQUIDISTANT)
        return refuse(file, file->distortion_line, error,
                      "the distortion turns back before the image's edges; are the coefficients "
                      "those of %s, and in its order?",
                      tof_lens_model_name(lens->model));
    if (!corners)
        doubt(file, file->distortion_line, warnings,
              "this %s model does not reach the image's corners, whose rays will be wrong",
              tof_lens_model_name(lens->model));
    return TRUE;
}

static gboolean check_in_image(const TofLensFile *file, const TofLens *lens, GPtrArray *warnings,
                               GError **error)
{
    if (lens->cx <= 0 || lens->cx >= lens->width - 1 || lens->cy <= 0 ||
        lens->cy >= lens->height - 1)
        return refuse(file, file->matrix_line, error,
                      "the centre (%g, %g) lies outside the image of %ux%u pixels", lens->cx,
                      lens->cy, lens->width, lens->height);
    if (lens->fx < MIN_FOCAL_LENGTH * lens->width || lens->fx > MAX_FOCAL_LENGTH * lens->width)
        return refuse(file, file->matrix_line, error,
                      "a focal length of %g cannot suit an image %u pixels wide; it must be in "
                      "pixels",
                      lens->fx, lens->width);
    return check_reach(file, lens, warnings, error);
}

static gboolean parse_intrinsics(TofLensFile *file, const char *text, GPtrArray *warnings,
                                 GError **error)
{
    const gboolean is_xml = text[strspn(text, " \t\n")] == '<';
    g_auto(TofLensEntries) found = {0};
    const Reading reading = {file, &found, warnings};

    file->format = is_xml                          ? "OpenCV XML"
                   : strstr(text, "opencv-matrix") ? "OpenCV YAML"
                                                   : "ROS YAML";
    return (is_xml ? tof_lens_entries_parse_xml : tof_lens_entries_parse_yaml)(&found, file->name,
                                                                               text, error) &&
           read_matrix(&reading, error) && read_size(&reading, error) &&
           read_distortion(&reading, error) &&
           (file->lens.width == 0 || check_in_image(file, &file->lens, warnings, error));
}

gboolean tof_lens_file_read(TofLensFile *file, const char *path, GPtrArray *warnings,
                            GError **error)
{
    g_autofree char *text = tof_text_file_read(path, error);

    file->name = g_filename_display_name(path);
    if (!text)
        return FALSE;
    return (tof_is_angle_table(text) ? tof_angle_table_parse : parse_intrinsics)(file, text,
                                                                                 warnings, error);
}

static gboolean assume_size(const TofLensFile *file, TofLens *lens, GPtrArray *warnings,
                            GError **error)
{
    if (fabs(lens->cx / lens->width - 0.5) > MAX_DECENTRING ||
        fabs(lens->cy / lens->height - 0.5) > MAX_DECENTRING)
        return refuse(
            file, file->matrix_line, error,
            "the file gives no image size, and its centre (%g, %g) is far from the middle "
            "of the camera's %ux%u pixels; if it is for this camera, add image_width and "
            "image_height",
            lens->cx, lens->cy, lens->width, lens->height);
    doubt(file, file->matrix_line, warnings,
          "the file gives no image size, so it is taken to be for %ux%u pixels", lens->width,
          lens->height);
    return check_in_image(file, lens, warnings, error);
}

gboolean tof_lens_file_fit(const TofLensFile *file, guint width, guint height, TofLens *lens,
                           GPtrArray *warnings, GError **error)
{
    const TofLens *own = &file->lens;

    if (own->width == 0) {
        *lens = *own;
        lens->width = width;
        lens->height = height;
        return assume_size(file, lens, warnings, error);
    }
    if (fabs((double)own->width * height / ((double)own->height * width) - 1) > ASPECT_TOLERANCE)
        return refuse(file, file->size_line, error,
                      "the lens is for %ux%u pixels, which is another aspect ratio than the "
                      "camera's %ux%u; it must be for this camera's whole sensor",
                      own->width, own->height, width, height);
    *lens = tof_lens_resize(own, width, height);
    return TRUE;
}
