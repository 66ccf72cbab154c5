/* Carries out a write plan: pause, write, read back, roll back, resume. */
#include <string.h>

#include "camera.h"
#include "change-checks.h"
#include "errors.h"
#include "write-plan.h"

/* The bits that must read back as written. */
static guint32 steady_bits(const TofRegisterMap *map, guint address)
{
    guint32 mask = 0;

    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);

        if (field->access != TOF_ACCESS_READ_ONLY)
            mask |= tof_register_map_field_mask(map, field, address);
    }
    return mask;
}

/* The host's copy follows each step, so it is true however far a plan gets. */
static gboolean write_and_verify(TofCamera *camera, const TofWrite *write, GError **error)
{
    const TofDriver *driver = camera->driver;
    TofConfiguration *configuration = &camera->configuration;
    guint32 held[G_N_ELEMENTS(write->values)];

    if (write->command) {
        if (!driver->command(camera, write->command, write->value, error))
            return FALSE;
        tof_configuration_put(configuration, write->command, write->value);
        return TRUE;
    }

    if (!driver->write(camera, write->address, write->count, write->values, error))
        return FALSE;
    memcpy(&configuration->registers[write->address], write->values, write->count * sizeof *held);
    if (!driver->read(camera, write->address, write->count, held, error))
        return FALSE;
    memcpy(&configuration->registers[write->address], held, write->count * sizeof *held);

    for (guint i = 0; i < write->count; i++) {
        if ((held[i] ^ write->values[i]) & steady_bits(configuration->map, write->address + i))
            return tof_fail(error, TOF_ERROR_DEVICE, "0x%02X reads back 0x%02X instead of 0x%02X",
                            write->address + i, held[i], write->values[i]);
    }
    return TRUE;
}

static void announce(const TofCamera *camera, const TofWrite *write)
{
    const TofRegisterMap *map = camera->configuration.map;
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = 0; i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);

        if (write->command ? field == write->command
                           : tof_register_map_field_mask(map, field, write->address) != 0) {
            g_autofree char *value = tof_field_format(
                field, write->command ? write->value
                                      : tof_configuration_get(&camera->configuration, field));

            g_string_append_printf(text, "%s%s=%s", text->len ? ", " : "", field->name, value);
        }
    }
    if (!text->len)
        g_string_printf(text, "0x%02X=0x%02X", write->address, write->values[0]);
    if (camera->on_write)
        camera->on_write(text->str, camera->on_write_data);
}

/* Returns the write that failed, or NULL. */
static const TofWrite *write_all(TofCamera *camera, const TofWritePlan *plan, GError **error)
{
    for (guint i = 0; i < plan->writes->len; i++) {
        const TofWrite *write = &g_array_index(plan->writes, TofWrite, i);

        if (!write_and_verify(camera, write, error))
            return write;
        announce(camera, write);
    }
    return NULL;
}

static gboolean is_stored(const TofField *field)
{
    return field->command ||
           (field->kind == TOF_FIELD_REGISTER && field->access != TOF_ACCESS_READ_ONLY);
}

static char *list_differences(const TofConfiguration *before, const TofConfiguration *now)
{
    GString *list = g_string_new(NULL);

    for (guint i = 0; i < now->map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(now->map, i);
        g_autofree char *value = tof_field_format(field, tof_configuration_get(now, field));

        if (is_stored(field) && tof_configurations_differ(before, now, field))
            g_string_append_printf(list, "%s is now %s, ", field->name, value);
    }
    return g_string_free(list, FALSE);
}

static gboolean hand_over(TofCamera *camera, const TofConfiguration *target, GError **error)
{
    return !camera->driver->hand_over || camera->driver->hand_over(camera, target, error);
}

/* The way back is planned like any other, so that it too passes through no illegal state. */
static void roll_back(TofCamera *camera, const TofConfiguration *before, const TofWrite *failed,
                      const GError *cause, GError **error)
{
    g_autofree char *name = tof_write_describe(before->map, failed);
    TofConfiguration target = camera->configuration;
    g_auto(TofWritePlan) back = {0};

    for (guint address = 0; address < before->map->n_addresses; address++) {
        gboolean only_reports = tof_register_map_listed_mask(before->map, address) &&
                                !steady_bits(before->map, address);

        if (!only_reports)
            target.registers[address] = before->registers[address];
    }
    memcpy(target.values, before->values, sizeof target.values);

    if (tof_write_plan_from_target(&back, camera->driver, &camera->configuration, &target, failed,
                                   NULL) &&
        hand_over(camera, &target, NULL) && !write_all(camera, &back, NULL)) {
        g_set_error(error, cause->domain, cause->code,
                    "could not write %s: %s; nothing was changed", name, cause->message);
    } else {
        g_autofree char *applied = list_differences(before, &camera->configuration);

        g_set_error(error, cause->domain, cause->code,
                    "could not write %s: %s; the roll-back failed too: %s%s is uncertain", name,
                    cause->message, applied, name);
    }
}

