#include "rig.h"

#include <string.h>

#include "support.h"

static void on_transaction(double seconds, const TofI2cTransaction *transaction,
                           gboolean acknowledged, gpointer rig)
{
    g_autofree char *line = tof_trace_format(seconds, transaction, acknowledged);

    g_string_append_printf(((TofRig *)rig)->trace, "%s\n", strchr(line, ' ') + 1);
}

static void on_frame(TofRawFrame *frame, gpointer rig)
{
    g_ptr_array_add(((TofRig *)rig)->frames, tof_raw_frame_ref(frame));
}

TofBridge *tof_rig_make_bridge(const char *source)
{
    g_auto(GStrv) parts = g_strsplit(source, ",", -1);
    g_autoptr(GError) error = NULL;
    TofVirtualOptions options;

    tof_virtual_options_parse(&options, (const char *const *)parts + 1, &error);
    g_assert_no_error(error);
    options.paced = FALSE;

    TofBridge *bridge = tof_virtual_bridge_new(parts[0], &options, &error);

    g_assert_no_error(error);
    return bridge;
}

TofRig *tof_rig_open(const char *model, TofBridge *bridge, GError **error)
{
    const TofDriver *driver = tof_driver_find(model, NULL);
    TofRig *rig = g_new0(TofRig, 1);

    rig->trace = g_string_new(NULL);
    rig->frames = g_ptr_array_new_with_free_func((GDestroyNotify)tof_raw_frame_unref);
    rig->processor = tof_processor_new(driver);
    tof_bridge_set_trace(bridge, on_transaction, rig);
    rig->camera = tof_camera_open(driver, bridge, error);
    if (rig->camera)
        tof_camera_set_sink(rig->camera, on_frame, rig);
    return rig;
}

TofRig *tof_rig_new(const char *source)
{
    g_autofree char *model = g_strndup(source, strcspn(source, ","));
    g_autoptr(GError) error = NULL;
    TofRig *rig = tof_rig_open(model, tof_rig_make_bridge(source), &error);

    g_assert_no_error(error);
    return rig;
}

void tof_rig_free(TofRig *rig)
{
    if (rig->camera && !rig->expects_violation)
        g_assert_cmpstr(tof_virtual_bridge_inspect(rig->camera->bridge).violation, ==, NULL);
    g_clear_pointer(&rig->camera, tof_camera_free);
    tof_processor_free(rig->processor);
    g_string_free(rig->trace, TRUE);
    g_ptr_array_unref(rig->frames);
    g_free(rig);
}

gboolean tof_rig_try(TofRig *rig, const char *assignments, gboolean unsafe, GError **error)
{
    g_auto(GStrv) list = g_strsplit(assignments, " ", -1);
    g_autoptr(TofChanges) changes =
        tof_changes_parse_all(rig->camera->configuration.map, (const char *const *)list, error);

    g_string_truncate(rig->trace, 0);
    return changes && tof_camera_apply(rig->camera, changes, unsafe, error);
}

void tof_rig_set(TofRig *rig, const char *assignments)
{
    g_autoptr(GError) error = NULL;

    tof_rig_try(rig, assignments, FALSE, &error);
    g_assert_no_error(error);
}

double tof_rig_get(const TofRig *rig, const char *name)
{
    return tof_configuration_get_named(&rig->camera->configuration, name);
}

gboolean tof_rig_run_script(TofRig *rig, const char *text, gboolean unsafe, GError **error)
{
    const TofDriver *driver = rig->camera->driver;
    g_autofree char *lines =
        driver->translate_script ? driver->translate_script("script", text, error) : g_strdup(text);
    g_autoptr(TofScript) script = lines ? tof_script_parse("script", lines, error) : NULL;

    g_string_truncate(rig->trace, 0);
    return script && tof_camera_run_script(rig->camera, script, unsafe, error);
}

void tof_rig_assert_writes(TofRig *rig, const char *expected)
{
    g_auto(GStrv) lines = g_strsplit(rig->trace->str, "\n", -1);
    g_autoptr(GString) writes = g_string_new(NULL);

    for (char **line = lines; *line; line++) {
        if (**line && !strstr(*line, " r"))
            g_string_append_printf(writes, "%s\n", *line);
    }
    g_assert_cmpstr(writes->str, ==, expected);
    g_string_truncate(rig->trace, 0);
}

void tof_rig_assert_refused(TofRig *rig, const char *assignments, TofError code, const char *words)
{
    g_autoptr(GError) error = NULL;

    g_assert_false(tof_rig_try(rig, assignments, FALSE, &error));
    tof_assert_error(&error, (int)code, words);
    g_assert_cmpstr(rig->trace->str, ==, "");
}

void tof_rig_run(TofRig *rig, guint count)
{
    g_autoptr(GError) error = NULL;
    guint wanted = rig->frames->len + count;

    tof_camera_start(rig->camera, &error);
    for (guint tries = 0; !error && rig->frames->len < wanted; tries++) {
        g_assert_cmpuint(tries, <, 1000 * count);
        tof_camera_pump(rig->camera, 50000000, &error);
    }
    g_assert_no_error(error);
}

TofDepthFrame *tof_rig_measure(TofRig *rig)
{
    tof_rig_run(rig, 1);
    return tof_processor_run(rig->processor, rig->frames->pdata[rig->frames->len - 1]);
}
