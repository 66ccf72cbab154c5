/* Numbers in brackets are sections of the datasheet. */
#include "epc660-readout.h"

#include <math.h>

#define PLL_HZ 96e6
#define MODCLK_HZ 80e6

static guint pair_at(const guint8 *ram, guint address)
{
    return ram[address] << 8 | ram[address + 1];
}

static gboolean is_gray(const guint8 *ram)
{
    return ram[0x92] >> 6 == 3;
}

static gboolean is_dual(const guint8 *ram)
{
    return ram[0x94] >> 7;
}

static guint row_step(const guint8 *ram)
{
    return 1u << (ram[0x94] >> 2 & 3);
}

static guint count_columns(const guint8 *ram)
{
    return pair_at(ram, 0x98) - pair_at(ram, 0x96) + 1;
}

/* Table 17: a pair of rows takes one conversion for its even columns and one for its odd. */
static double row_pair_ns(const guint8 *ram)
{
    return (26042 + (ram[0x91] & 0x40 ? 2000 : 0)) * (ram[0x94] & 0x03 ? 1 : 2);
}

static gboolean roi_is_legal(const guint8 *ram)
{
    guint left = pair_at(ram, 0x96), right = pair_at(ram, 0x98);
    guint top = ram[0x9A], bottom = ram[0x9B];

    return left % 2 == 0 && top % 2 == 0 && right % 2 == 1 && bottom % 2 == 1 && left >= 4 &&
           left < right && right <= 323 && top >= 6 && top < bottom && bottom <= 125 &&
           (bottom - top + 1) % (row_step(ram) << is_dual(ram)) == 0;
}

static gboolean rolls_over(const guint8 *ram)
{
    guint pixels = ram[0x94] & 0x03 ? count_columns(ram) : 2 * count_columns(ram);
    guint clocks = ram[0xCB] & 0x20 ? 2 * pixels : pixels;

    return clocks * ((ram[0x89] & 0x1F) + 1) * 1e9 / PLL_HZ > row_pair_ns(ram);
}

static gboolean length_is_legal(guint length)
{
    return length >= 7 && (length + 1) % 4 == 0;
}

static const char *find_mode_fault(const guint8 *ram)
{
    guint modulation = ram[0x92] >> 6, readouts = ram[0x92] >> 4 & 3;
    guint binning = ram[0x94] >> 4 & 3, columns = ram[0x94] & 3;

    if (modulation == 1 || modulation == 2 || readouts == 2 || columns > 1)
        return "a mode register holds a reserved value";
    if (is_gray(ram) && (readouts != 0 || (is_dual(ram) && !(ram[0x92] & 0x08))))
        return "grayscale is combined with a mode that does not apply to it";
    if (binning && is_dual(ram))
        return "binning is used in a dual mode";
    if ((binning & 1 && !columns) || (binning & 2 && row_step(ram) == 1))
        return "binning lacks its reduction";
    return NULL;
}

const char *tof_epc660_twin_find_fault(const guint8 *ram)
{
    if (ram[0xA5] != 0x07 || (ram[0x80] & 0x3F) != 0x3F || ram[0x7D] != 0x04)
        return "the shutter is released while the chip is powered down";
    if ((ram[0x91] & 0x03) != 0x03 || ram[0x47] == 0x01)
        return "the shutter is released while the sequencer is halted";
    if (!roi_is_legal(ram))
        return "the ROI is not legal";
    if ((ram[0x89] & 0x1F) == 0 || rolls_over(ram))
        return "the TCMI clock does not suit the readout";
    if (pair_at(ram, 0xA0) == 0 || !length_is_legal(pair_at(ram, 0xA2)) ||
        (ram[0x92] & 0x08 && !length_is_legal(pair_at(ram, 0x9E))))
        return "an integration time is not legal";
    if (pair_at(ram, 0x71) > 799 || ram[0x73] > 49 || ram[0x8B] > 12)
        return "a delay is beyond its maximum";
    return find_mode_fault(ram);
}

guint tof_epc660_twin_count_frames(const guint8 *ram)
{
    return (ram[0x92] >> 4 & 3) + 1;
}

gboolean tof_epc660_twin_senses_temperature(const guint8 *ram)
{
    return is_gray(ram) && (ram[0xD3] & ram[0xDA] & 0x60) == 0x60 &&
           !((ram[0xD5] | ram[0xDC]) & 0x30);
}

TofEpc660TwinLight tof_epc660_twin_drive(const guint8 *ram, TofEpc660TwinLight wave)
{
    if (!(ram[0x90] & 0x24))
        return TOF_EPC660_TWIN_DARK;
    if (ram[0x90] & 0x10)
        wave = TOF_EPC660_TWIN_STEADY;
    if (!(ram[0x90] & 0x02) || wave == TOF_EPC660_TWIN_MODULATED)
        return wave;
    return wave == TOF_EPC660_TWIN_DARK ? TOF_EPC660_TWIN_STEADY : TOF_EPC660_TWIN_DARK;
}

static void plan_light(TofEpc660TwinShot *shot, const guint8 *ram, guint index, double dll_step_ns)
{
    guint control = ram[is_gray(ram) ? 0x3C : 0x24 + 3 * index];

    shot->light = tof_epc660_twin_drive(ram, control & 0x20   ? TOF_EPC660_TWIN_DARK
                                             : control & 0x10 ? TOF_EPC660_TWIN_STEADY
                                                              : TOF_EPC660_TWIN_MODULATED);

    /* The board is laid out so that the default delay of one clock gives true distances. */
    shot->delay_ns = (1 - ram[0x8B]) * 1e9 / PLL_HZ;
    if (ram[0xAE] & 0x04) {
        shot->dll_stages = ram[0x73];
        shot->delay_ns += ram[0x73] * dll_step_ns + pair_at(ram, 0x71) * 0.01;
    }
    if (ram[0x90] & 0x02)
        shot->delay_ns += 0.5e9 / shot->led_hz;
}

