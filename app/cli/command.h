/* What a command of tofscope-cli implements, and what it is given. */
#pragma once

#include <json-glib/json-glib.h>
#include <stdatomic.h>

#include "job.h"
#include "mcap-reader.h"
#include "output-file.h"
#include "source.h"

/* The shared options that a command takes, beside --json. */
typedef enum {
    TOF_TAKES_SET = 1 << 0,    /* --set */
    TOF_TAKES_CAMERA = 1 << 1, /* --unsafe, --trace, --overwrite */
    TOF_TAKES_OUTPUT = 1 << 2, /* --output, which is required, and --overwrite */
    TOF_MAY_OUTPUT = 1 << 3,   /* the same, but not required */
    TOF_TAKES_SETUP = 1 << 4,  /* --profile, --calibration, --lens */
    TOF_WRITES_MCAP = 1 << 5,  /* --output is a recording, whatever its name */
    TOF_TAKES_SOURCE = TOF_TAKES_SET | TOF_TAKES_CAMERA | TOF_TAKES_SETUP,
} TofSharedOptions;

typedef struct {
    const char *const *arguments; /* what is left after the options; ends in NULL */

    gboolean json, overwrite;
    TofSourceSetup setup;
    char *output;
    char *trace_path;

    TofSource *source;
    TofOutput *trace; /* open while the command runs, if --trace was given */
    gboolean shows_progress;

    /* The command fills this in. With --json it is printed as it is. */
    JsonObject *result;
    gboolean missed_limit; /* the result is printed, and the exit status is 3 */
} TofCall;

typedef struct {
    const char *name;
    const char *usage; /* of its arguments */
    const char *summary;
    guint min_arguments, max_arguments;
    TofSharedOptions shared;
    const GOptionEntry *options; /* its own, or NULL */
    char *const *input_option;   /* the value of one that names a file to read, or NULL */
    char *const *output_option;  /* likewise, for a file to write */

    /* Optional. Refuses a trace that would replace a file which only an input names. */
    gboolean (*check_trace)(const TofCall *call, GError **error);

    gboolean (*run)(TofCall *call, GError **error);

    /* Prints the result for people. NULL prints its keys and values. */
    void (*print)(JsonObject *result);
} TofCommand;

extern const TofCommand tof_command_list, tof_command_info, tof_command_registers, tof_command_get,
    tof_command_set, tof_command_state, tof_command_script, tof_command_record, tof_command_import,
    tof_command_export, tof_command_events, tof_command_recover, tof_command_probe,
    tof_command_udev_rules, tof_command_measure, tof_command_sweep, tof_command_tune,
    tof_command_profile, tof_command_calibrate, tof_command_test, tof_command_wire;

/* Set by SIGINT, SIGTERM and SIGHUP, so that a command can leave the camera safe before it ends. */
extern atomic_bool tof_interrupted;

/* Each opens the first argument, with the shared options. The call owns what it returns. */
TofSource *tof_call_open_source(TofCall *call, GError **error);
TofCamera *tof_call_open_camera(TofCall *call, GError **error);

/* The same for a source that is named elsewhere. */
TofSource *tof_call_open_named(TofCall *call, const char *name, GError **error);

/* A job on the open source, which Ctrl-C cancels and whose progress shows on a terminal. */
TofJob tof_call_make_job(TofCall *call);
/* Wipes the progress off a terminal, to make way for a line. */
void tof_call_begin_line(const TofCall *call);

/* Stops the source, if one is open, and prints what it had to say. */
gboolean tof_call_close_source(TofCall *call, GError **error);

/* A TofTraceFunc whose data is the call. */
void tof_call_trace(double seconds, const TofI2cTransaction *transaction, gboolean acknowledged,
                    gpointer call);

/* Reads an option's value as a whole number from `min`. */
gboolean tof_parse_count(const char *option, const char *text, guint64 min, guint64 *count,
                         GError **error);

void tof_warn(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Tells what opening a file showed to be wrong with it. */
void tof_warn_of_damage(const TofMcapContents *contents);

/* Prints each string as a warning, and with --json lists them in the result too. */
void tof_call_warn_of_all(TofCall *call, const GPtrArray *warnings);
