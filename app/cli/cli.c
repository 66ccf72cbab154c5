#include "cli.h"

#include <errno.h>
#include <fcntl.h>
#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "command.h"
#include "export-request.h"
#include "result.h"
#include "sandbox.h"
#include "suggest.h"

#define WIND_UP_SECONDS 5

enum {
    EXIT_DONE,
    EXIT_FAILED,
    EXIT_WRONG_CALL,
    EXIT_MISSED_LIMIT
};

static const TofCommand *const commands[] = {
    &tof_command_list,       &tof_command_probe,   &tof_command_info,      &tof_command_registers,
    &tof_command_get,        &tof_command_set,     &tof_command_state,     &tof_command_script,
    &tof_command_record,     &tof_command_import,  &tof_command_export,    &tof_command_events,
    &tof_command_recover,    &tof_command_wire,    &tof_command_measure,   &tof_command_sweep,
    &tof_command_tune,       &tof_command_profile, &tof_command_calibrate, &tof_command_test,
    &tof_command_udev_rules,
};

static void clear_call(TofCall *call)
{
    tof_source_setup_clear(&call->setup);
    g_free(call->output);
    g_free(call->trace_path);
    g_clear_pointer(&call->trace, tof_output_free);
    json_object_unref(call->result);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TofCall, clear_call)

static void print_overview(FILE *stream)
{
    fputs("Usage: tofscope-cli COMMAND ...\n\nCommands:\n", stream);
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++)
        fprintf(stream, "  %-10s %s\n", commands[i]->name, commands[i]->summary);
    fputs("\nA SOURCE is one of:\n"
          "  usb:VID:PID[:SERIAL]           a camera on USB, as \"list\" shows it\n"
          "  FILE.yaml                      a bridge description\n"
          "  evalkit:HOST[:PORT]            the ESPROS evaluation kit\n"
          "  tofcam:HOST[:PORT], tofcam:TTY the ESPROS TOFcam-660\n"
          "  virtual:MODEL[,KEY=VALUE...]   such as virtual:epc660,scene=wall,distance=1500\n"
          "  FILE.mcap                      a recording\n"
          "\n\"tofscope-cli COMMAND --help\" gives a command's options.\n",
          stream);
}

static const TofCommand *find_command(const char *name, GError **error)
{
    const char *names[G_N_ELEMENTS(commands) + 1] = {NULL};

    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++)
        names[i] = commands[i]->name;

    int index = tof_choose("command", name, names, error);

    return index < 0 ? NULL : commands[index];
}

/* Text is taken as a file name, that is as plain bytes, so that no locale can refuse it. */
static void add_shared_options(GOptionContext *context, TofSharedOptions shared, TofCall *call)
{
    const struct {
        TofSharedOptions needs;
        GOptionEntry entry;
    } options[] = {
        {TOF_TAKES_OUTPUT | TOF_MAY_OUTPUT,
         {"output", 'o', 0, G_OPTION_ARG_FILENAME, &call->output, "Write this file", "FILE"}},
        {TOF_TAKES_SET,
         {"set", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &call->setup.assignments,
          "Change a setting first; may be repeated", "NAME=VALUE"}},
        {TOF_TAKES_SETUP,
         {"profile", 0, 0, G_OPTION_ARG_FILENAME, &call->setup.profile,
          "Apply this profile first: a file, or the name of a shipped one", "FILE"}},
        {TOF_TAKES_SETUP,
         {"calibration", 0, 0, G_OPTION_ARG_FILENAME, &call->setup.calibration,
          "Correct distances with this calibration", "FILE"}},
        {TOF_TAKES_SETUP,
         {"lens", 0, 0, G_OPTION_ARG_FILENAME, &call->setup.lens,
          "Take the lens from this ROS, OpenCV or ESPROS file", "FILE"}},
        {TOF_TAKES_CAMERA,
         {"unsafe", 0, 0, G_OPTION_ARG_NONE, &call->setup.unsafe,
          "Allow writes that can harm the camera"}},
        {TOF_TAKES_CAMERA,
         {"trace", 0, 0, G_OPTION_ARG_FILENAME, &call->trace_path,
          "Write each I2C transaction to this file", "FILE"}},
        {TOF_TAKES_CAMERA | TOF_TAKES_OUTPUT | TOF_MAY_OUTPUT,
         {"overwrite", 0, 0, G_OPTION_ARG_NONE, &call->overwrite, "Replace files that exist"}},
        {0, {"json", 0, 0, G_OPTION_ARG_NONE, &call->json, "Print the result as one JSON object"}},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(options); i++) {
        if (!options[i].needs || (options[i].needs & shared))
            g_option_context_add_main_entries(context, (GOptionEntry[]){options[i].entry, {NULL}},
                                              NULL);
    }
}

