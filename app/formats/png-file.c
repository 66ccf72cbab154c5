#include "png-file.h"

#include <png.h>

typedef struct {
    int bit_depth, colour_type;
    gsize pixel_size;
} Layout;

static const Layout layouts[] = {
    [TOF_PNG_GRAY8] = {8, PNG_COLOR_TYPE_GRAY, 1},
    [TOF_PNG_GRAY16] = {16, PNG_COLOR_TYPE_GRAY, 2},
    [TOF_PNG_RGB8] = {8, PNG_COLOR_TYPE_RGB, 3},
};

typedef struct {
    TofOutput *output;
    GError **error;
} Destination;

static void on_error(png_structp png, png_const_charp message)
{
    const Destination *destination = png_get_error_ptr(png);

    g_set_error(destination->error, TOF_ERROR, TOF_ERROR_FILE, "cannot write %s: %s",
                tof_output_get_path(destination->output), message);
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message)
{
    g_debug("libpng: %s", message);
}

static void on_bytes(png_structp png, png_bytep bytes, size_t size)
{
    const Destination *destination = png_get_io_ptr(png);

    if (!tof_output_write(destination->output, bytes, size, destination->error))
        png_longjmp(png, 1);
}

/* The output has no buffer, but libpng's default would take it for a FILE. */
static void on_flush(png_structp png)
{
}

/* libpng leaves this function by longjmp() when it fails, so it must own nothing. */
static gboolean encode(png_structp png, png_infop info, const Layout *layout, guint width,
                       guint height, const guint8 *pixels)
{
    if (setjmp(png_jmpbuf(png)))
        return FALSE;
    png_set_IHDR(png, info, width, height, layout->bit_depth, layout->colour_type,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_write_info(png, info);
    if (G_BYTE_ORDER == G_LITTLE_ENDIAN)
        png_set_swap(png);
    for (guint y = 0; y < height; y++)
        png_write_row(png, pixels + y * layout->pixel_size * width);
    png_write_end(png, NULL);
    return TRUE;
}

gboolean tof_png_write(TofOutput *output, TofPngFormat format, guint width, guint height,
                       gconstpointer pixels, GError **error)
{
    Destination destination = {output, error};
    png_structp png =
        png_create_write_struct(PNG_LIBPNG_VER_STRING, &destination, on_error, on_warning);
    png_infop info = png_create_info_struct(png);

    if (!info)
        g_error("libpng is out of memory, or is not the version that this was built with");
    png_set_write_fn(png, &destination, on_bytes, on_flush);

    gboolean written = encode(png, info, &layouts[format], width, height, pixels);

    png_destroy_write_struct(&png, &info);
    return written;
}
