/* Reads all of a plan that does not depend on its source. */
#include <math.h>
#include <string.h>

#include "plan.h"
#include "profile-file.h"
#include "shipped.h"

#define NEWEST_VERSION 1
#define MAX_WAIT_SECONDS 86400

typedef struct {
    TofYamlReader *reader;
    char *folder;     /* of the plan; NULL for a shipped one */
    double target_mm; /* where the steps so far have left the target, or 0 */
} Loader;

static void clear_step(gpointer data)
{
    TofPlanStep *step = data;

    g_free(step->name);
    g_free(step->profile);
    g_array_unref(step->limits);
}

void tof_plan_free(TofPlan *plan)
{
    g_free(plan->name);
    g_free(plan->description);
    g_free(plan->source);
    g_free(plan->calibration);
    g_free(plan->lens);
    g_free(plan->keep_folder);
    g_array_unref(plan->steps);
    tof_yaml_reader_free(plan->reader);
    g_free(plan);
}

static gboolean is_blank(const yaml_node_t *node)
{
    if (node->type == YAML_MAPPING_NODE)
        return node->data.mapping.pairs.top == node->data.mapping.pairs.start;
    return node->type == YAML_SCALAR_NODE && node->data.scalar.length == 0;
}

/* A key without a value was most likely meant to have one. */
static yaml_node_t *find_filled(TofYamlReader *reader, yaml_node_t *mapping, const char *key)
{
    yaml_node_t *node = tof_yaml_find(reader, mapping, key);

    if (node && is_blank(node))
        tof_yaml_fail(reader, node, "\"%s\" is empty; fill it in or leave it out", key);
    return node;
}

static const char *find_text(TofYamlReader *reader, yaml_node_t *mapping, const char *key)
{
    return tof_yaml_text(reader, find_filled(reader, mapping, key), NULL);
}

static char *join(const Loader *loader, const char *path)
{
    if (!path || !loader->folder || g_path_is_absolute(path) || g_str_equal(loader->folder, "."))
        return g_strdup(path);
    return g_build_filename(loader->folder, path, NULL);
}

/* A camera's name starts with its kind and a colon. */
static char *locate_source(const Loader *loader, const char *name)
{
    return name && g_regex_match_simple("^[[:alpha:]]+:", name, 0, 0) ? g_strdup(name)
                                                                      : join(loader, name);
}

static char *locate_profile(const Loader *loader, const char *name)
{
    g_autofree char *path = join(loader, name);

    return path && (strpbrk(name, "./") || g_file_test(path, G_FILE_TEST_IS_REGULAR))
               ? g_steal_pointer(&path)
               : g_strdup(name);
}

static double read_length(TofYamlReader *reader, yaml_node_t *node, double fallback)
{
    double mm = tof_yaml_number(reader, node, "mm", fallback);

    if (node && !(mm > 0))
        tof_yaml_fail(reader, node, "expected a distance above 0");
    return mm;
}

static void read_region(TofYamlReader *reader, yaml_node_t *node, TofRegionChoice *choice)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GError) error = NULL;
    yaml_node_t *item;

    if (node->type != YAML_SEQUENCE_NODE) {
        g_string_append(text, tof_yaml_text(reader, node, ""));
    } else {
        for (guint i = 0; (item = tof_yaml_item(reader, node, i)); i++)
            g_string_append_printf(text, "%s%s", i ? "," : "", tof_yaml_text(reader, item, ""));
    }
    if (!tof_region_choice_parse(choice, text->str, &error))
        tof_yaml_fail(reader, node, "%s", error->message);
}