static gboolean parse_call(const TofCommand *command, int argc, char **argv, TofCall *call,
                           GError **error)
{
    g_autofree char *usage = g_strjoin(" ", command->name, command->usage, NULL);
    g_autoptr(GOptionContext) context = g_option_context_new(usage);

    g_option_context_set_summary(context, command->summary);
    if (command->options)
        g_option_context_add_main_entries(context, command->options, NULL);
    add_shared_options(context, command->shared, call);
    if (!g_option_context_parse(context, &argc, &argv, error))
        return FALSE;

    /* GLib leaves "--" in place when something that looks like an option follows it. */
    guint count = 0;

    for (int i = 1; i < argc; i++) {
        if (!g_str_equal(argv[i], "--"))
            argv[count++] = argv[i];
    }
    argv[count] = NULL;
    call->arguments = (const char *const *)argv;

    if (count < command->min_arguments || count > command->max_arguments ||
        ((command->shared & TOF_TAKES_OUTPUT) && !call->output)) {
        const char *problem = count > command->max_arguments   ? "too many arguments"
                              : count < command->min_arguments ? "an argument is missing"
                                                               : "-o is missing";

        return tof_fail(error, TOF_ERROR_USAGE, "%s; usage: tofscope-cli %s", problem, usage);
    }
    return TRUE;
}