static gboolean carry_out(TofCamera *camera, const TofWritePlan *plan, GError **error)
{
    const TofConfiguration before = camera->configuration;
    g_autoptr(GError) cause = NULL;

    if (!hand_over(camera, &plan->target, &cause)) {
        g_set_error(error, cause->domain, cause->code, "%s; %s", cause->message,
                    hand_over(camera, &before, NULL) ? "nothing was changed"
                                                     : "the settings are uncertain");
        tof_camera_publish(camera);
        return FALSE;
    }

    const TofWrite *failed = write_all(camera, plan, &cause);

    if (failed) {
        roll_back(camera, &before, failed, cause, error);
    } else {
        memcpy(camera->configuration.values, plan->target.values, sizeof before.values);
        memcpy(camera->configuration.asked, plan->target.asked, sizeof before.asked);
    }

    gboolean done =
        !failed && (!plan->action || camera->driver->command(camera, plan->action, 1, error));

    if (done && plan->action)
        announce(camera, &(TofWrite){plan->action, 1});
    tof_camera_publish(camera);
    return done;
}

gboolean tof_camera_write_configuration(TofCamera *camera, const TofConfiguration *target,
                                        GError **error)
{
    g_auto(TofWritePlan) plan = {0};

    return tof_write_plan_from_target(&plan, camera->driver, &camera->configuration, target, NULL,
                                      error) &&
           carry_out(camera, &plan, error);
}

/* The picture resumes whether or not the writes went through. */
static gboolean carry_out_paused(TofCamera *camera, const TofWritePlan *plan, GError **error)
{
    const TofDriver *driver = camera->driver;
    TofBridge *bridge = camera->bridge;
    gboolean written = tof_camera_pause(camera, error);

    /* No frames come meanwhile, so waits must not look for any. */
    camera->streaming = FALSE;
    written = written && carry_out(camera, plan, error);
    camera->streaming = TRUE;

    GError **resume_error = written ? error : NULL;
    gboolean resumed = TRUE;

    if (plan->needs_restart) {
        TofWireFormat format = driver->wire_format(&camera->configuration);

        bridge->ops->stop(bridge);
        resumed = bridge->ops->start(bridge, &format, resume_error);
    }
    resumed = resumed && driver->start(camera, resume_error);
    if (!resumed)
        tof_camera_stop(camera, NULL);
    return written && resumed;
}

/* Of an unlisted register the host holds no copy, and a roll-back needs one. */
static gboolean read_unlisted(TofCamera *camera, const TofWritePlan *plan, GError **error)
{
    TofConfiguration *configuration = &camera->configuration;

    for (guint i = 0; i < plan->writes->len; i++) {
        const TofWrite *write = &g_array_index(plan->writes, TofWrite, i);

        if (!write->command && !tof_register_map_listed_mask(configuration->map, write->address) &&
            !camera->driver->read(camera, write->address, 1,
                                  &configuration->registers[write->address], error))
            return FALSE;
    }
    return TRUE;
}

gboolean tof_camera_apply(TofCamera *camera, const TofChanges *changes, gboolean unsafe,
                          GError **error)
{
    const TofDriver *driver = camera->driver;
    g_auto(TofWritePlan) plan = {0};

    if (!tof_check_available(&camera->configuration, camera->unavailable, changes, error) ||
        !tof_write_plan_from_changes(&plan, driver, &camera->configuration, changes, unsafe,
                                     error) ||
        !read_unlisted(camera, &plan, error))
        return tof_camera_report(camera, FALSE, error);

    gboolean pause = camera->streaming && plan.touches_camera &&
                     (plan.needs_restart || driver->pauses_for_writes);

    return tof_camera_report(camera, (pause ? carry_out_paused : carry_out)(camera, &plan, error),
                             error);
}
