#include "csv-file.h"

#include <math.h>
#include <string.h>

/* The output has no buffer of its own. */
#define BUFFER_SIZE 65536

/* Nine significant digits tell any two float32 apart. */
static void append_number(GString *text, float value)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];

    /* printf() would give some NaNs a sign. */
    g_string_append(text,
                    isnan(value) ? "nan" : g_ascii_formatd(digits, sizeof digits, "%.9g", value));
    g_string_append_c(text, ',');
}

static gboolean flush(TofOutput *output, GString *text, GError **error)
{
    gboolean written = tof_output_write(output, text->str, text->len, error);

    g_string_truncate(text, 0);
    return written;
}

/* The line's end takes the place of the last comma. */
static gboolean end_row(TofOutput *output, GString *text, GError **error)
{
    text->str[text->len - 1] = '\n';
    return text->len < BUFFER_SIZE || flush(output, text, error);
}

static float get_element(TofNpyType type, gconstpointer elements, gsize index)
{
    if (type == TOF_NPY_UINT8)
        return ((const guint8 *)elements)[index];
    if (type == TOF_NPY_UINT16)
        return ((const guint16 *)elements)[index];
    return ((const float *)elements)[index];
}

gboolean tof_csv_write_image_header(TofOutput *output, const char *meaning, GError **error)
{
    g_autofree char *header =
        g_strdup_printf("# %s\n"
                        "# one line for each image row, from the top down; columns from the left\n",
                        meaning);

    return tof_output_write(output, header, strlen(header), error);
}

gboolean tof_csv_write_rows(TofOutput *output, TofNpyType type, gsize width, gsize height,
                            gconstpointer elements, GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);

    for (gsize i = 0; i < width * height; i++) {
        append_number(text, get_element(type, elements, i));
        if ((i + 1) % width == 0 && !end_row(output, text, error))
            return FALSE;
    }
    return flush(output, text, error);
}

static void append_point(GString *text, const TofDepthFrame *frame, gsize pixel)
{
    for (int axis = 0; axis < 3; axis++)
        append_number(text, frame->cloud[3 * pixel + axis]);
    append_number(text, frame->amplitude[pixel]);
    if (frame->color) {
        const guint8 *rgb =
            tof_depth_frame_get_color(frame, pixel % frame->width, pixel / frame->width);

        g_string_append_printf(text, "%u,%u,%u,", rgb[0], rgb[1], rgb[2]);
    }
}

gboolean tof_csv_write_cloud(TofOutput *output, const TofDepthFrame *frame, GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);

    g_string_printf(text,
                    "# one line for each valid point; x, y and z are in metres\n"
                    "# optical frame: x right, y down, z forward\n"
                    "# intensity is the amplitude in the camera's counts\n"
                    "# x,y,z,intensity%s\n",
                    frame->color ? ",red,green,blue" : "");
    for (gsize i = 0; i < tof_depth_frame_count_pixels(frame); i++) {
        if (frame->status[i] != TOF_PIXEL_VALID)
            continue;
        append_point(text, frame, i);
        if (!end_row(output, text, error))
            return FALSE;
    }
    return flush(output, text, error);
}
