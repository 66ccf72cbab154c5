#include "bridges/v4l2-formats.h"

#include <errno.h>
#include <string.h>

#include "bridges/device-node.h"

/* Against a driver whose lists never end. */
#define MAX_ENTRIES 256

typedef struct {
    guint bits_per_pixel;
    gboolean is_raw; /* as opposed to a colour format that a bridge uses as a box for bytes */
    guint32 codes[8];
} Family;

/* A MIPI receiver labels RAW10 as grey or as any Bayer order, as its sensor driver says. */
static const Family families[] = {
    {10,
     TRUE,
     {V4L2_PIX_FMT_Y10P, V4L2_PIX_FMT_SBGGR10P, V4L2_PIX_FMT_SGBRG10P, V4L2_PIX_FMT_SGRBG10P,
      V4L2_PIX_FMT_SRGGB10P}},
    {16,
     TRUE,
     {V4L2_PIX_FMT_Y10, V4L2_PIX_FMT_SBGGR10, V4L2_PIX_FMT_SGBRG10, V4L2_PIX_FMT_SGRBG10,
      V4L2_PIX_FMT_SRGGB10}},
    {16,
     TRUE,
     {V4L2_PIX_FMT_Y12, V4L2_PIX_FMT_SBGGR12, V4L2_PIX_FMT_SGBRG12, V4L2_PIX_FMT_SGRBG12,
      V4L2_PIX_FMT_SRGGB12}},
    {16,
     TRUE,
     {V4L2_PIX_FMT_Y14, V4L2_PIX_FMT_Y16, V4L2_PIX_FMT_Z16, V4L2_PIX_FMT_SBGGR16,
      V4L2_PIX_FMT_SGBRG16, V4L2_PIX_FMT_SGRBG16, V4L2_PIX_FMT_SRGGB16}},
    {8,
     TRUE,
     {V4L2_PIX_FMT_GREY, V4L2_PIX_FMT_SBGGR8, V4L2_PIX_FMT_SGBRG8, V4L2_PIX_FMT_SGRBG8,
      V4L2_PIX_FMT_SRGGB8}},
    {16,
     FALSE,
     {V4L2_PIX_FMT_YUYV, V4L2_PIX_FMT_UYVY, V4L2_PIX_FMT_YVYU, V4L2_PIX_FMT_VYUY,
      V4L2_PIX_FMT_RGB565}},
};

/* The members that the single- and the multi-planar format share. */
typedef struct {
    guint32 code, width, height, stride;
} Picture;

static const Family *find_family(guint32 code)
{
    for (gsize i = 0; i < G_N_ELEMENTS(families); i++) {
        for (const guint32 *known = families[i].codes; *known; known++) {
            if (*known == code)
                return &families[i];
        }
    }
    return NULL;
}

/* Makes one of the three format requests, and leaves the driver's answer in `picture`. */
static gboolean negotiate(const TofV4l2Queue *queue, unsigned long request, Picture *picture)
{
    struct v4l2_format format;
    struct v4l2_pix_format *one = &format.fmt.pix;
    struct v4l2_pix_format_mplane *many = &format.fmt.pix_mp;
    const gboolean has_planes = V4L2_TYPE_IS_MULTIPLANAR(queue->type);

    memset(&format, 0, sizeof format);
    format.type = queue->type;
    if (has_planes)
        *many = (struct v4l2_pix_format_mplane){picture->width, picture->height, picture->code,
                                                V4L2_FIELD_NONE, .num_planes = 1};
    else
        *one = (struct v4l2_pix_format){picture->width, picture->height, picture->code,
                                        V4L2_FIELD_NONE};
    if (!tof_device_node_ask(queue->descriptor, request, &format))
        return FALSE;
    *picture = has_planes ? (Picture){many->pixelformat, many->width, many->height,
                                      many->plane_fmt[0].bytesperline}
                          : (Picture){one->pixelformat, one->width, one->height, one->bytesperline};
    return TRUE;
}

