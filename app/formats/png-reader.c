#include "png-reader.h"

#include <png.h>

#define SIGNATURE_SIZE 8

/* libpng leaves by longjmp() when it fails, so whatever must be freed lives here. */
typedef struct {
    const TofPngInput *input;
    GError **error;
    png_structp png;
    png_infop info;
    guint8 *pixels;
} Reading;

static void fail_as_damaged(png_structp png, png_const_charp cause)
{
    const Reading *reading = png_get_error_ptr(png);

    g_set_error(reading->error, TOF_ERROR, TOF_ERROR_FORMAT, "%s is a damaged PNG file: %s",
                reading->input->name, cause);
    png_longjmp(png, 1);
}

/* Warnings are of chunks that do not touch the samples. */
static void ignore_warning(png_structp png, png_const_charp message)
{
}

static void supply_bytes(png_structp png, png_bytep bytes, size_t wanted)
{
    const Reading *reading = png_get_io_ptr(png);
    gsize size = wanted;

    if (!reading->input->read(reading->input->user_data, bytes, &size, reading->error))
        png_longjmp(png, 1);
    if (size < wanted)
        png_error(png, "it is cut off");
}

static gboolean check_signature(const TofPngInput *input, GError **error)
{
    guint8 start[SIGNATURE_SIZE];
    gsize size = sizeof start;

    if (!input->read(input->user_data, start, &size, error))
        return FALSE;
    if (size < sizeof start || png_sig_cmp(start, 0, size) != 0)
        return tof_fail(error, TOF_ERROR_FORMAT, "%s is not a PNG file; check the format",
                        input->name);
    return TRUE;
}

static const char *describe_colours(int type)
{
    if (type == PNG_COLOR_TYPE_GRAY)
        return "grey";
    return type & PNG_COLOR_MASK_COLOR ? "colour" : "grey with alpha";
}

static gboolean check_header(const Reading *reading, guint max_side, guint width, guint height)
{
    int bits = png_get_bit_depth(reading->png, reading->info);
    int type = png_get_color_type(reading->png, reading->info);

    if (bits != 16 || type != PNG_COLOR_TYPE_GRAY)
        return tof_fail(reading->error, TOF_ERROR_FORMAT,
                        "%s is %d-bit %s, and only 16-bit grey can be read; save the measured "
                        "values, not a picture of them",
                        reading->input->name, bits, describe_colours(type));
    if (MAX(width, height) > max_side)
        return tof_fail(reading->error, TOF_ERROR_FORMAT,
                        "%s has %ux%u pixels, and the limit is %ux%u", reading->input->name, width,
                        height, max_side, max_side);
    return TRUE;
}

static void read_pixels(Reading *reading, guint width, guint height)
{
    const gsize step = width * sizeof(guint16);

    reading->pixels = g_malloc0(step * height);
    for (int passes = png_set_interlace_handling(reading->png); passes > 0; passes--) {
        for (gsize row = 0; row < height; row++)
            png_read_row(reading->png, reading->pixels + row * step, NULL);
    }
    png_read_end(reading->png, NULL);
}

static gboolean decode(Reading *reading, guint max_side, guint *width, guint *height)
{
    if (setjmp(png_jmpbuf(reading->png)))
        return FALSE;
    png_set_read_fn(reading->png, reading, supply_bytes);
    png_set_sig_bytes(reading->png, SIGNATURE_SIZE);

    /* Our own limit has the clearer message. Text and profiles are skipped, not unpacked. */
    png_set_user_limits(reading->png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_keep_unknown_chunks(reading->png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_read_info(reading->png, reading->info);
    *width = png_get_image_width(reading->png, reading->info);
    *height = png_get_image_height(reading->png, reading->info);
    if (!check_header(reading, max_side, *width, *height))
        return FALSE;
    read_pixels(reading, *width, *height);
    return TRUE;
}

guint8 *tof_png_read_gray16(const TofPngInput *input, guint max_side, guint *width, guint *height,
                            GError **error)
{
    Reading reading = {input, error};

    if (!check_signature(input, error))
        return NULL;
    reading.png =
        png_create_read_struct(PNG_LIBPNG_VER_STRING, &reading, fail_as_damaged, ignore_warning);
    reading.info = png_create_info_struct(reading.png);
    if (!reading.info)
        g_error("libpng is out of memory, or is not the version that this was built with");
    if (!decode(&reading, max_side, width, height))
        g_clear_pointer(&reading.pixels, g_free);
    png_destroy_read_struct(&reading.png, &reading.info, NULL);
    return reading.pixels;
}
