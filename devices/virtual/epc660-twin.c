/* The virtual epc660's I2C port, memories and shutter. Numbers in brackets are sections of the
 * datasheet. It behaves as if its sequencer program were always loaded. */
#include <math.h>
#include <string.h>

#include "epc660-readout.h"
#include "twin.h"

#define START_UP_NS 340000
#define PLL_LOCK_NS 32000
#define EEPROM_WRITE_NS 20000000
#define EEPROM_ENDURANCE 100
#define OVERHEATED_CELSIUS 110

/* Tables 33 to 35. The datasheet gives no IC type or version, so those read 0. Nor does it give
 * 0xD5 and 0xDC, but 10.2 clears bits of them. */
static const guint8 factory_values[256] = {
    [0x22] = 0x30, [0x25] = 0x35, [0x28] = 0x3A, [0x2B] = 0x3F, [0x3C] = 0x26, [0x7D] = 0x04,
    [0x80] = 0x3F, [0x85] = 0x01, [0x89] = 0x03, [0x8B] = 0x01, [0x90] = 0xC4, [0x91] = 0x03,
    [0x92] = 0x34, [0x97] = 0x04, [0x98] = 0x01, [0x99] = 0x43, [0x9A] = 0x06, [0x9B] = 0x7D,
    [0x9E] = 0x07, [0x9F] = 0xFF, [0xA1] = 0x01, [0xA2] = 0x07, [0xA3] = 0xFF, [0xA5] = 0x07,
    [0xAE] = 0x01, [0xCA] = 0x20, [0xCB] = 0x03, [0xCC] = 0x41, [0xD5] = 0x30, [0xDC] = 0x30,
    [0xE8] = 0x7F, [0xE9] = 0x80, [0xEA] = 0x7F, [0xEC] = 0x7F, [0xEE] = 0x7F, [0xFA] = 0x02,
    [0xFB] = 0x07,
};

/* The bits that those tables, or the datasheet's own procedures, ever change. */
static const guint8 changeable_bits[256] = {
    [0x11] = 0xFF, [0x22] = 0x3F, [0x24] = 0x30, [0x25] = 0x3F, [0x27] = 0x30, [0x28] = 0x3F,
    [0x2A] = 0x30, [0x2B] = 0x3F, [0x2D] = 0x30, [0x3A] = 0x10, [0x3C] = 0x30, [0x40] = 0xFF,
    [0x41] = 0xFF, [0x42] = 0xFF, [0x43] = 0xFF, [0x44] = 0xFF, [0x45] = 0xFF, [0x46] = 0xFF,
    [0x47] = 0xFF, [0x71] = 0x03, [0x72] = 0xFF, [0x73] = 0x3F, [0x7D] = 0x14, [0x80] = 0x7F,
    [0x85] = 0x1F, [0x89] = 0x9F, [0x8B] = 0x0F, [0x90] = 0x3E, [0x91] = 0x43, [0x92] = 0xFC,
    [0x94] = 0xBF, [0x96] = 0x01, [0x97] = 0xFF, [0x98] = 0x01, [0x99] = 0xFF, [0x9A] = 0xFF,
    [0x9B] = 0xFF, [0x9E] = 0xFF, [0x9F] = 0xFF, [0xA0] = 0x03, [0xA1] = 0xFF, [0xA2] = 0xFF,
    [0xA3] = 0xFF, [0xA4] = 0x03, [0xA5] = 0x07, [0xAB] = 0x01, [0xAE] = 0x05, [0xCA] = 0x7C,
    [0xCB] = 0x73, [0xCC] = 0xDF, [0xD3] = 0x60, [0xD5] = 0xF0, [0xDA] = 0x60, [0xDC] = 0xF0,
    [0xE8] = 0xFF, [0xE9] = 0xFF, [0xEA] = 0xFF, [0xEC] = 0xFF, [0xEE] = 0xFF,
};

struct TofTwin {
    guint8 ram[256];
    guint8 eeprom[256];
    guint8 factory[256]; /* the trims tell the truth, whatever is written over them */
    guint8 address, pointer;
    guint eeprom_writes;
    gint64 ready_ns, pll_locks_ns, eeprom_ready_ns;

    guint next_frame; /* 0 between measurements */
    gint64 frame_ends_ns;
    gboolean frame_is_lit, frame_senses_temperature;

    /* These move the scene and the noise, so that a run repeats whatever its pauses. */
    guint64 frames_exposed;
    gint64 exposed_ns;

    gboolean overheated;
    const char *violation;
    TofEpc660Pixels *pixels;
};

static void forbid(TofTwin *chip, gboolean happened, const char *violation)
{
    if (happened && !chip->violation)
        chip->violation = violation;
}

