/* Sweeps, searches and plans as the window runs them: on a camera that may be streaming, and that
 * must afterwards be as it was. The twin's own registers are the judge. */
#include <math.h>

#include "plan-run.h"
#include "support.h"
#include "tune.h"
#include "virtual/virtual-bridge.h"

typedef struct {
    const char *model, *setting, *axis;
} Case;

static const Case cases[] = {
    {"epc660", "integration_time=123us", "dll_coarse_steps=3,9,20"},
    {"s110d", "temporal_mblur=7", "temporal_mblur=0,16,8"},
    {"gc1za", "depth_range_far=2345", "luminescence_strength=700,1500,300"},
};

typedef struct {
    TofJob job;
    atomic_bool cancelled;
    TofConfiguration before;
    gboolean breaks; /* after two points, instead of being cancelled */
    GString *log;
} Bench;

static void clear_bench(Bench *bench)
{
    tof_source_free(bench->job.source);
    g_string_free(bench->log, TRUE);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Bench, clear_bench)

static void set_up(Bench *bench, const Case *c, gboolean running)
{
    g_autofree char *name = g_strdup_printf("virtual:%s,scene=wall,pace=off", c->model);
    const TofSourceSetup setup = {.assignments = (char *[]){(char *)c->setting, NULL}};
    TofSource *source = tof_source_open(name, &(TofSourceOptions){&setup}, NULL);

    g_assert_true(!running || source->ops->start(source, NULL));
    *bench = (Bench){{source, &bench->cancelled},
                     .before = source->camera->configuration,
                     .log = g_string_new(NULL)};
}

static void assert_restored(const Bench *bench, gboolean running)
{
    TofCamera *camera = bench->job.source->camera;
    const TofTwinReport twin = tof_virtual_bridge_inspect(camera->bridge);

    g_assert_cmpstr(twin.violation, ==, NULL);
    g_assert_true(camera->streaming == running && (running || !twin.light_on));
    g_assert_cmpuint(camera->configuration.state, ==, bench->before.state);
    g_assert_true(tof_camera_stop(camera, NULL) && tof_camera_refresh(camera, NULL));
    for (guint i = 0; i < bench->before.map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(bench->before.map, i);

        if (field->access == TOF_ACCESS_READ_WRITE &&
            tof_configurations_differ(&bench->before, &camera->configuration, field))
            g_error("%s was not put back", field->name);
    }
}

static void disturb(const TofSweep *sweep, const TofSweepPoint *point, gpointer user_data)
{
    Bench *bench = user_data;

    if (sweep->points->len < 2)
        return;
    if (bench->breaks)
        tof_virtual_bridge_inject(bench->job.source->camera->bridge, TOF_FAULT_NACK,
                                  (TofFault){0, 1});
    else
        bench->cancelled = TRUE;
}

static void prepare(TofSweep *sweep, Bench *bench, const char *axis)
{
    g_assert_true(!axis || tof_axes_parse(sweep->axes, bench->before.map, axis, 2, NULL));
    sweep->measure = (TofMeasureRequest){{TOF_REGION_CENTRED, {0, 0, 8, 8}}, 2};
    sweep->on_point = disturb;
    sweep->user_data = bench;
}

static void test_cancelled_sweep(gconstpointer data)
{
    g_autoptr(GError) error = NULL;
    g_auto(Bench) bench;
    g_auto(TofSweep) sweep;

    set_up(&bench, data, TRUE);
    tof_sweep_init(&sweep);
    prepare(&sweep, &bench, ((const Case *)data)->axis);
    g_assert_false(tof_sweep_run(&bench.job, &sweep, &error));
    tof_assert_error(&error, TOF_ERROR_CANCELLED, "interrupted");
    g_assert_cmpuint(sweep.points->len, ==, 2);
    assert_restored(&bench, TRUE);
}

static void test_cancelled_search(gconstpointer data)
{
    g_autoptr(GError) error = NULL;
    g_auto(Bench) bench;
    g_auto(TofTune) tune;

    set_up(&bench, data, FALSE);
    tof_tune_init(&tune);
    prepare(&tune.sweep, &bench, NULL);
    g_assert_false(tof_tune_run(&bench.job, &tune, &error));
    tof_assert_error(&error, TOF_ERROR_CANCELLED, "interrupted");
    g_assert_null(tune.profile);
    assert_restored(&bench, FALSE);
}

