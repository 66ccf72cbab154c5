/* The window's command line. It opens the source first, so that a wrong one is reported in the
 * terminal with the same exit status as from tofscope-cli. A launcher has no terminal, and so
 * passes --start-page. */
#include <libintl.h>
#include <locale.h>

#include "application.h"
#include "errors.h"

enum {
    EXIT_FAILED = 1,
    EXIT_WRONG_CALL = 2,
};

#define DEFAULT_SOURCE "virtual:epc660"

/* The chip's own default is too short to light a room. */
static const char *const default_assignments[] = {"integration_time=400us", NULL};

typedef struct {
    GStrv sources;
    TofSourceSetup setup;
    gboolean start_page, version;
} Options;

static void options_clear(Options *options)
{
    g_strfreev(options->sources);
    tof_source_setup_clear(&options->setup);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Options, options_clear)

static gboolean parse_options(Options *options, int argc, char **argv, GError **error)
{
    const GOptionEntry entries[] = {
        {"set", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->setup.assignments,
         "Change a setting before starting; may be repeated", "NAME=VALUE"},
        {"profile", 0, 0, G_OPTION_ARG_FILENAME, &options->setup.profile,
         "Start with the settings of a profile; --set goes over them", "FILE"},
        {"calibration", 0, 0, G_OPTION_ARG_FILENAME, &options->setup.calibration,
         "Correct distances with a calibration", "FILE"},
        {"lens", 0, 0, G_OPTION_ARG_FILENAME, &options->setup.lens,
         "Use this lens in place of the camera's own", "FILE"},
        {"unsafe", 0, 0, G_OPTION_ARG_NONE, &options->setup.unsafe,
         "Allow a --set that can harm the camera"},
        {"start-page", 0, 0, G_OPTION_ARG_NONE, &options->start_page,
         "Begin at the start page, and show any failure to open SOURCE in the window"},
        {"version", 0, 0, G_OPTION_ARG_NONE, &options->version, "Print the version"},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->sources, NULL,
         "[SOURCE]"},
        {NULL},
    };
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_autoptr(GError) reason = NULL;

    g_option_context_set_summary(
        context, "Shows, adjusts and records a time-of-flight camera.\n\n"
                 "SOURCE is a camera or a recording (FILE.mcap); the default is " DEFAULT_SOURCE
                 ".\n\"tofscope-cli list\" lists the cameras.");
    g_option_context_add_main_entries(context, entries, NULL);

    if (!g_option_context_parse(context, &argc, &argv, &reason))
        return tof_fail(error, TOF_ERROR_USAGE, "%s; see tofscope --help", reason->message);
    if (options->sources && options->sources[1])
        return tof_fail(error, TOF_ERROR_USAGE,
                        "\"%s\" is a second source, and a window shows one; see tofscope --help",
                        options->sources[1]);

    const TofSourceSetup *setup = &options->setup;

    if (options->start_page &&
        (setup->assignments || setup->profile || setup->calibration || setup->lens))
        return tof_fail(error, TOF_ERROR_USAGE,
                        "--start-page takes no settings; see tofscope --help");
    return TRUE;
}

static void keep_result(GObject *session, GAsyncResult *result, gpointer place)
{
    *(GAsyncResult **)place = g_object_ref(result);
}

static gboolean wait_for(TofSession *session, GAsyncResult **place, GError **error)
{
    while (!*place)
        g_main_context_iteration(NULL, TRUE);

    g_autoptr(GAsyncResult) result = g_steal_pointer(place);

    return tof_session_finish(session, result, error);
}

static gboolean uses_default(const Options *options)
{
    return !options->sources && !options->setup.profile;
}

static void begin_opening(TofSession *session, const Options *options, GAsyncResult **result)
{
    TofSourceSetup setup = options->setup;

    if (uses_default(options))
        setup.assignments = (GStrv)default_assignments;
    tof_session_open(session, options->sources ? options->sources[0] : DEFAULT_SOURCE, &setup,
                     keep_result, result);
}

/* The default is a batch apart, or it would conflict with a --set of the registers behind it. */
static gboolean finish_opening(TofSession *session, const Options *options, GAsyncResult **result,
                               GError **error)
{
    if (!wait_for(session, result, error))
        return FALSE;
    if (!uses_default(options))
        return TRUE;

    g_autoptr(TofChanges) changes = tof_changes_parse_all(
        tof_session_get_map(session), (const char *const *)options->setup.assignments, error);

    if (!changes)
        return FALSE;
    tof_session_apply(session, changes, options->setup.unsafe, keep_result, result);
    return wait_for(session, result, error);
}

static int fail(const GError *error)
{
    gboolean unsafe = g_error_matches(error, TOF_ERROR, TOF_ERROR_UNSAFE);

    g_printerr("tofscope: %s%s\n", error->message, unsafe ? "; add --unsafe if you mean it" : "");
    return tof_error_is_callers_fault(error) ? EXIT_WRONG_CALL : EXIT_FAILED;
}

int main(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_autoptr(GError) error = NULL;

    /* Here and not in GTK, which would do it while the session's threads run. */
    setlocale(LC_ALL, "");
    gtk_disable_setlocale();
    bindtextdomain("tofscope", TOF_LOCALE_FOLDER);
    bind_textdomain_codeset("tofscope", "UTF-8");
    textdomain("tofscope");
    g_set_application_name("Tofscope");

    if (!parse_options(&options, argc, argv, &error))
        return fail(error);
    if (options.version) {
        g_print("tofscope %s\n", TOF_VERSION);
        return EXIT_SUCCESS;
    }

    g_autoptr(TofSession) session = options.start_page ? NULL : tof_session_new(TOF_SESSION_LIVE);
    GAsyncResult *result = NULL;

    if (session)
        begin_opening(session, &options, &result);

    /* This loads the graphics driver, which takes as long as opening a source. */
    const gboolean has_display = gtk_init_check();

    if (session && !finish_opening(session, &options, &result, &error))
        return fail(error);
    if (!has_display) {
        g_printerr("tofscope: there is no display to open a window on. Run it from a desktop, or "
                   "use tofscope-cli, which needs none.\n");
        return EXIT_FAILED;
    }

    const char *unopened = options.start_page && options.sources ? options.sources[0] : NULL;

    return tof_application_run(g_steal_pointer(&session), unopened, DEFAULT_SOURCE,
                               default_assignments);
}