static TofEpc660TwinShot plan_shot(const guint8 *ram, guint index, double dll_step_ns)
{
    const double clock_hz = (ram[0x80] & 0x40 ? MODCLK_HZ : PLL_HZ) / ((ram[0x85] & 0x1F) + 1);
    const double us_per_count = 1e6 * (pair_at(ram, 0xA0) & 0x3FF) / clock_hz;
    const guint select = ram[0x22 + 3 * index];
    const guint odd_length = is_dual(ram) && ram[0x92] & 0x08 ? 0x9E : 0xA2;
    TofEpc660TwinShot shot = {
        .dcs = {select & 3, (is_dual(ram) ? select >> 2 : select) & 3},
        .integration_us = {us_per_count * (pair_at(ram, 0xA2) + 1),
                           us_per_count * (pair_at(ram, odd_length) + 1)},
        .led_hz = clock_hz / 4,
        .grayscale = is_gray(ram),
        .gray_gain = tof_epc660_twin_senses_temperature(ram) ? 1 / 2.5 : 1,
        .single_ended = is_gray(ram) && ram[0x3A] & 0x10,
        .detects_saturation = (select & 0x30) == 0x30,
        .first_column = pair_at(ram, 0x96) - 4,
        .n_columns = count_columns(ram),
        .halves_columns = ram[0x94] & 0x01,
        .bins_columns = (ram[0x94] & 0x10) != 0,
        .bins_rows = (ram[0x94] & 0x20) != 0,
    };

    plan_light(&shot, ram, index, dll_step_ns);
    return shot;
}

static guint count_row_pairs(const TofEpc660TwinFrame *frame)
{
    return (frame->bottom - frame->top + 1) / frame->row_step;
}

TofEpc660TwinFrame tof_epc660_twin_plan_frame(const guint8 *ram, guint index, double dll_step_ns)
{
    TofEpc660TwinFrame frame = {
        .shot = plan_shot(ram, index, dll_step_ns),
        .top = ram[0x9A] - 6,
        .bottom = ram[0x9B] - 6,
        .row_step = row_step(ram),
        .dual = is_dual(ram),
        .port_control = ram[0xCB],
        .port_polarity = ram[0xCC],
    };
    const double *us = frame.shot.integration_us;
    const double warm_up_ns = ram[0x90] & 0x08 && ram[0xAB] & 0x01 ? 800e9 / frame.shot.led_hz : 0;

    /* Table 17, with the light that extended suppression needs beforehand (1.6). */
    frame.duration_ns = llround(17000 + warm_up_ns + 1000 * MAX(us[0], us[1]) + 38750 +
                                count_row_pairs(&frame) * row_pair_ns(ram));
    return frame;
}

/* A reduction keeps the first of each few rows, or in the dual modes of each few pairs. */
static guint nth_row(const TofEpc660TwinFrame *frame, guint first, guint n)
{
    return first + (frame->dual ? n / 2 * 2 * frame->row_step + n % 2 : n * frame->row_step);
}

/* Leaves each word as its format's bits: data in 11:0, and any saturation flag where it belongs. */
static void encode(const TofEpc660TwinFrame *frame, guint16 *words, gsize count)
{
    const guint format = frame->port_control >> 4 & 3;
    const guint16 forced = frame->port_polarity & 0x80 ? 0xFFF : 0;
    const guint16 sign = frame->port_polarity & 0x10 ? 0x800 : 0;
    const guint16 flag = format == 0 && frame->port_polarity & 0x40  ? 0x1000
                         : format >= 2 && frame->port_control & 0x40 ? 0x8000
                                                                     : 0;

    for (gsize i = 0; i < count; i++) {
        guint16 if_saturated = words[i] & TOF_EPC660_TWIN_SATURATED ? forced | flag : 0;

        words[i] = ((words[i] & 0xFFF) | if_saturated) ^ sign;
    }
}

/* Tables 14 to 16. */
static void send_row(const TofEpc660TwinFrame *frame, const TofEpc660Pixels *pixels, guint row,
                     GByteArray *bytes)
{
    const guint format = frame->port_control >> 4 & 3;
    guint16 words[TOF_EPC660_TWIN_COLUMNS];
    guint8 line[sizeof words];
    const gsize count = tof_epc660_pixels_read_row(pixels, row, words);

    encode(frame, words, count);
    for (gsize i = 0; format == 1 && i < count; i++)
        line[i] = words[i] >> 4;
    for (gsize i = 0; format != 1 && i < count; i++) {
        line[2 * i] = format == 3 ? words[i] >> 8 : words[i];
        line[2 * i + 1] = format == 3 ? words[i] : words[i] >> 8;
    }
    g_byte_array_append(bytes, line, format == 1 ? count : 2 * count);
}

/* A row of the top half and then one of the bottom, from the centre outward (6). */
void tof_epc660_twin_send(const TofEpc660TwinFrame *frame, TofEpc660Pixels *pixels,
                          GByteArray *bytes)
{
    const guint n_pairs = count_row_pairs(frame);
    const guint mirrored = TOF_EPC660_TWIN_ROWS - 1 - frame->bottom;

    tof_epc660_pixels_expose(pixels, &frame->shot);
    g_byte_array_set_size(bytes, 0);
    for (guint pair = 0; pair < n_pairs; pair++) {
        send_row(frame, pixels, nth_row(frame, frame->top, n_pairs - 1 - pair), bytes);
        send_row(frame, pixels, nth_row(frame, mirrored, pair), bytes);
    }
}
