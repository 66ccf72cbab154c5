#include "epc660-script.h"

#include <string.h>

#include "change-checks.h"
#include "epc660-chip.h"
#include "epc660-settings.h"
#include "errors.h"

#define WORD_BITS 40
#define MAX_WORDS 256

static gboolean reaches(const TofScriptLine *line, guint address)
{
    return tof_epc660_bytes_reach(line->write, line->n_write, address);
}

static gboolean is_running(const TofConfiguration *configuration)
{
    return (configuration->registers[SHUTTER_CONTROL] & SHUTTER_CONTINUOUS) == SHUTTER_CONTINUOUS;
}

/* Only shadow registers may change during acquisition (13.5). */
static gboolean may_write_while_running(const TofRegisterMap *map, guint address)
{
    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);

        if (field->live && tof_register_map_field_mask(map, field, address))
            return TRUE;
    }
    return address == EEPROM_ADDRESS;
}

static gboolean check_safety(const TofConfiguration *simulated, const TofScriptLine *line,
                             GError **error)
{
    if (reaches(line, EEPROM_DATA))
        return tof_fail(error, TOF_ERROR_UNSAFE,
                        "that writes the EEPROM, which holds the chip's calibration and wears out "
                        "after 100 writes");
    if (reaches(line, PROGRAM_PORT) && tof_configuration_get_named(simulated, "sequencer") != 0)
        return tof_fail(error, TOF_ERROR_UNSAFE,
                        "that changes the program while the sequencer runs; write 00 to 91 first");
    for (guint address = 0; is_running(simulated) && address < N_ADDRESSES; address++) {
        if (reaches(line, address) && !may_write_while_running(simulated->map, address))
            return tof_fail(error, TOF_ERROR_UNSAFE,
                            "0x%02X must not change while the chip runs; write 00 to A4 first",
                            address);
    }
    return TRUE;
}

/* Table 29: the PLL stops only once the system runs from the crystal. */
static gboolean check_at_rest(const TofConfiguration *configuration, GError **error)
{
    if (!IS_ON("pll_enable") && !IS_ON("run_from_crystal"))
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "that leaves the chip without a clock; write 14 and then 10 to 7D");
    return tof_epc660_check_outputs(configuration, error);
}

static gboolean check_acquiring(const TofConfiguration *configuration, GError **error)
{
    if (!tof_epc660_is_powered(configuration))
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "the chip is powered down; power it up before releasing the shutter");
    return tof_epc660_check_ready(configuration, error) && tof_epc660_check(configuration, error);
}

gboolean tof_epc660_vet(TofConfiguration *simulated, const TofScriptLine *line, gboolean unsafe,
                        GError **error)
{
    gboolean acquires = reaches(line, SHUTTER_CONTROL)
                            ? line->write[1 + SHUTTER_CONTROL - line->write[0]] & SHUTTER_RELEASE
                            : is_running(simulated);
    TofDriver judge = tof_epc660_driver;
    guint32 values[TOF_SCRIPT_MAX_BYTES];

    judge.check = acquires ? check_acquiring : check_at_rest;
    for (guint i = 1; i < line->n_write; i++)
        values[i - 1] = line->write[i];
    return (unsafe || check_safety(simulated, line, error)) &&
           tof_check_script_write(simulated, &judge, line->write[0], values, line->n_write - 1,
                                  unsafe, error);
}

static gboolean is_word(const char *line)
{
    return strlen(line) == WORD_BITS && strspn(line, "01") == WORD_BITS;
}

static void append_word(GString *script, guint address, const char *digits)
{
    guint64 word = g_ascii_strtoull(digits, NULL, 2);

    g_string_append_printf(script, "i2c w 40 %02X", address);
    for (guint shift = 0; shift < WORD_BITS; shift += 8)
        g_string_append_printf(script, " %02X", (guint)(word >> shift & 0xFF));
    g_string_append(script, " 00 0D\n");
}

char *tof_epc660_translate_script(const char *name, const char *text, GError **error)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    g_autoptr(GString) script = g_string_new("i2c w A4 00\ni2c w 91 00\ni2c w 47 01\n");
    guint n_words = 0;

    for (guint i = 1; lines[0] && lines[i]; i++) {
        if (!*g_strstrip(lines[i]))
            continue;
        if (n_words == 0 && !is_word(lines[i]))
            break;
        if (n_words == MAX_WORDS || !is_word(lines[i])) {
            g_set_error(error, TOF_ERROR, TOF_ERROR_USAGE,
                        "%s:%u: a sequencer program has at most %d lines of %d binary digits each",
                        name, i + 1, MAX_WORDS, WORD_BITS);
            return NULL;
        }
        append_word(script, n_words++, lines[i]);
    }
    return n_words > 0 ? g_strconcat(script->str, "i2c w 47 00\ni2c w 91 03\n", NULL)
                       : g_strdup(text);
}

gboolean tof_epc660_run_line(TofCamera *camera, const guint8 *write, gsize n_write, guint8 *read,
                             gsize n_read, GError **error)
{
    TofConfiguration *configuration = &camera->configuration;
    guint32 *shutter = &configuration->registers[SHUTTER_CONTROL];
    const gboolean was_running = is_running(configuration);

    if (!tof_epc660_transact(camera, write, n_write, read, n_read, error))
        return FALSE;
    for (gsize i = 1, address = write[0]; i < n_write && address < FIRST_EEPROM_ONLY; i++)
        configuration->registers[address++] = write[i];
    if (tof_epc660_bytes_reach(write, n_write, PROGRAM_PORT))
        tof_epc660_chip(camera)->lacks_sequencer = FALSE;

    if (!is_running(configuration) && (was_running || *shutter & SHUTTER_RELEASE)) {
        *shutter &= ~SHUTTER_RELEASE;
        tof_epc660_derive(configuration);
        tof_epc660_wait_for_measurement(camera);
    }
    return TRUE;
}