static gboolean is_same_inode(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* For files that do not exist yet. */
static gboolean is_same_place(const char *a, const char *b)
{
    g_autofree char *folder_a = g_path_get_dirname(a), *name_a = g_path_get_basename(a);
    g_autofree char *folder_b = g_path_get_dirname(b), *name_b = g_path_get_basename(b);
    struct stat first, second;

    return g_str_equal(name_a, name_b) && stat(folder_a, &first) == 0 &&
           stat(folder_b, &second) == 0 && is_same_inode(&first, &second);
}

static gboolean is_same_file(const char *a, const char *b)
{
    struct stat first, second;

    if (!a || !b)
        return FALSE;
    if (stat(a, &first) != 0 || stat(b, &second) != 0)
        return is_same_place(a, b);
    return S_ISREG(first.st_mode) && is_same_inode(&first, &second);
}

/* Not even --overwrite may destroy what the command is reading. */
static gboolean check_is_no_input(const TofCommand *command, const TofCall *call,
                                  const char *output, GError **error)
{
    const char *const options[] = {command->input_option ? *command->input_option : NULL,
                                   call->setup.profile, call->setup.calibration, call->setup.lens};
    gboolean is_input = FALSE;

    for (const char *const *input = call->arguments; *input; input++)
        is_input |= is_same_file(*input, output);
    for (gsize i = 0; i < G_N_ELEMENTS(options); i++)
        is_input |= is_same_file(options[i], output);
    return !is_input ||
           tof_fail(error, TOF_ERROR_USAGE,
                    "%s is both an input and an output; choose another name for the output",
                    output);
}

static gboolean check_outputs_are_apart(const TofCommand *command, const TofCall *call,
                                        GError **error)
{
    const struct {
        const char *role, *path;
    } outputs[] = {{"output", call->output},
                   {"report", command->output_option ? *command->output_option : NULL},
                   {"trace", call->trace_path}};

    for (gsize i = 0; i < G_N_ELEMENTS(outputs); i++) {
        for (gsize j = 0; j < i; j++) {
            if (is_same_file(outputs[j].path, outputs[i].path))
                return tof_fail(error, TOF_ERROR_USAGE,
                                "%s is both the %s and the %s; choose another name for one",
                                outputs[j].path, outputs[j].role, outputs[i].role);
        }
        if (!check_is_no_input(command, call, outputs[i].path, error))
            return FALSE;
    }
    return TRUE;
}

static void warn_of_misleading_name(const char *recording)
{
    TofExportFormat format;

    if (tof_export_format_from_path(recording, &format) && format != TOF_EXPORT_MCAP)
        tof_warn("%s is an MCAP file in spite of its name; \"export\" makes other formats from it",
                 recording);
}

/* It would tell nothing, and be in the way of the corrected call. */
static void remove_empty_trace(const TofCall *call)
{
    struct stat trace;

    if (call->trace && lstat(call->trace_path, &trace) == 0 && S_ISREG(trace.st_mode) &&
        trace.st_size == 0)
        remove(call->trace_path);
}

static gboolean run_command(int argc, char **argv, gboolean *missed_limit, GError **error)
{
    const TofCommand *command = find_command(argv[0], error);
    g_auto(TofCall) call = {.result = json_object_new()};

    if (!command || !parse_call(command, argc, argv, &call, error) ||
        !check_outputs_are_apart(command, &call, error))
        return FALSE;
    if (call.trace_path) {
        if (command->check_trace && !command->check_trace(&call, error))
            return FALSE;
        call.trace = tof_output_new(call.trace_path, TOF_OUTPUT_GROWING, call.overwrite, error);
        if (!call.trace)
            return FALSE;
    }

    gboolean ran = command->run(&call, error);

    if (!tof_call_close_source(&call, ran ? error : NULL) || !ran ||
        (call.trace && !tof_output_commit(call.trace, error))) {
        remove_empty_trace(&call);
        return FALSE;
    }

    if (command->shared & TOF_WRITES_MCAP)
        warn_of_misleading_name(call.output);
    *missed_limit = call.missed_limit;
    if (call.json)
        tof_result_print_json(call.result);
    else
        (command->print ? command->print : tof_result_print_outline)(call.result);
    if (fflush(stdout) != 0 || ferror(stdout))
        return errno == EPIPE || tof_fail(error, TOF_ERROR_FILE,
                                          "cannot write to standard output: %s", g_strerror(errno));
    return TRUE;
}

static gboolean may_lack_sharing(const GError *error)
{
    return tof_is_sandboxed() && g_error_matches(error, TOF_ERROR, TOF_ERROR_FILE) &&
           (strstr(error->message, "sandbox") || strstr(error->message, g_strerror(ENOENT)));
}

static int report(const GError *error)
{
    const char *hint = "";

    if (g_error_matches(error, TOF_ERROR, TOF_ERROR_EXISTS))
        hint = "; add --overwrite to replace it";
    else if (g_error_matches(error, TOF_ERROR, TOF_ERROR_UNSAFE))
        hint = "; add --unsafe if you mean it";
    else if (may_lack_sharing(error))
        hint = "; to share the working folder, give \"flatpak run\" --filesystem=\"$PWD\"";
    else if (error->domain == G_OPTION_ERROR)
        hint = "; --help lists the options";
    fprintf(stderr, "tofscope-cli: %s%s\n", error->message, hint);
    return tof_error_is_callers_fault(error) ? EXIT_WRONG_CALL : EXIT_FAILED;
}

/* The first signal asks the command to wind up. Some senders repeat it at once, which must not end
 * the program with the light still on, so only a much later one does. Any thread may take it. */
static void on_signal(int number)
{
    static _Atomic time_t first;
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    if (!tof_interrupted) {
        first = now.tv_sec;
    } else if (now.tv_sec - first >= WIND_UP_SECONDS) {
        signal(number, SIG_DFL);
        raise(number);
    }
    tof_interrupted = TRUE;
}

static void handle_signals(void)
{
    struct sigaction wind_up = {.sa_handler = on_signal};

    sigfillset(&wind_up.sa_mask);
    sigaction(SIGINT, &wind_up, NULL);
    sigaction(SIGTERM, &wind_up, NULL);
    sigaction(SIGHUP, &wind_up, NULL);

    /* These come with a failed write, which is reported as an error. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

/* A file that took the number of a closed stream would get the messages among its bytes. Writing to
 * these stand-ins fails as it would have. */
static void reserve_standard_streams(void)
{
    int descriptor = open("/dev/null", O_RDONLY);

    while (descriptor >= 0 && descriptor <= STDERR_FILENO)
        descriptor = dup(descriptor);
    if (descriptor >= 0)
        close(descriptor);
}

int tof_cli_main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;

    /* Only the character set: numbers always have a decimal point. */
    setlocale(LC_CTYPE, "");
    g_set_prgname("tofscope-cli");
    reserve_standard_streams();
    handle_signals();

    if (argc < 2) {
        print_overview(stderr);
        return EXIT_WRONG_CALL;
    }
    if (g_strv_contains((const char *const[]){"--help", "-h", "help", NULL}, argv[1])) {
        print_overview(stdout);
        return EXIT_DONE;
    }
    if (g_str_equal(argv[1], "--version")) {
        puts("tofscope-cli " TOF_VERSION);
        return EXIT_DONE;
    }

    gboolean missed_limit = FALSE;

    if (!run_command(argc - 1, argv + 1, &missed_limit, &error))
        return report(error);
    return missed_limit ? EXIT_MISSED_LIMIT : EXIT_DONE;
}
