/* The report, and the probe of a camera that needs no description. */
#include "bridges/probe/probing.h"

static void free_answer(gpointer data)
{
    TofProbeAnswer *answer = data;

    g_free(answer->adapter);
    g_free(answer->identity);
    g_free(answer);
}

TofProbe *tof_probe_new(void)
{
    TofProbe *probe = g_new(TofProbe, 1);

    *probe = (TofProbe){
        .device = tof_facts_new(),
        .formats = g_array_new(FALSE, FALSE, sizeof(TofVideoFormat)),
        .asked = g_ptr_array_new_with_free_func(g_free),
        .answers = g_ptr_array_new_with_free_func(free_answer),
        .switches = tof_settings_new(),
        .notes = g_ptr_array_new_with_free_func(g_free),
    };
    return probe;
}

void tof_probe_free(TofProbe *probe)
{
    g_ptr_array_unref(probe->device);
    g_free(probe->descriptors);
    g_array_unref(probe->formats);
    g_ptr_array_unref(probe->asked);
    g_ptr_array_unref(probe->answers);
    g_free(probe->first_frame.format);
    g_free(probe->picture);
    tof_settings_unref(probe->switches);
    g_ptr_array_unref(probe->notes);
    g_clear_pointer(&probe->draft, tof_description_free);
    g_clear_error(&probe->failure);
    g_free(probe);
}

void tof_probe_note(TofProbe *probe, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_ptr_array_add(probe->notes, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

const TofProbeAnswer *tof_probe_pick_camera(TofProbe *probe, const char *expected, GError **error)
{
    const TofProbeAnswer *picked = NULL;
    guint n_cameras = 0;

    for (guint i = 0; i < probe->answers->len; i++) {
        const TofProbeAnswer *answer = probe->answers->pdata[i];

        n_cameras += answer->model != NULL;
        if (answer->model && (!picked || g_strcmp0(answer->model, expected) == 0))
            picked = answer;
    }
    if (!picked) {
        g_set_error(error, TOF_ERROR, TOF_ERROR_NACK, "%s",
                    probe->asked->len > 0
                        ? "none of the cameras answers on I2C; check the camera's power, its SDA, "
                          "SCL and ground wires, and the pull-up resistors"
                        : "there is no I2C adapter to ask; attach an MCP2221A or a CP2112, or name "
                          "another bus with --adapter");
        return NULL;
    }
    if (n_cameras > 1)
        tof_probe_note(probe,
                       "%u cameras answer, and this probe took the %s on %s; --adapter picks "
                       "another bus",
                       n_cameras, picked->model, picked->adapter);
    if (expected && !g_str_equal(picked->model, expected))
        tof_probe_note(probe, "the description says %s, but the camera is the %s", expected,
                       picked->model);
    probe->model = picked->model;
    return picked;
}

TofProbe *tof_probe_connection(const char *name, TofConnection connection,
                               const TofProbeOptions *options)
{
    TofProbe *probe = tof_probe_new();
    g_autofree char *title = connection.title;
    g_auto(TofProbing) probing = tof_probing_begin(probe, options, connection.bridge, title);
    g_autofree char *lower = g_ascii_strdown(name, -1);
    const char *model = connection.driver->model;

    tof_facts_add(probe->device, "product", "%s", title);
    if (g_str_has_prefix(lower, "evalkit:"))
        tof_probing_examine_evalkit(&probing, &probe->failure);
    else if (g_str_has_prefix(lower, "tofcam:"))
        tof_probing_examine_tofcam(&probing, &probe->failure);
    else if (tof_probing_ask(&probing, model, TRUE, &probe->failure) &&
             tof_probe_pick_camera(probe, model, &probe->failure))
        tof_probing_examine(&probing, &probe->failure);
    return probe;
}
