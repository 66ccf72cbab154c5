#include <math.h>
#include <stdio.h>

#include "command.h"
#include "profile-file.h"
#include "result.h"
#include "shipped.h"
#include "suggest.h"

static char *description_option;

/* A profile and a bridge description are both YAML, and only the second has these keys. */
static gboolean is_source(const char *name)
{
    if (g_regex_match_simple("^[[:alpha:]]+:|\\.mcap$", name, G_REGEX_CASELESS | G_REGEX_RAW, 0))
        return TRUE;

    g_autoptr(TofYamlReader) reader =
        g_file_test(name, G_FILE_TEST_IS_REGULAR) ? tof_yaml_reader_open(name, NULL) : NULL;

    return reader && (tof_yaml_find(reader, tof_yaml_root(reader), "video") ||
                      tof_yaml_find(reader, tof_yaml_root(reader), "control"));
}

static void add_value(TofCall *call, JsonObject *object, const char *key, TofChange change)
{
    g_autofree char *text = isnan(change.value) ? g_strdup("-") : tof_change_format_value(&change);

    if (!call->json)
        json_object_set_string_member(object, key, text);
    else if (change.field)
        tof_result_add_value(object, key, change.field, change.value);
    else
        tof_result_add_number(object, key, change.value);
}

static void add_settings(TofCall *call, const char *key, const TofChanges *settings)
{
    JsonObject *object = tof_result_add_object(call->result, key);

    for (guint i = 0; i < settings->len; i++) {
        g_autofree char *name = tof_change_get_name(tof_changes_nth(settings, i));

        add_value(call, object, name, *tof_changes_nth(settings, i));
    }
}

static void add_heading(JsonObject *object, const TofProfile *profile)
{
    json_object_set_string_member(object, "model", profile->driver->model);
    if (profile->description)
        json_object_set_string_member(object, "description", profile->description);
}

static gboolean run_list(TofCall *call, const char *const *names, GError **error)
{
    const TofDriver *driver = names[0] ? tof_driver_find(names[0], error) : NULL;
    g_auto(GStrv) shipped = tof_shipped_list(TOF_SHIPPED_PROFILE);
    JsonArray *profiles = tof_result_add_array(call->result, "profiles");

    if (names[0] && !driver)
        return FALSE;
    for (char **name = shipped; *name; name++) {
        g_autoptr(TofYamlReader) reader = tof_shipped_open(TOF_SHIPPED_PROFILE, *name);
        g_autoptr(TofProfile) profile = tof_profile_read(reader, NULL, error);

        if (!profile)
            return FALSE;
        if (!driver || profile->driver == driver) {
            JsonObject *listed = tof_result_append_object(profiles);

            json_object_set_string_member(listed, "name", *name);
            add_heading(listed, profile);
        }
    }
    return TRUE;
}

/* Takes the profile, which may be NULL after an error. */
static gboolean show_or_write(TofCall *call, TofProfile *taken, TofOutput *output, GError **error)
{
    g_autoptr(TofProfile) profile = taken;

    if (!profile)
        return FALSE;
    if (description_option) {
        g_free(profile->description);
        profile->description = g_utf8_make_valid(description_option, -1);
    }
    add_heading(call->result, profile);
    if (!output || call->json)
        add_settings(call, "settings", profile->settings);
    if (output)
        tof_result_add_path(call->result, "output", call->output);
    return !output ||
           (tof_profile_write(profile, output, error) && tof_output_commit(output, error));
}

static TofProfile *load_or_capture(TofCall *call, const char *name, GError **error)
{
    if (!is_source(name))
        return tof_profile_load(name, NULL, error);
    return tof_call_open_named(call, name, error) ? tof_profile_capture(call->source) : NULL;
}

static gboolean run_show(TofCall *call, const char *const *names, GError **error)
{
    return show_or_write(call, load_or_capture(call, names[0], error), NULL, error);
}

static gboolean run_save(TofCall *call, const char *const *names, GError **error)
{
    g_autoptr(TofOutput) output =
        tof_output_new(call->output, TOF_OUTPUT_WHOLE, call->overwrite, error);

    return output && show_or_write(call, load_or_capture(call, names[0], error), output, error);
}

static gboolean run_apply(TofCall *call, const char *const *names, GError **error)
{
    const gboolean source_is_second = is_source(names[1]);
    g_autoptr(TofChanges) changes = tof_changes_new();

    if (tof_source_name_is_file(names[source_is_second]))
        return tof_fail(
            error, TOF_ERROR_USAGE,
            "only a camera keeps settings; give a recording its profile with --profile");

    TofSource *source = tof_call_open_named(call, names[source_is_second], error);

    if (!source)
        return FALSE;
    g_clear_pointer(&source->warning, g_free);
    if (!tof_profile_add_changes(names[!source_is_second], source, changes, error) ||
        (changes->len > 0 && !source->ops->apply(source, changes, call->setup.unsafe, error)))
        return FALSE;
    if (source->warning)
        tof_warn("%s", source->warning);
    for (guint i = 0; i < changes->len; i++) {
        const TofField *field = tof_changes_nth(changes, i)->field;

        if (field && field->kind == TOF_FIELD_HOST)
            tof_warn("%s lasts only for this command; give others --profile", field->name);
    }
    json_object_set_string_member(call->result, "model", source->driver->model);
    add_settings(call, "changed", changes);
    return TRUE;
}

