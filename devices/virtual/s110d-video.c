#include "s110d-video.h"

#include <math.h>
#include <string.h>

#include "isa.h"

#define COLUMNS TOF_S110D_TWIN_COLUMNS
#define LINES 961

#define DRIVER_EXCESS_KELVIN 5
#define OVERHEATED_CELSIUS 85

/* Two words make four samples, which travel as a group of five bytes. */
#define GROUP_BYTES 5
#define MAX_GROUPS (2 * COLUMNS)

typedef struct {
    const guint32 *pairs; /* of words */
    gsize n_groups;
    guint8 *bytes;
} PackJob;

typedef struct {
    guint n_words;
    guint8 *first_row;
    guint32 pairs[MAX_GROUPS];
} Port;

/* Each sample's top two bits are 0. Its next six go in a byte of its own, and its last two in the
 * byte that ends the group. */
TOF_KERNEL_BODY void pack(const PackJob *given)
{
    const PackJob job = *given;
    guint32 heads[MAX_GROUPS];
    guint8 tails[MAX_GROUPS];

    for (gsize i = 0; i < job.n_groups; i++) {
        guint32 ends = job.pairs[i] & 0x03030303;

        heads[i] = GUINT32_TO_LE(job.pairs[i] >> 2 & 0x3F3F3F3F);
        tails[i] = ends | ends >> 6 | ends >> 12 | ends >> 18;
    }
    for (gsize i = 0; i < job.n_groups; i++) {
        memcpy(job.bytes + GROUP_BYTES * i, &heads[i], sizeof *heads);
        job.bytes[GROUP_BYTES * i + 4] = tails[i];
    }
}

static void run_pack(TofIsa isa, const PackJob *job);
TOF_DEFINE_KERNEL(run_pack, PackJob, pack)

/* A row fills two lines, which simply follow one another. */
static void send_row(guint row, const TofS110dRow *words, gpointer user_data)
{
    Port *port = user_data;
    const gsize n_groups = (gsize)COLUMNS * port->n_words / 2;
    guint32 *pairs = port->pairs;

    for (gsize i = 0; port->n_words == 4 && i < COLUMNS; i++) {
        pairs[2 * i] = words->xy[i];
        pairs[2 * i + 1] = words->za[i];
    }
    for (gsize i = 0; port->n_words == 1 && i < COLUMNS / 2; i++)
        pairs[i] = (words->za[2 * i] & 0xFFFF) | words->za[2 * i + 1] << 16;
    run_pack(tof_isa_best(), &(PackJob){port->n_words == 2 ? words->za : pairs, n_groups,
                                        port->first_row + row * n_groups * GROUP_BYTES});
}

static void put(guint32 *line, guint index, guint n_samples, guint value)
{
    for (guint i = index; i < index + n_samples; i++, value >>= 8)
        line[i / 4] |= (value & 0xFF) << 8 * (i % 4);
}

/* Table 24, and the health flag that later firmware adds. */
static void fill_embedded_line(guint32 *line, const TofS110dExposure *exposure, double celsius,
                               guint mci_flag)
{
    const TofS110dShot *shot = &exposure->shot;

    put(line, 0, 1, 1);
    put(line, 6, 2, exposure->frame_count);
    put(line, 8, 1,
        shot->filter3 << 7 | shot->remove_flying_pixel << 6 | shot->filter2 << 5 |
            shot->filter1 << 4);
    put(line, 12, 1, exposure->firm_rev_no);
    put(line, 17, 2, lround(256 * celsius));
    put(line, 19, 2, lround(256 * (celsius + DRIVER_EXCESS_KELVIN)));
    put(line, 21, 2, shot->amp_max_limit);
    put(line, 23, 2, shot->amp_min_limit);
    put(line, 25, 2, shot->depth_max_limit);
    put(line, 27, 2, shot->depth_min_limit);
    put(line, 29, 2, exposure->mci_thresh);
    put(line, 35, 1, mci_flag);
    put(line, 38, 2, shot->scat_threshold);
    put(line, 40, 2, shot->flying_pixel_threshold);
    put(line, 42, 1, shot->temporal_mblur);
    put(line, 43, 1, shot->multi_freq_ctrl);
    put(line, 68, 1, exposure->data_format_sel);
    put(line, 73, 2, shot->g_offset);
    put(line, 82, 1, 1);
}

void tof_s110d_video_render(TofS110dPixels *pixels, const TofS110dExposure *exposure,
                            TofS110dInterference *interference, GByteArray *bytes)
{
    const gsize line_groups = (gsize)COLUMNS * exposure->n_words / 4;
    guint32 line[COLUMNS] = {0};
    guint averages[4];

    g_byte_array_set_size(bytes, LINES * line_groups * GROUP_BYTES);
    tof_s110d_pixels_expose(pixels, &exposure->shot, send_row,
                            &(Port){exposure->n_words, bytes->data + line_groups * GROUP_BYTES},
                            averages);

    interference->mci_flag = 0;
    for (guint area = 0; area < 4; area++) {
        if (interference->averages[area] > averages[area] + exposure->mci_thresh)
            interference->mci_flag |= 1u << area;
        interference->averages[area] = averages[area];
    }

    fill_embedded_line(line, exposure,
                       exposure->overheated
                           ? OVERHEATED_CELSIUS
                           : tof_s110d_pixels_get_celsius(pixels, exposure->shot.seconds),
                       interference->mci_flag);
    run_pack(tof_isa_best(), &(PackJob){line, line_groups, bytes->data});
}
