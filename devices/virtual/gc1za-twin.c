/* The virtual CDM-GCGC1ZA's processor: registers, command queue, states and parameter memory.
 * Numbers in brackets are sections of the datasheet. */
#include <math.h>
#include <string.h>

#include "gc1za-video.h"
#include "twin.h"

#define I2C_ADDRESS (0xC2 >> 1)
#define QUEUE_LENGTH 10
#define FRAME_NS ((gint64)(1e9 / 23.5))
#define RATED_EMISSION 5600

/* Choices, where the datasheet has no figure. */
#define BOOT_NS 300000000
#define OVERHEATED_CELSIUS 75.0
#define EMISSION_KELVIN 22.0 /* that the lasers add in the end, at the rated emission */
#define EMISSION_SECONDS 60.0

#define PAIR(address) tof_gc1za_twin_pair(r, address)

enum {
    INIT = 1,
    IDLE,
    RUN,
    STANDBY,
    ERROR
};

/* Chapter 4. */
static const guint8 factory_values[256] = {
    [0x00] = 0x28, [0x01] = 0x01, [0x03] = 0xFF, [0x06] = 0xC8, [0x07] = 0x0B, [0x08] = 0xB8,
    [0x09] = 0x01, [0x0E] = 0x77, [0x15] = 0x07, [0x16] = 0xD0, [0x17] = 0x01, [0x18] = 0x03,
    [0x1A] = 0x50, [0x1C] = 0x24, [0x1D] = 0x20, [0x1E] = 0x38, [0x22] = 0x60, [0x24] = 0x30,
    [0x25] = 0x03, [0x28] = 0x14, [0x29] = 0x0F, [0x2A] = 0x0A, [0x2B] = 0xF0, [0x35] = 0x05,
    [0x36] = 0x04, [0x37] = 0x0A, [0x38] = 0x07, [0x39] = 0x0E, [0x3A] = 0xD8, [0x40] = 0x15,
    [0x41] = 0xE0, [0xED] = 0x01,
};

static const guint8 high_bytes[] = {0x05, 0x07, 0x0A, 0x11, 0x13, 0x15, 0x23, 0x2A, 0x39, 0x40};

typedef struct {
    guint8 address, value;
} Command;

struct TofTwin {
    guint8 registers[256], saved[256];
    guint8 pointer;
    const char *violation;

    Command queue[QUEUE_LENGTH];
    guint n_queued;
    guint8 last_served;
    gint64 next_frame_ns; /* frames begin in every state, though only RUN sends them */
    gint64 booted_ns;

    TofGc1zaExposure exposure;
    guint64 n_pictures; /* moves the scene, so that a run repeats whatever its pauses */
    double emission_kelvin;
    gboolean overheated;
    TofFlaws *flaws;
    TofGc1zaPixels *pixels;
};

static TofTwin *twin_create(const TofVirtualOptions *options)
{
    static const TofFlawRanges ranges = {60, 120, 3, 0.5, 8};
    TofTwin *camera = g_new0(TofTwin, 1);

    memcpy(camera->saved, factory_values, sizeof camera->saved);
    memcpy(camera->registers, factory_values, sizeof camera->registers);
    camera->registers[0x02] = options->cold ? INIT : IDLE;
    camera->booted_ns = BOOT_NS;
    camera->flaws = tof_flaws_new(options, &ranges, TOF_GC1ZA_TWIN_COLUMNS * TOF_GC1ZA_TWIN_ROWS);
    camera->pixels = tof_gc1za_pixels_new(options, camera->flaws);
    return camera;
}

static void twin_free(TofTwin *camera)
{
    tof_gc1za_pixels_free(camera->pixels);
    tof_flaws_free(camera->flaws);
    g_free(camera);
}

static void forbid(TofTwin *camera, gboolean happened, const char *what)
{
    if (happened && !camera->violation)
        camera->violation = what;
}

static gboolean within(guint value, guint lowest, guint highest)
{
    return value >= lowest && value <= highest;
}

static gboolean is_parameter(guint address)
{
    return within(address, 0x05, 0x0B) || within(address, 0x0E, 0x0F) ||
           within(address, 0x11, 0x18) || address == 0x1A || within(address, 0x1C, 0x1E) ||
           within(address, 0x22, 0x2B) || within(address, 0x35, 0x3B) ||
           within(address, 0x40, 0x41) || address == 0xED;
}

