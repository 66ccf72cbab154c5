#include "source-name.h"

#include <string.h>

#include "suggest.h"
#include "virtual/virtual-bridge.h"

typedef struct {
    const char *prefix, *suffix;
    gboolean (*connect)(const char *after_prefix, TofConnection *connection, GError **error);
} Scheme;

static gboolean connect_virtual(const char *description, TofConnection *connection, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(*description ? description : ",", ",", -1);
    const TofDriver *driver = tof_driver_find(g_strstrip(parts[0]), error);
    TofVirtualOptions options;

    if (!driver)
        return FALSE;
    if (!tof_virtual_options_parse(&options, (const char *const *)parts + 1, error)) {
        g_prefix_error(error, TOF_VIRTUAL_PREFIX "%s: ", driver->model);
        return FALSE;
    }

    TofBridge *bridge = tof_virtual_bridge_new(driver->model, &options, error);

    if (!bridge)
        return FALSE;
    *connection = (TofConnection){driver, bridge,
                                  g_strconcat("Virtual ", tof_driver_get_map(driver)->title, NULL)};
    return TRUE;
}

static const Scheme schemes[] = {
    {TOF_VIRTUAL_PREFIX, "", connect_virtual}, {"usb:", "", tof_connect_usb},
    {"evalkit:", "", tof_connect_evalkit},     {"tofcam:", "", tof_connect_tofcam},
    {"", ".yaml", tof_connect_description},    {"", ".yml", tof_connect_description},
};

static gboolean has_prefix(const char *name, const char *prefix)
{
    return g_ascii_strncasecmp(name, prefix, strlen(prefix)) == 0;
}

static gboolean has_suffix(const char *name, const char *suffix)
{
    return strlen(name) >= strlen(suffix) &&
           has_prefix(name + strlen(name) - strlen(suffix), suffix);
}

static const Scheme *find_scheme(const char *name)
{
    for (gsize i = 0; i < G_N_ELEMENTS(schemes); i++) {
        if (has_prefix(name, schemes[i].prefix) && has_suffix(name, schemes[i].suffix))
            return &schemes[i];
    }
    return NULL;
}

gboolean tof_source_name_is_file(const char *name)
{
    return !find_scheme(name) &&
           (has_suffix(name, ".mcap") || g_file_test(name, G_FILE_TEST_EXISTS));
}

static void refuse_name(const char *name, GError **error)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_autofree char *head = g_strndup(name, strcspn(name, ","));

    for (const char *const *model = tof_virtual_models(); *model; model++) {
        g_autofree char *known = g_strconcat(TOF_VIRTUAL_PREFIX, *model, NULL);

        g_strv_builder_add(builder, known);
    }

    g_auto(GStrv) names = g_strv_builder_end(builder);

    tof_fail_unknown(error, "source", head, (const char *const *)names,
                     "give an .mcap file, or a camera that \"tofscope-cli list\" shows");
}

gboolean tof_source_name_connect(const char *name, TofConnection *connection, GError **error)
{
    const Scheme *scheme = find_scheme(name);

    if (scheme)
        return scheme->connect(name + strlen(scheme->prefix), connection, error);
    refuse_name(name, error);
    return FALSE;
}