static void read_measure(const Loader *loader, yaml_node_t *node, TofPlanStep *step)
{
    static const char *const keys[] = {"frames", "distance", "roi", "settle", NULL};
    TofYamlReader *reader = loader->reader;
    TofMeasureRequest *request = &step->measure;

    step->measures = node != NULL;
    *request = TOF_MEASURE_REQUEST_INIT;
    request->distance_mm = loader->target_mm;
    if (!node || is_blank(node))
        return;
    tof_yaml_check_keys(reader, node, keys);

    yaml_node_t *roi = find_filled(reader, node, "roi");
    yaml_node_t *settle = find_filled(reader, node, "settle");

    request->n_frames =
        tof_yaml_count(reader, find_filled(reader, node, "frames"), 1, TOF_MAX_MEASURED_FRAMES, 0);
    request->distance_mm =
        read_length(reader, find_filled(reader, node, "distance"), loader->target_mm);
    if (roi)
        read_region(reader, roi, &request->region);
    if (settle)
        request->n_settling = (int)tof_yaml_count(reader, settle, 0, TOF_MAX_MEASURED_FRAMES, 0);
}

static double read_bound(TofYamlReader *reader, yaml_node_t *node, const TofFigureInfo *info,
                         double fallback)
{
    if (info->most == 1 && g_str_has_suffix(tof_yaml_text(reader, node, ""), "%"))
        return tof_yaml_number(reader, node, "%", fallback) / 100;
    return tof_yaml_number(reader, node, info->unit, fallback);
}

/* A limit that can never be met is left to fail. One that can never be missed would not. */
static void check_limit(TofYamlReader *reader, yaml_node_t *node, TofLimit limit)
{
    const TofFigureInfo *info = tof_figure_get_info(limit.figure);
    const char *advice = info->most == 1 ? "; write a share such as 0.05, or 5%" : "";

    if (limit.min > limit.max)
        tof_yaml_fail(reader, node, "%s has its min above its max", info->name);
    if (isfinite(limit.max) && limit.max > info->most)
        tof_yaml_fail(reader, node, "%s is never above %.0f, so that max checks nothing%s",
                      info->name, info->most, advice);
    if (isfinite(limit.min) && limit.min < info->least)
        tof_yaml_fail(reader, node, "%s is never below %.0f, so that min checks nothing",
                      info->name, info->least);
}

static void read_limit(TofYamlReader *reader, yaml_node_t *node, TofFigure figure,
                       TofPlanStep *step)
{
    static const char *const keys[] = {"min", "max", NULL};
    const TofFigureInfo *info = tof_figure_get_info(figure);
    TofLimit limit = {figure};

    if (node->type == YAML_SCALAR_NODE) {
        limit.min = limit.max = read_bound(reader, node, info, 0);
    } else {
        tof_yaml_check_keys(reader, node, keys);
        limit.min = read_bound(reader, find_filled(reader, node, "min"), info, -INFINITY);
        limit.max = read_bound(reader, find_filled(reader, node, "max"), info, INFINITY);
    }
    check_limit(reader, node, limit);
    if (!step->measures)
        tof_yaml_fail(reader, node, "%s needs \"measure\" in the same step", info->name);
    if (info->needs_distance && step->measure.distance_mm == 0)
        tof_yaml_fail(reader, node, "%s needs a \"distance\" in \"measure\", or a \"target\"",
                      info->name);
    g_array_append_val(step->limits, limit);
}

static void read_expectations(TofYamlReader *reader, yaml_node_t *mapping, TofPlanStep *step)
{
    const char *keys[TOF_N_FIGURES + 2] = {[TOF_N_FIGURES] = "state"};
    yaml_node_t *key;

    for (TofFigure figure = 0; figure < TOF_N_FIGURES; figure++)
        keys[figure] = tof_figure_get_info(figure)->name;
    tof_yaml_check_keys(reader, mapping, keys);
    for (guint i = 0; tof_yaml_pair(reader, mapping, i, &key); i++) {
        int index = tof_yaml_choice(reader, key, keys, 0);
        yaml_node_t *node = find_filled(reader, mapping, keys[index]);

        if (index == TOF_N_FIGURES)
            step->expected_state = node;
        else
            read_limit(reader, node, index, step);
    }
}

