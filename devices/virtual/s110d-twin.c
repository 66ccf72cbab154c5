/* The virtual S110D's protocol, registers and sleep states. Numbers in brackets are sections of the
 * datasheet. Where that is silent, the twin does whatever asks the most of a driver. */
#include <string.h>

#include "s110d-video.h"
#include "twin.h"

#define I2C_ADDRESS 0x70
#define HEADER_BYTES 12
#define N_REGISTERS 0x200

/* 5.1 and table 4. */
#define RESET_NS 1200000
#define BOOT_NS 100000000
#define S3_TO_S2_NS 1150000000
#define S2_TO_S1_NS 290000000

#define FRAME_NS 33333333

enum {
    ACTIVE,
    S1,
    S2,
    S3
};

/* Table 9. The low byte of 0x3D shows the state. */
static const struct {
    guint32 factory, writable;
    gboolean listed;
} table[N_REGISTERS] = {
    [0x28] = {0xFFFF0000, 0xFFFFFFFF, TRUE},  [0x29] = {0xFFFF0000, 0xFFFFFFFF, TRUE},
    [0x2A] = {0x00000200, 0xFFFF0000, TRUE},  [0x30] = {0xFFFFFFFF, 0xFFFFFFFF, TRUE},
    [0x31] = {0x0DAC000F, 0x0000001E, TRUE},  [0x33] = {0x80000000, 0x0000FFFF, TRUE},
    [0x39] = {0x0000FFFF, 0x0000FFFF, TRUE},  [0x3A] = {0x02000020, 0x000000FF, TRUE},
    [0x3B] = {0x00000000, 0x00001FFF, TRUE},  [0x3D] = {0x30010C00, 0xFF000000, TRUE},
    [0x42] = {0x00001D4C, 0x80000000, TRUE},  [0x46] = {0x10003032, 0xFFFFFFFF, TRUE},
    [0x41] = {0x00210000, 0x00000000, TRUE},  [0xAD] = {0x00000001, 0x00000000, TRUE},
    [0x127] = {0x00000000, 0x00000000, TRUE},
};

struct TofTwin {
    guint32 registers[N_REGISTERS];
    guint state;
    gboolean illumination, auto_exposure, overheated;
    gint64 answers_ns, booted_ns, switched_ns;
    const char *violation;

    guint32 seed;
    guint64 frames_exposed;
    gint64 active_ns; /* moves the scene, so that a run repeats whatever its pauses */
    TofS110dInterference interference;
    TofS110dPixels *pixels;
};

static void reset_registers(TofTwin *module)
{
    for (guint address = 0; address < N_REGISTERS; address++)
        module->registers[address] = table[address].factory;
    module->overheated = FALSE;
}

static TofTwin *twin_create(const TofVirtualOptions *options)
{
    TofTwin *module = g_new0(TofTwin, 1);

    reset_registers(module);
    module->state = options->cold ? S3 : S1;
    module->answers_ns = options->cold ? RESET_NS : 0;
    module->booted_ns = options->cold ? BOOT_NS : 0;
    module->seed = options->seed;
    module->pixels = tof_s110d_pixels_new(options);
    return module;
}

static void twin_free(TofTwin *module)
{
    tof_s110d_pixels_free(module->pixels);
    g_free(module);
}

/* Returns FALSE, for a transaction that is then not acknowledged. */
static gboolean forbid(TofTwin *module, const char *violation)
{
    if (!module->violation)
        module->violation = violation;
    return FALSE;
}

static guint32 number_at(const guint8 *bytes, gsize size)
{
    guint32 number = 0;

    memcpy(&number, bytes, size);
    return GUINT32_FROM_LE(number);
}

static guint32 read_register(const TofTwin *module, guint32 address)
{
    if (address == 0x3D)
        return (module->registers[address] & ~0xFFu) | module->state;
    if (address == 0x127)
        return module->interference.mci_flag;
    return address < N_REGISTERS ? module->registers[address] : 0;
}

static void write_register(TofTwin *module, guint32 address, guint32 value)
{
    if (address >= N_REGISTERS || !table[address].listed) {
        forbid(module, "an unlisted register was written");
    } else if (!table[address].writable) {
        forbid(module, "a read-only register was written");
        return;
    } else if ((value ^ read_register(module, address)) & ~table[address].writable) {
        forbid(module, "reserved bits were changed");
    } else if (address == 0x46 && value >> 28 != 1 && value >> 28 != 2 && value >> 28 != 4) {
        forbid(module, "set_tx_mode was given no mode");
    }
    if (address < N_REGISTERS)
        module->registers[address] = value;
}