/* If only one of the two is a source, it is `other`. */
static GArray *compare(TofCall *call, const char *own, const char *other, GError **error)
{
    g_autoptr(TofProfile) profile = NULL;

    if (!is_source(other)) {
        profile = tof_profile_load(own, NULL, error);

        g_autoptr(TofProfile) second =
            profile ? tof_profile_load(other, profile->driver, error) : NULL;

        return second ? tof_profile_compare(profile, second, error) : NULL;
    }
    if (is_source(own)) {
        profile = load_or_capture(call, own, error);
        if (!profile || !tof_call_close_source(call, error))
            return NULL;
    }
    if (!tof_call_open_named(call, other, error))
        return NULL;
    if (!profile)
        profile = tof_profile_load(own, call->source->driver, error);
    return profile ? tof_profile_compare_with_source(profile, call->source, error) : NULL;
}

static gboolean run_compare(TofCall *call, const char *const *names, GError **error)
{
    const gboolean swapped = is_source(names[0]) && !is_source(names[1]);
    g_autoptr(GArray) differences = compare(call, names[swapped], names[!swapped], error);

    if (!differences)
        return FALSE;
    json_object_set_boolean_member(call->result, "same", differences->len == 0);

    JsonObject *listed = tof_result_add_object(call->result, "differences");

    for (guint i = 0; i < differences->len; i++) {
        const TofDifference *difference = &g_array_index(differences, TofDifference, i);
        TofChange sides[2] = {difference->setting, difference->setting};
        g_autofree char *name = tof_change_get_name(&difference->setting);
        JsonObject *pair = tof_result_add_object(listed, name);

        sides[!swapped].value = difference->other;
        add_value(call, pair, "first", sides[0]);
        add_value(call, pair, "second", sides[1]);
    }
    return TRUE;
}

static gboolean run_profile(TofCall *call, GError **error)
{
    static const char *const verbs[] = {"list", "show", "save", "apply", "compare", NULL};
    static const struct {
        const char *usage;
        guint min_names, max_names;
        gboolean (*run)(TofCall *call, const char *const *names, GError **error);
    } forms[] = {
        {"[MODEL]", 0, 1, run_list},
        {"PROFILE|SOURCE", 1, 1, run_show},
        {"SOURCE|PROFILE -o FILE.yaml", 1, 1, run_save},
        {"SOURCE PROFILE", 2, 2, run_apply},
        {"PROFILE PROFILE|SOURCE", 2, 2, run_compare},
    };
    const int verb = tof_choose("action", call->arguments[0], verbs, error);
    const guint n_names = g_strv_length((char **)call->arguments) - 1;

    if (verb < 0)
        return FALSE;
    if (n_names < forms[verb].min_names || n_names > forms[verb].max_names ||
        (forms[verb].run == run_save) != (call->output != NULL))
        return tof_fail(error, TOF_ERROR_USAGE, "usage: tofscope-cli profile %s %s", verbs[verb],
                        forms[verb].usage);

    gboolean opens_source = FALSE;

    for (guint i = 1; i <= n_names; i++)
        opens_source |= is_source(call->arguments[i]);
    if (!opens_source && (call->setup.assignments || call->setup.profile))
        return tof_fail(error, TOF_ERROR_USAGE, "--set and --profile need a source to apply to");
    return forms[verb].run(call, call->arguments + 1, error);
}

static void print_listed(JsonArray *profiles, guint index, JsonNode *node, gpointer unused)
{
    JsonObject *profile = json_node_get_object(node);

    printf("%-20s %s\n", json_object_get_string_member(profile, "name"),
           json_object_get_string_member(profile, "description"));
}

static void print_profile(JsonObject *result)
{
    if (json_object_has_member(result, "profiles"))
        json_array_foreach_element(json_object_get_array_member(result, "profiles"), print_listed,
                                   NULL);
    else
        tof_result_print_outline(result);
}

const TofCommand tof_command_profile = {
    .name = "profile",
    .usage =
        "list [MODEL] | show PROFILE | save SOURCE -o FILE | apply SOURCE PROFILE | compare A B",
    .summary = "List, show, save, apply or compare profiles of settings",
    .min_arguments = 1,
    .max_arguments = 3,
    .shared = TOF_TAKES_SOURCE | TOF_MAY_OUTPUT,
    .options =
        (const GOptionEntry[]){
            {"description", 0, 0, G_OPTION_ARG_FILENAME, &description_option,
             "Save this text with the profile", "TEXT"},
            {NULL},
        },
    .run = run_profile,
    .print = print_profile,
};