/* The RAM page comes from the EEPROM (12.2). */
static void load_registers(TofTwin *chip)
{
    memcpy(chip->ram, factory_values, 0x80);
    memcpy(&chip->ram[0x80], &chip->eeprom[0x80], 0xF0 - 0x80);
    chip->address = chip->ram[0xCA] & 0x7C;
}

static void draw_trims(TofTwin *chip, guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);

    for (guint address = 0xE8; address <= 0xEE; address += 2)
        chip->factory[address] = g_rand_int_range(random, 64, 192);

    /* Earlier wafers were not measured, and here have the nominal step. */
    if (seed >> 16 >= 212)
        chip->factory[0xE9] = g_rand_int_range(random, 88, 168);
}

static TofTwin *twin_create(const TofVirtualOptions *options)
{
    TofTwin *chip = g_new0(TofTwin, 1);

    memcpy(chip->factory, factory_values, sizeof chip->factory);
    for (guint i = 0; i < 4; i++)
        chip->factory[0xF6 + i] = options->seed >> (24 - 8 * i);
    if (options->errors)
        draw_trims(chip, options->seed);
    memcpy(chip->eeprom, chip->factory, sizeof chip->eeprom);
    load_registers(chip);
    chip->pixels = tof_epc660_pixels_new(options);
    return chip;
}

static void twin_free(TofTwin *chip)
{
    tof_epc660_pixels_free(chip->pixels);
    g_free(chip);
}

static gboolean is_acquiring(const TofTwin *chip, gint64 now_ns)
{
    return now_ns < chip->frame_ends_ns || chip->next_frame > 0 || chip->ram[0xA4] & 0x01;
}

static gboolean is_read_only(guint8 address)
{
    return address <= 0x01 || address == 0x20 || (address >= 0x60 && address <= 0x67) ||
           address >= 0xF0;
}

/* The shadow registers, the shutter itself, and the EEPROM's address. */
static gboolean may_change_while_acquiring(guint8 address)
{
    return address == 0x11 || address == 0x92 || address == 0x94 ||
           (address >= 0x96 && address <= 0x9B) || (address >= 0x9E && address <= 0xA4);
}

/* Table 29. Bit 2 runs the PLL, and bit 4 bypasses it. */
static void switch_clock(TofTwin *chip, gint64 now_ns, guint8 value)
{
    if (value & ~chip->ram[0x7D] & 0x04)
        chip->pll_locks_ns = now_ns + PLL_LOCK_NS;
    forbid(chip, !(value & 0x10) && (!(value & 0x04) || now_ns < chip->pll_locks_ns),
           "the system runs from a PLL that is not locked");
}

static void write_eeprom(TofTwin *chip, gint64 now_ns, guint8 value)
{
    guint8 address = chip->ram[0x11]++;

    forbid(chip, ++chip->eeprom_writes > EEPROM_ENDURANCE, "the EEPROM is worn out");
    forbid(chip, address < 0x80 || address > 0xF0, "a read-only part of the EEPROM is written");
    if (address >= 0x80 && address <= 0xF0)
        chip->eeprom[address] = value;
    chip->eeprom_ready_ns = now_ns + EEPROM_WRITE_NS;
}

static void write_register(TofTwin *chip, gint64 now_ns, guint8 address, guint8 value)
{
    forbid(chip, is_acquiring(chip, now_ns) && !may_change_while_acquiring(address),
           "a register without a shadow is written during acquisition");
    if (address == 0x12) {
        write_eeprom(chip, now_ns, value);
        return;
    }
    forbid(chip, is_read_only(address), "a read-only register is written");
    forbid(chip, (chip->ram[address] ^ value) & ~changeable_bits[address],
           "a reserved register or bit is changed");
    forbid(chip, address == 0x90 && (value & 0x24) == 0x24, "LED and LED2 are both on");
    forbid(chip, address == 0x40 && (chip->ram[0x91] & 0x03 || !(chip->ram[0x47] & 0x01)),
           "a program is loaded while the sequencer runs");
    if (address == 0x7D)
        switch_clock(chip, now_ns, value);
    if (!is_read_only(address))
        chip->ram[address] = value;
}

/* The inverse of 10.3, for sensors that differ a little across the die. */
static void store_temperatures(TofTwin *chip)
{
    static const double across_die[] = {0.3, -0.1, 0.2, -0.4};
    double celsius =
        chip->overheated
            ? OVERHEATED_CELSIUS
            : tof_epc660_pixels_get_celsius(chip->pixels, (double)chip->exposed_ns * 1e-9);

    for (guint i = 0; i < G_N_ELEMENTS(across_die); i++) {
        double zero = chip->factory[0xE8 + 2 * i] / 4.7 - 299;
        long reading = 8192 + lround((celsius + across_die[i] - zero) / 0.134);

        chip->ram[0x60 + 2 * i] = reading >> 8;
        chip->ram[0x61 + 2 * i] = reading & 0xFF;
    }
}