/* Only S2 is said to retain anything, so the way up from S3 starts afresh. */
static void change_state(TofTwin *module, gint64 now_ns, guint state)
{
    module->switched_ns = now_ns;
    for (; module->state > state; module->state--) {
        if (module->state == S3) {
            module->switched_ns += S3_TO_S2_NS;
            reset_registers(module);
        } else if (module->state == S2) {
            module->switched_ns += S2_TO_S1_NS;
        } else {
            module->illumination = module->auto_exposure = TRUE;
        }
    }
    module->state = state;
}

/* Table 6. */
static gboolean obey(TofTwin *module, gint64 now_ns, guint command, guint32 address, guint32 value)
{
    if (command == 0x0D && value <= S3)
        change_state(module, now_ns, value);
    else if (module->state == S3)
        return forbid(module, "a command was sent in S3");
    else if (command == 0x06)
        write_register(module, address, value);
    else if (command == 0x07 && value <= 1)
        module->illumination = (gboolean)value;
    else if (command == 0x09 && value <= 2)
        module->registers[0x46] = (module->registers[0x46] & 0x0FFFFFFF) | 0x10000000u << value;
    else if (command == 0x0C && value <= 1)
        module->auto_exposure = (gboolean)value;
    else if (command == 0x0E && module->state == ACTIVE)
        return forbid(module, "the registers were reset while it was active");
    else if (command == 0x0E && value == 1)
        reset_registers(module);
    else if (command != 0x0A || value != 1)
        return forbid(module, "an unlisted command or value was sent");
    return TRUE;
}

/* Takes both the checksum 0 of table 6 and the sum that the vendor's library sends. */
static gboolean take_packet(TofTwin *module, gint64 now_ns, const guint8 *packet, gsize size)
{
    if (size <= HEADER_BYTES)
        return forbid(module, "a packet was cut short");

    guint checksum = number_at(packet + 10, 2), sum = 0xFF;

    for (gsize i = HEADER_BYTES; i < size; i++)
        sum += packet[i];
    if (checksum != 0 && checksum != sum)
        return forbid(module, "a packet had a wrong checksum");
    return obey(module, now_ns, number_at(packet + 4, 2), number_at(packet + 6, 4),
                number_at(packet + HEADER_BYTES, MIN(size - HEADER_BYTES, 4)));
}

static gboolean answer(const TofI2cTransaction *transaction, const void *bytes, gsize size)
{
    for (gsize i = 0; i < transaction->n_read; i++)
        transaction->read[i] = i < size ? ((const guint8 *)bytes)[i] : 0;
    return TRUE;
}

static gboolean answer_lens(const TofI2cTransaction *transaction)
{
    const TofS110dOptics *o = &tof_s110d_optics;
    const float numbers[] = {o->fx, 0, o->cx, 0,     o->fy, o->cy, 0,
                             0,     1, o->k1, o->k2, o->k3, o->p1, o->p2};
    guint8 block[162] = {[160] = 160};

    memcpy(block, numbers, sizeof numbers);
    for (gsize i = 0; i < 161; i++)
        block[161] ^= block[i];
    return answer(transaction, block, sizeof block);
}

/* Table 8. The firmware is 1.14, of 20 July 2021, and the serial number is the seed. */
static gboolean answer_item(const TofTwin *module, guint item, const TofI2cTransaction *transaction)
{
    const guint32 seed = module->seed;

    switch (item) {
    case 0xF2F0:
        return answer(transaction, "000S110D", 8);
    case 0xF2F1:
        return answer(transaction, (guint8[]){0x0E, 0x01, 0x20, 0x07, 0x21}, 5);
    case 0xF2F2:
        return answer(transaction, (guint8[]){0, 0, seed >> 24, seed >> 16, seed >> 8, seed}, 6);
    case 0x2D17:
        return answer_lens(transaction);
    default:
        return FALSE;
    }
}

