/* Turns the name of a source into the source. */
#include "source.h"

#include <string.h>

#include "errors.h"
#include "suggest.h"
#include "virtual/virtual-bridge.h"

#define VIRTUAL_PREFIX "virtual:"

static gboolean has_prefix(const char *name, const char *prefix)
{
    return g_ascii_strncasecmp(name, prefix, strlen(prefix)) == 0;
}

static gboolean has_suffix(const char *name, const char *suffix)
{
    return strlen(name) >= strlen(suffix) &&
           has_prefix(name + strlen(name) - strlen(suffix), suffix);
}

static gboolean needs_real_bridge(const char *name)
{
    return has_prefix(name, "usb:") || has_prefix(name, "evalkit:") ||
           has_prefix(name, "tofcam:") || has_suffix(name, ".yaml");
}

gboolean tof_source_name_is_file(const char *name)
{
    return !has_prefix(name, VIRTUAL_PREFIX) && !needs_real_bridge(name) &&
           (has_suffix(name, ".mcap") || g_file_test(name, G_FILE_TEST_EXISTS));
}

static TofSource *open_virtual(const char *description, const TofSourceOptions *options,
                               GError **error)
{
    g_auto(GStrv) parts = g_strsplit(*description ? description : ",", ",", -1);
    const TofDriver *driver = tof_driver_find(g_strstrip(parts[0]), error);
    TofVirtualOptions virtual_options;

    if (!driver)
        return NULL;
    if (!tof_virtual_options_parse(&virtual_options, (const char *const *)parts + 1, error)) {
        g_prefix_error(error, VIRTUAL_PREFIX "%s: ", driver->model);
        return NULL;
    }

    TofBridge *bridge = tof_virtual_bridge_new(driver->model, &virtual_options, error);
    g_autofree char *title = g_strconcat("Virtual ", tof_driver_get_map(driver)->title, NULL);

    return bridge ? tof_camera_source_open(driver, bridge, title, options, error) : NULL;
}

static void refuse_name(const char *name, GError **error)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_autofree char *head = g_strndup(name, strcspn(name, ","));

    for (const char *const *model = tof_virtual_models(); *model; model++) {
        g_autofree char *known = g_strconcat(VIRTUAL_PREFIX, *model, NULL);

        g_strv_builder_add(builder, known);
    }

    g_auto(GStrv) names = g_strv_builder_end(builder);

    if (needs_real_bridge(name))
        g_set_error(
            error, TOF_ERROR, TOF_ERROR_USAGE,
            "cannot open %s: this version has no real bridges, only virtual cameras and recordings",
            name);
    else
        tof_fail_unknown(error, "source", head, (const char *const *)names,
                         "give an .mcap file, or a camera that \"tofscope-cli list\" shows");
}

TofSource *tof_source_open(const char *name, const TofSourceOptions *options, GError **error)
{
    g_autoptr(TofSource) source = NULL;

    if (has_prefix(name, VIRTUAL_PREFIX))
        source = open_virtual(name + strlen(VIRTUAL_PREFIX), options, error);
    else if (tof_source_name_is_file(name))
        source = tof_replay_source_open(name, options->unpaced, error);
    else
        refuse_name(name, error);
    if (!source)
        return NULL;
    source->name = g_filename_display_name(name);

    g_autoptr(TofChanges) changes =
        tof_changes_parse_all(tof_driver_get_map(source->driver), options->assignments, error);

    if (!changes ||
        (changes->len > 0 && !source->ops->apply(source, changes, options->unsafe, error)))
        return NULL;
    return g_steal_pointer(&source);
}

void tof_source_free(TofSource *source)
{
    g_free(source->name);
    g_free(source->title);
    g_free(source->warning);
    source->ops->free(source);
}

void tof_source_deliver(TofRawFrame *frame, gpointer source)
{
    const TofSource *self = source;

    if (self->sink)
        self->sink(frame, self->sink_data);
}
