/* Carries out a write plan: pause, write, read back, roll back, resume. */
#include <string.h>

#include "camera.h"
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

static gboolean write_and_verify(TofCamera *camera, const TofWrite *write,
                                 const TofConfiguration *from, GError **error)
{
    const guint32 *wanted = &from->registers[write->address];
    guint32 *held = &camera->configuration.registers[write->address];

    if (!camera->driver->write(camera, write->address, write->count, wanted, error))
        return FALSE;
    memcpy(held, wanted, write->count * sizeof *held);
    if (!camera->driver->read(camera, write->address, write->count, held, error))
        return FALSE;

    for (guint i = 0; i < write->count; i++) {
        if ((held[i] ^ wanted[i]) & steady_bits(from->map, write->address + i))
            return tof_fail(error, TOF_ERROR_DEVICE, "0x%02X reads back 0x%02X instead of 0x%02X",
                            write->address + i, held[i], wanted[i]);
    }
    return TRUE;
}

/* Undoes the writes up to the one that failed, last first, and adds the outcome to `cause`. */
static void roll_back(TofCamera *camera, const TofWritePlan *plan, guint failed,
                      const TofConfiguration *before, const GError *cause, GError **error)
{
    const TofRegisterMap *map = before->map;
    g_autofree char *failed_name = tof_write_describe(map, &plan->writes[failed]);
    g_autoptr(GString) outcome = g_string_new(NULL);
    guint kept = failed + 1;

    while (kept > 0 && write_and_verify(camera, &plan->writes[kept - 1], before, NULL))
        kept--;

    g_string_append(outcome, kept ? "the roll-back failed too" : "nothing was changed");
    for (guint i = 0; i < kept; i++) {
        g_autofree char *name = tof_write_describe(map, &plan->writes[i]);

        g_string_append_printf(outcome, "%s %s %s", i ? "," : ":", name,
                               i + 1 < kept ? "has its new value" : "is uncertain");
    }
    g_set_error(error, cause->domain, cause->code, "could not write %s: %s; %s", failed_name,
                cause->message, outcome->str);
}

static gboolean carry_out(TofCamera *camera, const TofWritePlan *plan, GError **error)
{
    const TofConfiguration before = camera->configuration;
    g_autoptr(GError) cause = NULL;

    for (guint i = 0; i < plan->n_writes && !cause; i++) {
        if (!write_and_verify(camera, &plan->writes[i], &plan->target, &cause))
            roll_back(camera, plan, i, &before, cause, error);
    }
    if (!cause) {
        memcpy(camera->configuration.values, plan->target.values, sizeof before.values);
        memcpy(camera->configuration.asked, plan->target.asked, sizeof before.asked);
    }
    tof_camera_publish(camera);
    return !cause;
}

gboolean tof_camera_write_configuration(TofCamera *camera, const TofConfiguration *target,
                                        GError **error)
{
    TofWritePlan plan;

    tof_write_plan_from_target(&plan, &camera->configuration, target);
    return carry_out(camera, &plan, error);
}

/* The picture resumes whether or not the writes went through. */
static gboolean carry_out_paused(TofCamera *camera, const TofWritePlan *plan, GError **error)
{
    const TofDriver *driver = camera->driver;
    TofBridge *bridge = camera->bridge;
    gboolean written = driver->stop(camera, error) && carry_out(camera, plan, error);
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

    for (guint i = 0; i < plan->n_writes; i++) {
        guint address = plan->writes[i].address;

        if (!tof_register_map_listed_mask(configuration->map, address) &&
            !camera->driver->read(camera, address, 1, &configuration->registers[address], error))
            return FALSE;
    }
    return TRUE;
}

gboolean tof_camera_apply(TofCamera *camera, const TofChanges *changes, gboolean unsafe,
                          GError **error)
{
    const TofDriver *driver = camera->driver;
    TofWritePlan plan;
    gboolean done = tof_write_plan_from_changes(&plan, driver, &camera->configuration, changes,
                                                unsafe, error) &&
                    read_unlisted(camera, &plan, error);

    if (done) {
        gboolean pause = camera->streaming && plan.touches_camera &&
                         (plan.needs_restart || driver->pauses_for_writes);

        done = (pause ? carry_out_paused : carry_out)(camera, &plan, error);
    }
    if (!done)
        g_prefix_error(error, "%s: ", driver->model);
    return done;
}