/* Whether the driver takes the picture unchanged. */
static gboolean agree(const TofV4l2Queue *queue, unsigned long request, Picture *picture)
{
    const Picture asked = *picture;

    if (!negotiate(queue, request, picture))
        return FALSE;
    errno = EINVAL;
    return picture->code == asked.code && picture->width == asked.width &&
           picture->height == asked.height;
}

static void add_format(GArray *formats, const Picture *picture)
{
    const guint bits = find_family(picture->code)->bits_per_pixel;
    const guint32 code = GUINT32_TO_LE(picture->code);
    TofVideoFormat format = {
        .width = picture->width,
        .height = picture->height,
        .bits_per_pixel = bits,
        .frame_bytes = (gsize)picture->width * bits / 8 * picture->height,
    };

    memcpy(format.tag, &code, sizeof code);
    g_strchomp(format.tag);
    for (guint i = 0; i < formats->len; i++) {
        const TofVideoFormat *known = &g_array_index(formats, TofVideoFormat, i);

        if (g_str_equal(known->tag, format.tag) && known->width == format.width &&
            known->height == format.height)
            return;
    }
    if (format.frame_bytes > 0)
        g_array_append_val(formats, format);
}

static GArray *list_codes(const TofV4l2Queue *queue)
{
    GArray *codes = g_array_new(FALSE, FALSE, sizeof(guint32));

    for (guint i = 0; i < MAX_ENTRIES; i++) {
        struct v4l2_fmtdesc entry = {.index = i, .type = queue->type};

        if (!tof_device_node_ask(queue->descriptor, VIDIOC_ENUM_FMT, &entry))
            break;
        if (find_family(entry.pixelformat))
            g_array_append_val(codes, entry.pixelformat);
    }
    return codes;
}

static void add_listed_sizes(const TofV4l2Queue *queue, guint32 code, GArray *formats)
{
    for (guint i = 0; i < MAX_ENTRIES; i++) {
        struct v4l2_frmsizeenum size = {.index = i, .pixel_format = code};

        if (!tof_device_node_ask(queue->descriptor, VIDIOC_ENUM_FRAMESIZES, &size) ||
            size.type != V4L2_FRMSIZE_TYPE_DISCRETE)
            break;
        add_format(formats, &(Picture){code, size.discrete.width, size.discrete.height});
    }
}

GArray *tof_v4l2_list_formats(const TofV4l2Queue *queue)
{
    GArray *formats = g_array_new(FALSE, FALSE, sizeof(TofVideoFormat));
    g_autoptr(GArray) codes = list_codes(queue);
    Picture present = {0};

    /* First, so that among equals the one that the board was set up for wins. */
    if (negotiate(queue, VIDIOC_G_FMT, &present) && find_family(present.code))
        add_format(formats, &present);
    for (guint i = 0; i < codes->len; i++)
        add_listed_sizes(queue, g_array_index(codes, guint32, i), formats);
    return formats;
}

void tof_v4l2_try_size(const TofV4l2Queue *queue, guint width, guint height, GArray *formats)
{
    g_autoptr(GArray) codes = list_codes(queue);

    for (guint i = 0; i < codes->len; i++) {
        Picture picture = {g_array_index(codes, guint32, i), width, height};

        if (find_family(picture.code)->is_raw && agree(queue, VIDIOC_TRY_FMT, &picture))
            add_format(formats, &picture);
    }
}

gboolean tof_v4l2_set_format(const TofV4l2Queue *queue, const TofVideoFormat *format, gsize *stride)
{
    const char *tag = format->tag;
    Picture picture = {v4l2_fourcc(tag[0], tag[1], tag[2], tag[3] ? tag[3] : ' '), format->width,
                       format->height};

    if (!agree(queue, VIDIOC_S_FMT, &picture))
        return FALSE;
    *stride = MAX(picture.stride, format->frame_bytes / format->height);
    return TRUE;
}