static gboolean twin_transact(TofTwin *module, gint64 now_ns, const TofI2cTransaction *transaction)
{
    const guint8 *bytes = transaction->write;

    if (transaction->address != I2C_ADDRESS || now_ns < module->answers_ns)
        return FALSE;
    if (transaction->n_write < 4)
        return forbid(module, "a transaction had no start word");

    guint start = number_at(bytes, 2), address = number_at(bytes + 2, 2);
    guint32 word = GUINT32_TO_LE(read_register(module, address));

    if (start == 0xB3A1 && (address == 0xF1F1 || address == 0x2DF2))
        return answer(transaction, (guint8[]){now_ns >= module->booted_ns}, 1);
    if (now_ns < module->booted_ns)
        return forbid(module, "it was addressed before it had booted");
    if (now_ns < module->switched_ns)
        return forbid(module, "it was addressed before a change of state had finished");
    if (start == 0xB0A1)
        return take_packet(module, now_ns, bytes, transaction->n_write);
    if (start == 0xB2A1)
        return answer(transaction, &word, sizeof word);
    if (start == 0xB3A1)
        return answer_item(module, address, transaction);
    return forbid(module, "a transaction had no start word");
}

/* Tables 10 to 18. */
static TofS110dShot set_up_shot(const TofTwin *module)
{
    const guint32 *r = module->registers;

    return (TofS110dShot){
        .lit = module->illumination,
        .auto_exposure = module->auto_exposure,
        .radial = r[0x46] >> 24 & 1,
        .intensity = r[0x46] >> 25 & 1,
        .filter1 = r[0x31] >> 1 & 1,
        .filter2 = r[0x31] >> 2 & 1,
        .remove_flying_pixel = r[0x31] >> 3 & 1,
        .filter3 = r[0x31] >> 4 & 1,
        .gaussian = r[0x42] >> 31,
        .amp_min_limit = r[0x28] & 0xFFFF,
        .amp_max_limit = r[0x28] >> 16,
        .depth_min_limit = r[0x29] & 0xFFFF,
        .depth_max_limit = r[0x29] >> 16,
        .scat_threshold = r[0x2A] >> 16,
        .depth_error_threshold = r[0x30],
        .flying_pixel_threshold = r[0x39] & 0xFFFF,
        .temporal_mblur = r[0x3A] & 0xFF,
        .multi_freq_ctrl = r[0x3D] >> 24,
        .g_offset = (gint16)r[0x33],
        .seconds = (double)module->active_ns * 1e-9,
        .frame_number = module->frames_exposed,
    };
}

/* The frame counter starts at the seed, so that a test can meet its wrap-round. */
static gint64 twin_expose(TofTwin *module, gint64 now_ns, void *exposure)
{
    const guint32 *r = module->registers;
    const guint tx_mode = r[0x46] >> 28, rate = r[0x46] >> 26 & 3;

    if (module->state != ACTIVE || now_ns < module->switched_ns)
        return 0;

    *(TofS110dExposure *)exposure = (TofS110dExposure){
        .shot = set_up_shot(module),
        .n_words = tx_mode == 2 || tx_mode == 4 ? 4 / tx_mode : 4,
        .frame_count = module->seed + module->frames_exposed,
        .data_format_sel = r[0x46] >> 24 & 0xF,
        .mci_thresh = r[0x3B] & 0x1FFF,
        .firm_rev_no = r[0x41] >> 16,
        .overheated = module->overheated,
    };

    gint64 duration_ns = (gint64)FRAME_NS << (rate == 3 ? 0 : rate);

    module->frames_exposed++;
    module->active_ns += duration_ns;
    return duration_ns;
}

static void twin_render(TofTwin *module, const void *exposure, GByteArray *bytes)
{
    tof_s110d_video_render(module->pixels, exposure, &module->interference, bytes);
}

static void twin_overheat(TofTwin *module)
{
    module->overheated = TRUE;
}

static TofTwinReport twin_inspect(TofTwin *module, gint64 now_ns)
{
    return (TofTwinReport){module->state == ACTIVE && module->illumination, module->violation};
}

const TofTwinClass tof_s110d_twin = {
    .model = "s110d",
    .exposure_size = sizeof(TofS110dExposure),
    .create = twin_create,
    .free = twin_free,
    .transact = twin_transact,
    .expose = twin_expose,
    .render = twin_render,
    .overheat = twin_overheat,
    .inspect = twin_inspect,
};
