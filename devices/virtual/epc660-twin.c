/* The virtual epc660's registers, sequencer and video port. Numbers in brackets are sections of
 * the datasheet. Its saturation pin is wired to bit 12 of each word. */
#include <string.h>

#include "epc660-pixels.h"
#include "twin.h"

#define I2C_ADDRESS 0x20
#define COLUMNS TOF_EPC660_TWIN_COLUMNS
#define ROWS TOF_EPC660_TWIN_ROWS

/* Tables 33 to 35. The datasheet gives no IC type or version, so those read 0. */
static const guint8 factory_values[256] = {
    [0x22] = 0x30, [0x25] = 0x35, [0x28] = 0x3A, [0x2B] = 0x3F, [0x3C] = 0x26, [0x7D] = 0x04,
    [0x80] = 0x3F, [0x85] = 0x01, [0x89] = 0x03, [0x8B] = 0x01, [0x90] = 0xC4, [0x91] = 0x03,
    [0x92] = 0x34, [0x97] = 0x04, [0x98] = 0x01, [0x99] = 0x43, [0x9A] = 0x06, [0x9B] = 0x7D,
    [0x9E] = 0x07, [0x9F] = 0xFF, [0xA1] = 0x01, [0xA2] = 0x07, [0xA3] = 0xFF, [0xA5] = 0x07,
    [0xAE] = 0x01, [0xCA] = 0x20, [0xCB] = 0x03, [0xCC] = 0x41, [0xE8] = 0x7F, [0xE9] = 0x80,
    [0xEA] = 0x7F, [0xEC] = 0x7F, [0xEE] = 0x7F, [0xFA] = 0x02, [0xFB] = 0x07,
};

struct TofTwin {
    guint8 ram[256];
    guint8 eeprom[256];
    guint8 pointer;

    guint next_dcs; /* 0 between measurements */
    guint64 frames_exposed;
    gint64 exposed_ns; /* moves the scene, so that a run repeats whatever its pauses */
    TofEpc660Pixels *pixels;
};

static TofTwin *twin_create(const TofVirtualOptions *options)
{
    TofTwin *chip = g_new0(TofTwin, 1);

    memcpy(chip->eeprom, factory_values, sizeof chip->eeprom);
    memcpy(chip->ram, factory_values, 0xF0);
    for (guint i = 0; i < 4; i++)
        chip->eeprom[0xF6 + i] = options->seed >> (24 - 8 * i);
    chip->pixels = tof_epc660_pixels_new(options);
    return chip;
}

static void twin_free(TofTwin *chip)
{
    tof_epc660_pixels_free(chip->pixels);
    g_free(chip);
}

static gboolean is_read_only(guint8 address)
{
    return address <= 0x01 || address == 0x20 || (address >= 0x60 && address <= 0x67) ||
           address >= 0xF0;
}

/* Both directions step through the registers (13.4.4), and 0x12 through the EEPROM (15.6). */
static gboolean twin_transact(TofTwin *chip, gint64 now_ns, const TofI2cTransaction *transaction)
{
    if (transaction->address != I2C_ADDRESS)
        return FALSE;

    if (transaction->n_write > 0)
        chip->pointer = transaction->write[0];
    for (gsize i = 1; i < transaction->n_write; i++, chip->pointer++) {
        if (chip->pointer == 0x12)
            chip->eeprom[chip->ram[0x11]++] = transaction->write[i];
        else if (!is_read_only(chip->pointer))
            chip->ram[chip->pointer] = transaction->write[i];
    }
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
    const guint8 *r = chip->ram;

    if (chip->next_dcs == 0 && !shutter_is_released(chip))
        return 0;

    double clock_hz = 96e6 / ((r[0x85] & 0x1F) + 1);
    double clocks = ((r[0xA0] & 0x03) * 256.0 + r[0xA1]) * (r[0xA2] * 256.0 + r[0xA3] + 1);
    TofEpc660Shot *shot = exposure;

    *shot = (TofEpc660Shot){
        .dcs = r[0x22 + 3 * chip->next_dcs] & 0x03,
        .led_hz = clock_hz / 4,
        .integration_us = 1e6 * clocks / clock_hz,
        .lit = (r[0x90] & 0x24) != 0,
        .scene_seconds = (double)chip->exposed_ns * 1e-9,
        .frame_number = chip->frames_exposed++,
    };

    /* Table 17: two conversions for each of 120 row pairs, and the lags around the integration. */
    gint64 duration_ns = 2 * 26042 * 120 + 17000 + 38750 + (gint64)(1000 * shot->integration_us);

    chip->exposed_ns += duration_ns;
    chip->next_dcs = (chip->next_dcs + 1) % 4;
    return duration_ns;
}

static guint16 *send_row(const guint16 *restrict readings, guint16 *restrict words)
{
    for (guint column = 0; column < COLUMNS; column++)
        words[column] = GUINT16_TO_LE(readings[column]);
    return words + COLUMNS;
}

/* Rows 125, 126, 124, 127 ... 6, 245 of a field whose first active row is 6 (chapter 6). */
static void twin_render(TofTwin *chip, const void *exposure, GByteArray *bytes)
{
    const guint16 *readings = tof_epc660_pixels_expose(chip->pixels, exposure);

    g_byte_array_set_size(bytes, (gsize)COLUMNS * ROWS * sizeof(guint16));

    guint16 *words = (guint16 *)bytes->data;

    for (gsize top = 125, bottom = 126; top >= 6; top--, bottom++) {
        words = send_row(&readings[(top - 6) * COLUMNS], words);
        words = send_row(&readings[(bottom - 6) * COLUMNS], words);
    }
}

static void twin_overheat(TofTwin *chip)
{
    /* 110 degrees, by the formula of 10.3. */
    for (guint address = 0x60; address <= 0x66; address += 2) {
        chip->ram[address] = 0x2B;
        chip->ram[address + 1] = 0x22;
    }
}

static TofTwinReport twin_inspect(TofTwin *chip, gint64 now_ns)
{
    return (TofTwinReport){chip->ram[0xA4] & 0x01,
                           (chip->ram[0x90] & 0x24) == 0x24 ? "LED and LED2 are both on" : NULL};
}

const TofTwinClass tof_epc660_twin = {
    .model = "epc660",
    .exposure_size = sizeof(TofEpc660Shot),
    .create = twin_create,
    .free = twin_free,
    .transact = twin_transact,
    .expose = twin_expose,
    .render = twin_render,
    .overheat = twin_overheat,
    .inspect = twin_inspect,
};