static TofPlanStep read_step(Loader *loader, yaml_node_t *node, guint number)
{
    static const char *const keys[] = {"name", "target",  "profile", "set", "state",
                                       "wait", "measure", "expect",  NULL};
    TofYamlReader *reader = loader->reader;
    TofPlanStep step = {.limits = g_array_new(FALSE, FALSE, sizeof(TofLimit)), .node = node};

    tof_yaml_check_keys(reader, node, keys);

    const char *name = find_text(reader, node, "name");
    yaml_node_t *wait = find_filled(reader, node, "wait");

    step.name = name ? g_strdup(name) : g_strdup_printf("step %u", number);
    step.target_mm = read_length(reader, find_filled(reader, node, "target"), 0);
    step.profile = locate_profile(loader, find_text(reader, node, "profile"));
    step.set = find_filled(reader, node, "set");
    step.state = find_filled(reader, node, "state");
    step.wait_seconds = tof_yaml_number(reader, wait, "s", 0);
    if (step.wait_seconds < 0 || step.wait_seconds > MAX_WAIT_SECONDS)
        tof_yaml_fail(reader, wait, "expected a time from 0 to %d s", MAX_WAIT_SECONDS);
    if (step.target_mm > 0)
        loader->target_mm = step.target_mm;
    read_measure(loader, tof_yaml_find(reader, node, "measure"), &step);
    read_expectations(reader, find_filled(reader, node, "expect"), &step);
    if (tof_yaml_pair(reader, node, name ? 1 : 0, &(yaml_node_t *){NULL}) == NULL)
        tof_yaml_fail(reader, node, "this step does nothing; check the indentation of its keys");
    return step;
}

static void read_steps(Loader *loader, yaml_node_t *list, TofPlan *plan)
{
    TofYamlReader *reader = loader->reader;
    const TofDriver *driver = tof_read_model(reader, NULL);
    g_autoptr(TofChanges) unused = tof_changes_new();
    yaml_node_t *node;

    for (guint i = 0; (node = tof_yaml_item(reader, list, i)); i++) {
        TofPlanStep step = read_step(loader, node, i + 1);

        g_array_append_val(plan->steps, step);

        /* So that a plan which names its model is refused without a camera at hand. */
        if (driver)
            tof_read_settings(reader, step.set, tof_driver_get_map(driver), TRUE, unused);
    }
    if (plan->steps->len == 0)
        tof_yaml_fail(reader, list, "the plan has no steps");
}

TofPlan *tof_plan_load(const char *name, GError **error)
{
    static const char *const keys[] = {"version",     "name", "description", "model", "source",
                                       "calibration", "lens", "keep_failed", "steps", NULL};
    TofYamlReader *reader = tof_shipped_open_either(TOF_SHIPPED_PLAN, name, error);

    if (!reader)
        return NULL;

    g_autofree char *folder = tof_name_is_path(name) ? g_path_get_dirname(name) : NULL;
    g_autoptr(TofPlan) plan = g_new0(TofPlan, 1);
    Loader loader = {reader, folder};
    yaml_node_t *root = tof_yaml_root(reader);

    plan->reader = reader;
    plan->steps = g_array_new(FALSE, FALSE, sizeof(TofPlanStep));
    g_array_set_clear_func(plan->steps, clear_step);
    tof_yaml_version(reader, NEWEST_VERSION);
    tof_yaml_check_keys(reader, root, keys);

    const char *title = find_text(reader, root, "name");

    plan->name = title ? g_strdup(title) : g_filename_display_basename(name);
    plan->description = g_strdup(find_text(reader, root, "description"));
    plan->source = locate_source(&loader, find_text(reader, root, "source"));
    plan->calibration = join(&loader, find_text(reader, root, "calibration"));
    plan->lens = join(&loader, find_text(reader, root, "lens"));
    plan->keep_folder = join(&loader, find_text(reader, root, "keep_failed"));
    read_steps(&loader, tof_yaml_require(reader, root, "steps"), plan);
    return tof_finish_reading(reader, error) ? g_steal_pointer(&plan) : NULL;
}
