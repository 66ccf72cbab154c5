/* One file as a test plan, a profile, a bridge description and a register map. */
#include <string.h>

#include "bridges/description.h"
#include "cameras.h"
#include "fuzz.h"
#include "plan.h"
#include "profile-file.h"

static void read_plan(const char *path)
{
    GError *error = NULL;

    for (guint i = 0; tof_fuzz_get_camera(i); i++) {
        g_autoptr(TofPlan) plan = tof_plan_load(path, &error);

        if (!tof_fuzz_check(plan != NULL, &error))
            return;

        g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
        g_autoptr(GArray) actions =
            tof_plan_check(plan, tof_fuzz_get_camera(i), FALSE, warnings, &error);

        tof_fuzz_check(actions != NULL, &error);
    }
}

static void read_profile(const char *path)
{
    GError *error = NULL;
    g_autoptr(TofProfile) profile = tof_profile_load(path, NULL, &error);

    tof_fuzz_check(profile != NULL, &error);
}

/* What is written for a description must read back. */
static void read_description(const char *path)
{
    GError *error = NULL;
    g_autoptr(TofDescription) description = tof_description_load(path, &error);

    if (!tof_fuzz_check(description != NULL, &error))
        return;

    g_autofree char *text = tof_description_to_yaml(description);
    g_autoptr(TofYamlReader) reader = tof_yaml_reader_new("written", text, strlen(text));
    g_autoptr(TofDescription) again = tof_description_read(reader, &error);

    g_assert_no_error(error);
    g_assert_true(again && again->wiring == description->wiring);
}

static void read_map(TofCursor input)
{
    GError *error = NULL;
    g_autoptr(TofRegisterMap) map = tof_register_map_parse(
        "input", input.left ? (const char *)input.next : "", input.left, &error);

    tof_fuzz_check(map != NULL, &error);
}

void tof_fuzz(TofCursor input)
{
    const char *path = tof_fuzz_make_file(input);

    read_plan(path);
    read_profile(path);
    read_description(path);
    read_map(input);
}
