/* A saved profile gives a fresh camera the same registers, whatever was done to the first. Seeded;
 * -m thorough runs many more. */
#include <math.h>

#include "profile-file.h"
#include "support.h"
#include "virtual/virtual-bridge.h"

static TofSource *open_camera(const char *model)
{
    g_autofree char *name = g_strdup_printf("virtual:%s,scene=wall,pace=off", model);

    return tof_source_open(name, &(TofSourceOptions){0}, NULL);
}

static double draw_value(GRand *random, const TofField *field)
{
    const GArray *named = field->named_values, *presets = field->presets;
    const double share = CLAMP(g_rand_double_range(random, -0.1, 1.1), 0, 1);
    const double value = field->min + (field->max - field->min) * pow(share, 3);

    if (field->type == TOF_FIELD_SWITCH)
        return g_rand_boolean(random);
    if (field->type == TOF_FIELD_CHOICE || (named->len > 0 && share < 0.2))
        return g_array_index(named, TofNamedValue, g_rand_int(random) % named->len).value;
    if (presets->len > 0)
        return g_array_index(presets, double, g_rand_int(random) % presets->len);
    return field->step > 0 ? value - fmod(value - field->min, field->step) : value;
}

/* Batches that the camera refuses are simply left out. */
static void scramble(TofSource *source, GRand *random, int n_batches)
{
    const GPtrArray *fields = tof_driver_get_map(source->driver)->fields;

    for (int batch = 0; batch < n_batches; batch++) {
        g_autoptr(TofChanges) changes = tof_changes_new();

        while (changes->len < 1u + batch % 2) {
            const TofField *field = fields->pdata[g_rand_int(random) % fields->len];

            if (tof_field_is_setting(field))
                tof_changes_add(changes, field, draw_value(random, field));
        }
        source->ops->apply(source, changes, FALSE, NULL);
    }
}

static void save(TofSource *source, const char *path)
{
    g_autoptr(TofProfile) profile = tof_profile_capture(source);
    g_autoptr(TofOutput) output = tof_output_new(path, TOF_OUTPUT_WHOLE, TRUE, NULL);

    g_assert_true(tof_profile_write(profile, output, NULL) && tof_output_commit(output, NULL));
}

static void apply(TofSource *source, const char *path)
{
    g_autoptr(TofChanges) changes = tof_changes_new();
    g_autoptr(GError) error = NULL;

    if (tof_profile_add_changes(path, source, changes, &error))
        source->ops->apply(source, changes, FALSE, &error);
    g_assert_no_error(error);
}

static void assert_same(TofCamera *a, TofCamera *b)
{
    const TofRegisterMap *map = a->configuration.map;

    g_assert_true(tof_camera_refresh(a, NULL) && tof_camera_refresh(b, NULL));
    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);
        const double first = tof_configuration_get(&a->configuration, field);
        const double second = tof_configuration_get(&b->configuration, field);

        if (field->access != TOF_ACCESS_READ_ONLY && !g_str_equal(field->name, "param_save_sel") &&
            fabs(first - second) > (field->kind == TOF_FIELD_DERIVED ? 1e-5 * first : 0))
            g_error("%s was %.17g, and became %.17g", field->name, first, second);
    }
    g_assert_cmpstr(tof_virtual_bridge_inspect(b->bridge).violation, ==, NULL);
}

static void test_same_registers(gconstpointer model)
{
    g_autofree char *path = tof_test_scratch("saved.yaml");
    g_autofree char *factory_path = tof_test_scratch("factory.yaml");
    g_autoptr(TofSource) first = open_camera(model);
    g_autoptr(TofSource) second = open_camera(model);
    g_autoptr(TofSource) untouched = open_camera(model);

    save(untouched, factory_path);
    for (guint32 seed = 1; seed <= (g_test_thorough() ? 1000 : 30); seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);

        g_test_message("seed %u", seed);
        scramble(first, random, 30);
        save(first, path);
        apply(second, path);
        assert_same(first->camera, second->camera);

        /* So every other profile meets a camera that has other settings than the factory's. */
        if (seed % 2 == 0) {
            apply(second, factory_path);
            assert_same(untouched->camera, second->camera);
        }
    }
}

static void test_unavailable_settings(void)
{
    g_autoptr(TofSource) source = open_camera("epc660");
    TofConfiguration *configuration = &source->camera->configuration;

    source->camera->unavailable[tof_configuration_field(configuration, "mode")->index] = "fixed";
    apply(source, "precise");
    g_assert_null(source->warning);
    apply(source, "fast");
    g_assert_cmpstr(source->warning, ==, "this bridge cannot change the profile's mode");
    g_assert_cmpfloat(tof_configuration_get_named(configuration, "mode"), ==, 0);
    g_assert_cmpfloat(tof_configuration_get_named(configuration, "integration_time"), ==, 400);

    g_autoptr(TofProfile) captured = tof_profile_capture(source);

    g_assert_null(tof_changes_find(captured->settings, "mode"));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (const char *const *model = tof_virtual_models(); *model; model++) {
        g_autofree char *name = g_strdup_printf("/profile/%s/same-registers", *model);

        g_test_add_data_func(name, *model, test_same_registers);
    }
    g_test_add_func("/profile/unavailable", test_unavailable_settings);
    return g_test_run();
}
