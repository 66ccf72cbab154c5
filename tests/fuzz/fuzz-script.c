/* A script, in any encoding, as each camera's driver translates and judges it. */
#include "cameras.h"
#include "fuzz.h"
#include "text-file.h"

static void vet(const TofCamera *camera, const TofScript *script, gboolean unsafe)
{
    TofConfiguration simulated = camera->configuration;
    GError *error = NULL;

    for (guint i = 0; i < script->lines->len; i++) {
        const TofScriptLine *line = &g_array_index(script->lines, TofScriptLine, i);

        g_assert_true(line->n_write > 0 &&
                      MAX(line->n_write, line->n_read) <= TOF_SCRIPT_MAX_BYTES);
        if (!tof_fuzz_check(camera->driver->vet(&simulated, line, unsafe, &error), &error))
            break;
    }
}

static void read_for(const TofCamera *camera, const char *text)
{
    GError *error = NULL;
    g_autofree char *translated = camera->driver->translate_script
                                      ? camera->driver->translate_script("input", text, &error)
                                      : g_strdup(text);
    g_autoptr(TofScript) script = translated ? tof_script_parse("input", translated, &error) : NULL;

    tof_fuzz_check(script != NULL, &error);
    if (script) {
        vet(camera, script, FALSE);
        vet(camera, script, TRUE);
    }
}

void tof_fuzz(TofCursor input)
{
    GError *error = NULL;
    g_autofree char *text = tof_text_file_read(tof_fuzz_make_file(input), &error);

    if (!tof_fuzz_check(text != NULL, &error))
        return;
    g_assert_true(g_utf8_validate(text, -1, NULL));
    for (guint i = 0; tof_fuzz_get_camera(i); i++)
        read_for(tof_fuzz_get_camera(i)->camera, text);
}