static void test_failed_sweep(void)
{
    g_autoptr(GError) error = NULL;
    g_auto(Bench) bench;
    g_auto(TofSweep) sweep;

    set_up(&bench, &cases[0], FALSE);
    bench.breaks = TRUE;
    tof_sweep_init(&sweep);
    prepare(&sweep, &bench, cases[0].axis);
    g_assert_false(tof_sweep_run(&bench.job, &sweep, &error));
    tof_assert_error(&error, TOF_ERROR_NACK, "no answer");
    assert_restored(&bench, FALSE);
}

static void log_setting(TofDepthFrame *frame, gpointer log)
{
    g_string_append_printf(log, "%g ", tof_settings_get(frame->raw->settings, "g_offset", NAN));
}

/* The frames that queue up while nobody reads were exposed before the write. */
static void test_frames_in_flight(void)
{
    g_auto(Bench) bench;

    set_up(&bench, &cases[1], TRUE);

    TofSource *source = bench.job.source;
    TofBridge *bridge = source->camera->bridge;
    g_autoptr(TofChanges) changes = tof_changes_new();
    g_auto(TofMeasurement) measurement = {TRUE, log_setting, bench.log};

    bridge->ops->sleep_until(bridge, tof_bridge_now(bridge) + 250000000);
    g_assert_true(tof_changes_parse(changes, bench.before.map, "g_offset=200", NULL));
    g_assert_true(source->ops->apply(source, changes, FALSE, NULL));
    g_assert_true(tof_measure(&bench.job, &(TofMeasureRequest){.n_frames = 2}, &measurement, NULL));
    g_assert_cmpstr(bench.log->str, ==, "200 200 ");
    g_assert_cmpfloat_with_epsilon(measurement.quality.figures[TOF_FIGURE_MEAN_DEPTH], 1200, 0.5);
}

static gboolean log_target(double distance_mm, gpointer user_data, GError **error)
{
    Bench *bench = user_data;

    g_assert_false(tof_virtual_bridge_inspect(bench->job.source->camera->bridge).light_on);
    g_string_append_printf(bench->log, "target %g, ", distance_mm);
    return TRUE;
}

static void log_step(const TofStepResult *result, gpointer bench)
{
    g_string_append_printf(((Bench *)bench)->log, "%s %s, ", result->step->name,
                           result->outcome == TOF_STEP_PASSED ? "passed" : "failed");
}

/* Nobody moves the wall here, so the second distance is missed. */
static void test_plan_at_a_real_bench(void)
{
    static const char text[] =
        "steps:\n"
        "- {name: a, target: 1m, measure: &m {frames: 1}, expect: &e {accuracy_mm: {min: -5}}}\n"
        "- {name: b, target: 2m, set: {offset: 9}, measure: *m, expect: *e}\n"
        "- {name: c, state: standby, expect: {state: standby}}\n";
    g_autofree char *path = tof_test_scratch("plan.yaml");
    g_auto(Bench) bench;

    g_assert_true(g_file_set_contents(path, text, -1, NULL));
    set_up(&bench, &cases[2], FALSE);
    g_free(bench.job.source->name);
    bench.job.source->name = g_strdup("bench.yaml");

    g_autoptr(TofPlan) plan = tof_plan_load(path, NULL);
    g_auto(TofPlanRun) run;

    tof_plan_run_init(&run, plan);
    run.place_target = log_target;
    run.on_step = log_step;
    run.user_data = &bench;
    g_assert_true(tof_plan_run(&bench.job, &run, NULL));
    g_assert_cmpstr(bench.log->str, ==, "target 1000, a passed, target 2000, b failed, c passed, ");
    assert_restored(&bench, FALSE);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *sweep = g_strdup_printf("/jobs/%s/cancelled-sweep", cases[i].model);
        g_autofree char *search = g_strdup_printf("/jobs/%s/cancelled-search", cases[i].model);

        g_test_add_data_func(sweep, &cases[i], test_cancelled_sweep);
        g_test_add_data_func(search, &cases[i], test_cancelled_search);
    }
    g_test_add_func("/jobs/failed-sweep", test_failed_sweep);
    g_test_add_func("/jobs/frames-in-flight", test_frames_in_flight);
    g_test_add_func("/jobs/plan-at-a-real-bench", test_plan_at_a_real_bench);
    return g_test_run();
}