static gboolean is_window_inside(const guint8 *first)
{
    return first[2] > 0 && first[3] > 0 && first[0] + first[2] <= 20 && first[1] + first[3] <= 15;
}

/* Runs after every byte. */
static void check_parameters(TofTwin *camera)
{
    const guint8 *r = camera->registers;

    forbid(camera, !within(PAIR(0x05), 100, 13230) || !within(PAIR(0x07), 100, 13330),
           "an end of the range has a prohibited value");
    forbid(camera, PAIR(0x07) < PAIR(0x05) + 100, "near and far are less than 100 mm apart");
    forbid(camera, r[0x09] == 2 || r[0x09] > 3, "OutputSel has a prohibited value");
    forbid(camera, within(PAIR(0x0A), 1, 9), "FarLimit has an unused value");
    forbid(camera, r[0x0E] != 0 && r[0x0E] != 119, "Smoothing Filter has a prohibited value");
    forbid(camera,
           (PAIR(0x15) != 0 && !within(PAIR(0x15), 10, 8000)) || !within(PAIR(0x40), 10, 8000),
           "an emission has a reserved value");
    forbid(camera, PAIR(0x15) > RATED_EMISSION || PAIR(0x40) > RATED_EMISSION,
           "an emission is above the rated value");
    forbid(camera, !is_window_inside(&r[0x26]) || !is_window_inside(&r[0x35]),
           "a window is not inside the 20x15 blocks");
    forbid(camera, PAIR(0x2A) > 3800 || PAIR(0x39) > 3800, "a target has an unused value");
    forbid(camera, r[0x1C] == 0 || r[0x1D] == 0 || r[0x1E] == 0, "a gain is below its minimum");
    forbid(camera,
           r[0x0F] > 2 || r[0x17] > 1 || (r[0x18] | 0x02) != 0x03 || r[0x1A] > 200 ||
               r[0x22] == 255 || PAIR(0x23) > 4095 || r[0x25] > 3 || r[0x3B] > 1 || r[0xED] > 1,
           "a register has a reserved or unused value");
}

static void reset(TofTwin *camera, gint64 now_ns)
{
    memcpy(camera->registers, camera->saved, sizeof camera->registers);
    camera->registers[0x02] = INIT;
    camera->n_queued = 0;
    camera->overheated = FALSE;
    camera->booted_ns = now_ns + BOOT_NS;
}

/* The diagram of 3.1 is lost, so this takes only the moves that the text has, and STANDBY to and
 * from IDLE. An IDLE that meets ERROR is no offence, for the host cannot have known. */
static void change_state(TofTwin *camera, guint8 to, gint64 now_ns)
{
    guint8 from = camera->registers[0x02];

    if (to == INIT)
        reset(camera, now_ns);
    else if (from != ERROR &&
             (to == IDLE || to == from || (from == IDLE && within(to, RUN, STANDBY))))
        camera->registers[0x02] = to;
    else
        forbid(camera, to != IDLE, "ModuleState was asked for a move that it does not have");
}

static void write_parameter(TofTwin *camera, Command command)
{
    guint8 *r = camera->registers;

    forbid(camera, !is_parameter(command.address), "an unused or read-only register was written");
    forbid(camera,
           memchr(high_bytes, command.address - 1, sizeof high_bytes) &&
               camera->last_served != command.address - 1,
           "a low byte did not follow its high byte");
    if (command.address <= 0x04)
        return;

    r[command.address] = command.value;
    if (r[0xED] == 1)
        camera->saved[command.address] = command.value;
    check_parameters(camera);
}

static void serve(TofTwin *camera, gint64 now_ns)
{
    Command command = camera->queue[0];

    memmove(camera->queue, camera->queue + 1, --camera->n_queued * sizeof command);
    if (command.address == 0x02) {
        change_state(camera, command.value, now_ns);
    } else if (camera->registers[0x02] >= STANDBY) {
        forbid(camera, TRUE, "a register was written in STANDBY or ERROR");
    } else if (command.address == 0x03 && command.value == 1) {
        memcpy(camera->saved, factory_values, sizeof camera->saved);
        reset(camera, now_ns);
    } else {
        write_parameter(camera, command);
    }
    camera->last_served = command.address;
}