static void finish_frame(TofTwin *chip, gint64 now_ns)
{
    if (chip->frame_senses_temperature && now_ns >= chip->frame_ends_ns) {
        chip->frame_senses_temperature = FALSE;
        store_temperatures(chip);
    }
}

/* Software reset and address reload (13.4.1, 13.4.2). */
static gboolean take_general_call(TofTwin *chip, gint64 now_ns, const TofI2cTransaction *call)
{
    if (call->n_write != 1 || call->n_read > 0 || (call->write[0] != 4 && call->write[0] != 6))
        return FALSE;
    if (call->write[0] == 6) {
        load_registers(chip);
        chip->next_frame = 0;
        chip->frame_ends_ns = now_ns;
        chip->frame_senses_temperature = chip->overheated = FALSE;
        chip->ready_ns = now_ns + START_UP_NS;
    }
    chip->address = chip->ram[0xCA] & 0x7C;
    return TRUE;
}

/* Both directions step through the registers (13.4.4), and 0x12 through the EEPROM (15.6). */
static gboolean twin_transact(TofTwin *chip, gint64 now_ns, const TofI2cTransaction *transaction)
{
    if (now_ns < chip->ready_ns)
        return FALSE;
    if (transaction->address == 0x00)
        return take_general_call(chip, now_ns, transaction);
    if (transaction->address != chip->address)
        return FALSE;

    forbid(chip, now_ns < chip->eeprom_ready_ns, "it is addressed while its EEPROM is programmed");
    finish_frame(chip, now_ns);
    if (transaction->n_write > 0)
        chip->pointer = transaction->write[0];
    for (gsize i = 1; i < transaction->n_write; i++)
        write_register(chip, now_ns, chip->pointer++, transaction->write[i]);
    for (gsize i = 0; i < transaction->n_read; i++, chip->pointer++)
        transaction->read[i] =
            chip->pointer == 0x12 ? chip->eeprom[chip->ram[0x11]++] : chip->ram[chip->pointer];
    return TRUE;
}

/* A measurement starts on the shutter bit, which clears itself unless the chip auto-runs (6.2). */
static gboolean shutter_is_released(TofTwin *chip)
{
    gboolean released = chip->ram[0xA4] & 0x01;

    if (!(chip->ram[0xA4] & 0x02))
        chip->ram[0xA4] &= ~0x01;
    return released;
}

static gint64 twin_expose(TofTwin *chip, gint64 now_ns, void *exposure)
{
    TofEpc660TwinFrame *frame = exposure;

    finish_frame(chip, now_ns);
    if (chip->next_frame == 0 && !shutter_is_released(chip))
        return 0;

    const char *fault = tof_epc660_twin_find_fault(chip->ram);

    forbid(chip, fault != NULL, fault);
    if (fault) {
        chip->next_frame = 0;
        return 0;
    }

    *frame = tof_epc660_twin_plan_frame(chip->ram, chip->next_frame,
                                        2.1 + (chip->factory[0xE9] - 128) * 0.003);
    frame->shot.scene_seconds = (double)chip->exposed_ns * 1e-9;
    frame->shot.frame_number = chip->frames_exposed;

    chip->frame_ends_ns = now_ns + frame->duration_ns;
    chip->frame_is_lit = frame->shot.light != TOF_EPC660_TWIN_DARK;
    chip->frame_senses_temperature = tof_epc660_twin_senses_temperature(chip->ram);
    if (!chip->frame_senses_temperature) {
        chip->frames_exposed++;
        chip->exposed_ns += frame->duration_ns;
    }
    if (++chip->next_frame >= tof_epc660_twin_count_frames(chip->ram))
        chip->next_frame = 0;
    return frame->duration_ns;
}

static void twin_render(TofTwin *chip, const void *exposure, GByteArray *bytes)
{
    tof_epc660_twin_send(exposure, chip->pixels, bytes);
}

static void twin_overheat(TofTwin *chip)
{
    chip->overheated = TRUE;
}

static TofTwinReport twin_inspect(TofTwin *chip, gint64 now_ns)
{
    gboolean lit_at_rest =
        tof_epc660_twin_drive(chip->ram, TOF_EPC660_TWIN_DARK) != TOF_EPC660_TWIN_DARK;

    return (TofTwinReport){lit_at_rest || (chip->frame_is_lit && is_acquiring(chip, now_ns)),
                           chip->violation};
}

const TofTwinClass tof_epc660_twin = {
    .model = "epc660",
    .exposure_size = sizeof(TofEpc660TwinFrame),
    .create = twin_create,
    .free = twin_free,
    .transact = twin_transact,
    .expose = twin_expose,
    .render = twin_render,
    .overheat = twin_overheat,
    .inspect = twin_inspect,
};
