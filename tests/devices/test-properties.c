/* What holds for every camera, whatever a user does to it. Seeded; -m thorough runs many more. */
#include <math.h>

#include "errors.h"
#include "rig.h"

#define STEPS 250

typedef struct {
    TofRig *rig;
    GRand *random;
    guint n_accepted, n_refused, n_frames;
} Walk;

static guint pick(Walk *walk, guint count)
{
    return (guint)g_rand_int_range(walk->random, 0, (gint32)count);
}

/* Mostly legal, with the ends of the range and just beyond them well represented. */
static double pick_value(Walk *walk, const TofField *field)
{
    const GArray *named = field->named_values, *presets = field->presets;
    double value = g_rand_double_range(walk->random, field->slider_min, field->slider_max);
    const double edges[] = {field->slider_min, field->slider_max, field->min - 1, field->max + 1};

    if (field->type == TOF_FIELD_CHOICE || (named->len > 0 && pick(walk, 4) == 0))
        return g_array_index(named, TofNamedValue, pick(walk, named->len)).value;
    if (presets->len > 0)
        return g_array_index(presets, double, pick(walk, presets->len));
    if (pick(walk, 4) == 0)
        return edges[pick(walk, G_N_ELEMENTS(edges))];
    return field->step > 0 ? field->min + field->step * round((value - field->min) / field->step)
                           : value;
}

static TofChanges *pick_changes(Walk *walk)
{
    const TofConfiguration *present = &walk->rig->camera->configuration;
    const TofRegisterMap *map = present->map;
    TofChanges *changes = tof_changes_new();

    for (guint wanted = 1 + pick(walk, 3); changes->len < wanted;) {
        const TofField *field = tof_register_map_nth(map, pick(walk, map->fields->len));

        if (field->access != TOF_ACCESS_READ_WRITE)
            continue;
        if (field->kind == TOF_FIELD_REGISTER && field->type != TOF_FIELD_ACTION &&
            pick(walk, 8) == 0) {
            guint address = field->address + pick(walk, field->n_registers);
            TofChange flipped = {
                NULL, address, present->registers[address] ^ 1u << pick(walk, map->register_bits)};

            g_array_append_val(changes, flipped);
        } else {
            tof_changes_add(changes, field, pick_value(walk, field));
        }
    }
    return changes;
}

/* The name of a setting in which they differ, or NULL. */
static const char *find_difference(const TofConfiguration *a, const TofConfiguration *b)
{
    for (guint i = 0; i < a->map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(a->map, i);

        if (field->access == TOF_ACCESS_READ_WRITE && tof_configurations_differ(a, b, field))
            return field->name;
    }
    return NULL;
}

static void assert_host_and_camera_agree(TofCamera *camera)
{
    const TofConfiguration believed = camera->configuration;

    g_assert_true(tof_camera_refresh(camera, NULL));
    g_assert_cmpstr(find_difference(&believed, &camera->configuration), ==, NULL);
}

static void change_settings(Walk *walk)
{
    g_autoptr(TofChanges) changes = pick_changes(walk);
    g_autoptr(GError) error = NULL;

    g_string_truncate(walk->rig->trace, 0);
    if (tof_camera_apply(walk->rig->camera, changes, FALSE, &error)) {
        walk->n_accepted++;
        return;
    }
    if (!tof_error_is_callers_fault(error))
        g_assert_no_error(error);
    g_assert_cmpstr(walk->rig->trace->str, ==, "");
    walk->n_refused++;
}

static void change_state(Walk *walk)
{
    TofCamera *camera = walk->rig->camera;
    const TofState *states = camera->driver->states;
    g_autoptr(GError) error = NULL;
    guint count = 0;

    while (states[count].name)
        count++;
    if (!tof_camera_set_state(camera, states[pick(walk, count)].name, &error) &&
        !tof_error_is_callers_fault(error))
        g_assert_no_error(error);
}