/* One command is served as each frame begins (2.3). */
static void advance(TofTwin *camera, gint64 now_ns)
{
    guint8 *r = camera->registers;

    for (; camera->next_frame_ns <= now_ns; camera->next_frame_ns += FRAME_NS) {
        if (r[0x02] == INIT && camera->next_frame_ns >= camera->booted_ns)
            r[0x02] = IDLE;
        if (camera->overheated) {
            r[0x02] = ERROR;
            r[0x04] = 3;
        }
        if (camera->n_queued > 0)
            serve(camera, camera->next_frame_ns);
    }
}

static double get_seconds(const TofTwin *camera)
{
    return (double)camera->n_pictures * FRAME_NS / 2e9;
}

static guint8 read_register(const TofTwin *camera, guint8 address)
{
    double celsius = tof_flaws_get_celsius(camera->flaws, get_seconds(camera));
    long tenths =
        lround(10 * (camera->overheated ? OVERHEATED_CELSIUS : celsius + camera->emission_kelvin));

    if (within(address, 0x49, 0x4A))
        return (guint8)(address == 0x49 ? tenths >> 8 : tenths);
    return camera->registers[address];
}

/* No acknowledge while it initialises (3.2), has ten commands, or is sent too many bytes (2.3). */
static gboolean twin_transact(TofTwin *camera, gint64 now_ns, const TofI2cTransaction *transaction)
{
    if (transaction->address != I2C_ADDRESS)
        return FALSE;
    advance(camera, now_ns);

    gboolean too_long = transaction->n_write + transaction->n_read > 2 || transaction->n_read > 1;

    forbid(camera, too_long, "a transaction had more than one data byte");
    if (too_long || camera->registers[0x02] == INIT ||
        (transaction->n_write > 0 && camera->n_queued == QUEUE_LENGTH))
        return FALSE;

    if (transaction->n_write > 0)
        camera->pointer = transaction->write[0];
    if (transaction->n_write == 2)
        camera->queue[camera->n_queued++] = (Command){camera->pointer, transaction->write[1]};
    if (transaction->n_read == 1)
        transaction->read[0] = read_register(camera, camera->pointer);
    return TRUE;
}

static void begin_frame(TofTwin *camera, gint64 now_ns)
{
    TofGc1zaShot *shot = &camera->exposure.shot;

    /* The first frame begins when the bridge first asks, and sets the beat from then on. */
    camera->next_frame_ns = now_ns + FRAME_NS;
    shot->scene_seconds = get_seconds(camera);
    shot->frame_number = camera->n_pictures / 2;
    shot->error_mm = (float)tof_flaws_get_error_mm(camera->flaws, shot->scene_seconds);
    tof_gc1za_video_plan(camera->pixels, camera->registers, &camera->exposure);
    camera->emission_kelvin +=
        (EMISSION_KELVIN * shot->emission / RATED_EMISSION - camera->emission_kelvin) * FRAME_NS /
        (1e9 * EMISSION_SECONDS);
}

/* Depth and IR take the first half of a frame, and colour the second. */
static gint64 twin_expose(TofTwin *camera, gint64 now_ns, void *exposure)
{
    gboolean is_bayer = camera->n_pictures % 2 != 0;

    advance(camera, now_ns);
    if (!is_bayer) {
        if (camera->registers[0x02] != RUN)
            return 0;
        begin_frame(camera, now_ns);
    }
    camera->n_pictures++;
    camera->exposure.is_bayer = is_bayer;
    *(TofGc1zaExposure *)exposure = camera->exposure;
    return is_bayer ? FRAME_NS - FRAME_NS / 2 : FRAME_NS / 2;
}

static void twin_render(TofTwin *camera, const void *exposure, GByteArray *bytes)
{
    tof_gc1za_video_send(camera->pixels, exposure, bytes);
}

static void twin_overheat(TofTwin *camera)
{
    camera->overheated = TRUE;
}

static TofTwinReport twin_inspect(TofTwin *camera, gint64 now_ns)
{
    advance(camera, now_ns);
    return (TofTwinReport){camera->registers[0x02] == RUN, camera->violation};
}

const TofTwinClass tof_gc1za_twin = {
    .model = "gc1za",
    .exposure_size = sizeof(TofGc1zaExposure),
    .create = twin_create,
    .free = twin_free,
    .transact = twin_transact,
    .expose = twin_expose,
    .render = twin_render,
    .overheat = twin_overheat,
    .inspect = twin_inspect,
};
