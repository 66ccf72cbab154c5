#include "bridges/frame-fit.h"

#include <string.h>

#include "errors.h"

#define MAX_LISTED 8

/* From the worst to the best. */
typedef enum {
    UNFIT,
    LARGER,
    SAME_BYTES,
    SAME_SHAPE,
} Match;

/* One way in which the camera's frame may reach the host. */
typedef struct {
    TofWireFormat wire;
    guint width; /* in samples */
} Shape;

/* The likelier comes first. A camera with exact framing sends a word or a byte for each pixel. */
static void list_shapes(TofFraming framing, const TofWireFormat *wire, Shape shapes[2])
{
    const guint samples = wire->line_bytes * 4 / 5;

    if (framing == TOF_FRAMING_RAW10) {
        shapes[0] = (Shape){*wire, samples};
        shapes[1] = (Shape){{2 * samples, wire->lines}, samples};
    } else {
        shapes[0] = (Shape){*wire, wire->line_bytes / 2};
        shapes[1] = (Shape){*wire, wire->line_bytes};
    }
}

static gsize count_bytes(const TofWireFormat *wire)
{
    return (gsize)wire->line_bytes * wire->lines;
}

static gsize get_stride(const TofVideoFormat *format)
{
    return format->height > 0 ? format->frame_bytes / format->height : 0;
}

static gboolean is_chosen(const TofVideoFormat *format, const TofFrameChoice *choice)
{
    return (!*choice->tag || g_ascii_strcasecmp(choice->tag, format->tag) == 0) &&
           (!choice->width || (choice->width == format->width && choice->height == format->height));
}

static Match match(const TofVideoFormat *format, const Shape *shape, TofPadding padding)
{
    const gsize size = count_bytes(&shape->wire);

    if (padding == TOF_PADDING_LINES &&
        (get_stride(format) < shape->wire.line_bytes || format->height < shape->wire.lines))
        return UNFIT;
    if (format->frame_bytes == size)
        return format->width == shape->width ? SAME_SHAPE : SAME_BYTES;
    return format->frame_bytes > size && padding != TOF_PADDING_NONE ? LARGER : UNFIT;
}

static gboolean choose_closest(TofFrameFit *fit, const GArray *formats,
                               const TofFrameChoice *choice, const Shape shapes[2])
{
    Match best = UNFIT;

    for (guint k = 0; k < 2; k++) {
        for (guint i = 0; i < formats->len; i++) {
            const TofVideoFormat *format = &g_array_index(formats, TofVideoFormat, i);
            Match found =
                is_chosen(format, choice) ? match(format, &shapes[k], choice->padding) : UNFIT;

            if (found > best || (found == LARGER && best == LARGER &&
                                 format->frame_bytes < fit->format.frame_bytes)) {
                best = found;
                *fit = (TofFrameFit){*format, shapes[k].wire,
                                     found == LARGER ? choice->padding : TOF_PADDING_NONE};
            }
        }
    }
    return best != UNFIT;
}

/* A frame that is cut at the camera's sync also holds its blanking, whose length nobody knows. */
static gboolean choose_largest(TofFrameFit *fit, const GArray *formats,
                               const TofFrameChoice *choice)
{
    for (guint i = 0; i < formats->len; i++) {
        const TofVideoFormat *format = &g_array_index(formats, TofVideoFormat, i);

        if (is_chosen(format, choice) && format->frame_bytes > fit->format.frame_bytes)
            fit->format = *format;
    }
    return fit->format.frame_bytes > 0;
}

static void append_offers(GString *text, const GArray *formats)
{
    g_string_append(text, formats->len > 0 ? "offers " : "offers no uncompressed frame");
    for (guint i = 0; i < MIN(formats->len, MAX_LISTED); i++) {
        const TofVideoFormat *format = &g_array_index(formats, TofVideoFormat, i);
        g_autofree char *name = tof_video_format_name(format);

        g_string_append_printf(text, "%s%s (%zu bytes)", i > 0 ? ", " : "", name,
                               format->frame_bytes);
    }
    if (formats->len > MAX_LISTED)
        g_string_append_printf(text, " and %u more", formats->len - MAX_LISTED);
}

static gboolean explain_misfit(const GArray *formats, const TofFrameChoice *choice,
                               const Shape shapes[2], GError **error)
{
    const TofWireFormat *wire = &shapes[0].wire;
    g_autoptr(GString) text = g_string_new(NULL);
    TofFrameFit largest = {0};

    if (formats->len > 0 && !choose_largest(&largest, formats, choice)) {
        append_offers(text, formats);
        return tof_fail(error, TOF_ERROR_DEVICE,
                        "the video device has no frame of the description's format and size; it %s",
                        text->str);
    }
    g_string_printf(text, "the camera sends %u lines of %u bytes (%zu bytes", wire->lines,
                    wire->line_bytes, count_bytes(wire));
    if (shapes[1].wire.line_bytes != wire->line_bytes)
        g_string_append_printf(text, ", or %zu unpacked", count_bytes(&shapes[1].wire));
    g_string_append(text, "), but the video device ");
    append_offers(text, formats);
    return tof_fail(
        error, TOF_ERROR_DEVICE, "%s; choose a mode or a region that fits, or %s", text->str,
        largest.format.frame_bytes > count_bytes(wire) && choice->padding == TOF_PADDING_NONE
            ? "set the description's \"padding\" if the bridge passes smaller frames"
            : "give the bridge a frame of that size");
}

gboolean tof_frame_fit_choose(TofFrameFit *fit, TofVideoPath *path, const TofFrameChoice *choice,
                              TofFraming framing, const TofWireFormat *wire, GError **error)
{
    Shape shapes[2];

    list_shapes(framing, wire, shapes);
    if (path->ops->suggest_size && choice->width) {
        path->ops->suggest_size(path, choice->width, choice->height);
    } else if (path->ops->suggest_size) {
        path->ops->suggest_size(path, shapes[0].width, wire->lines);
        if (framing == TOF_FRAMING_EXACT)
            path->ops->suggest_size(path, shapes[1].width, wire->lines);
    }

    *fit = (TofFrameFit){.wire = *wire};
    if (framing != TOF_FRAMING_STREAM && choose_closest(fit, path->formats, choice, shapes))
        return TRUE;
    return ((framing == TOF_FRAMING_STREAM || choice->padding == TOF_PADDING_UNKNOWN) &&
            choose_largest(fit, path->formats, choice)) ||
           explain_misfit(path->formats, choice, shapes, error);
}

void tof_frame_fit_trim(const TofFrameFit *fit, TofWireFrame *frame, GByteArray *buffer)
{
    const gsize stride = get_stride(&fit->format);
    const gboolean is_full = frame->size == fit->format.frame_bytes;

    if (fit->padding == TOF_PADDING_END && is_full) {
        frame->size = count_bytes(&fit->wire);
    } else if (fit->padding == TOF_PADDING_LINES &&
               (is_full || frame->size == stride * fit->wire.lines)) {
        tof_gather_lines(buffer, frame->bytes, stride, &fit->wire);
        frame->bytes = buffer->data;
        frame->size = buffer->len;
    }
}

void tof_gather_lines(GByteArray *buffer, const guint8 *bytes, gsize stride,
                      const TofWireFormat *lines)
{
    g_byte_array_set_size(buffer, count_bytes(lines));
    for (gsize line = 0; line < lines->lines; line++)
        memcpy(buffer->data + line * lines->line_bytes, bytes + line * stride, lines->line_bytes);
}

char *tof_video_format_name(const TofVideoFormat *format)
{
    return g_strdup_printf("%s %ux%u", format->tag, format->width, format->height);
}