/* Some settings leave no way to stream. Then the start must say so, and not the stream. */
static void take_frame(Walk *walk)
{
    TofCamera *camera = walk->rig->camera;
    g_autoptr(GError) error = NULL;

    if (!tof_camera_start(camera, &error)) {
        g_assert_true(tof_error_is_callers_fault(error));
        return;
    }

    g_autoptr(TofDepthFrame) frame = tof_rig_measure(walk->rig);

    g_assert_true(camera->driver->check_frame(frame->raw, NULL));
    for (gsize i = 0; i < tof_depth_frame_count_pixels(frame); i += 7) {
        g_assert_true((frame->status[i] == TOF_PIXEL_VALID) == !isnan(frame->depth[i]));
        g_assert_true(frame->status[i] < TOF_N_PIXEL_STATUSES && isfinite(frame->amplitude[i]));
    }
    walk->n_frames++;
}

static void take_step(Walk *walk)
{
    TofCamera *camera = walk->rig->camera;
    guint choice = pick(walk, 25);

    if (choice == 0) {
        g_assert_true(tof_camera_stop(camera, NULL));
        g_assert_false(tof_virtual_bridge_inspect(camera->bridge).light_on);
    } else if (choice == 1) {
        change_state(walk);
    } else if (choice <= 3) {
        take_frame(walk);
    } else if (choice == 4 && !camera->streaming) {
        assert_host_and_camera_agree(camera);
    } else {
        change_settings(walk);
    }
    g_assert_cmpstr(tof_virtual_bridge_inspect(camera->bridge).violation, ==, NULL);
    g_assert_true(camera->driver->check(&camera->configuration, NULL));
    g_ptr_array_set_size(walk->rig->frames, 0);
}

static void test_no_forbidden_state(gconstpointer model)
{
    for (guint32 seed = 1; seed <= (g_test_thorough() ? 100 : 3); seed++) {
        g_autofree char *source = g_strconcat(model, ",scene=wall", NULL);
        g_autoptr(TofRig) rig = tof_rig_new(source);
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        Walk walk = {rig, random};

        g_test_message("seed %u", seed);
        for (int step = 0; step < STEPS; step++)
            take_step(&walk);
        g_assert_true(tof_camera_stop(rig->camera, NULL));
        assert_host_and_camera_agree(rig->camera);
        g_assert_cmpuint(rig->camera->drops.bridge + rig->camera->drops.decoder, ==, 0);
        g_assert_true(walk.n_accepted > 10 && walk.n_refused > 10 && walk.n_frames > 0);
    }
}

/* Whichever transaction of a batch fails, and for however long, a claim that nothing was changed
 * is true, and the camera passes through no forbidden state on the way back. */
static void test_failed_batches(gconstpointer model)
{
    g_autofree char *source = g_strconcat(model, ",scene=wall", NULL);
    g_autoptr(TofRig) rig = tof_rig_new(source);
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    TofCamera *camera = rig->camera;
    Walk walk = {rig, random};
    guint n_rolled_back = 0;

    for (int step = 0; step < STEPS; step++) {
        g_autoptr(TofChanges) changes = pick_changes(&walk);
        g_autoptr(GError) error = NULL;
        const TofConfiguration before = camera->configuration;

        tof_virtual_bridge_inject(camera->bridge, TOF_FAULT_NACK,
                                  (TofFault){pick(&walk, 6), 1u << pick(&walk, 8)});
        tof_camera_apply(camera, changes, FALSE, &error);
        tof_virtual_bridge_inject(camera->bridge, TOF_FAULT_NACK, (TofFault){0});
        g_assert_true(tof_camera_refresh(camera, NULL));

        if (!error || !g_str_has_suffix(error->message, "nothing was changed"))
            continue;
        n_rolled_back++;

        const char *changed = find_difference(&before, &camera->configuration);

        if (changed)
            g_error("%s changed in spite of \"%s\"", changed, error->message);
    }
    g_assert_cmpuint(n_rolled_back, >, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (const char *const *model = tof_virtual_models(); *model; model++) {
        g_autofree char *walk = g_strdup_printf("/properties/%s/no-forbidden-state", *model);
        g_autofree char *batches = g_strdup_printf("/properties/%s/failed-batches", *model);

        g_test_add_data_func(walk, *model, test_no_forbidden_state);
        g_test_add_data_func(batches, *model, test_failed_batches);
    }
    return g_test_run();
}
