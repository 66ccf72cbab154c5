#include "profile-file.h"

#include "escape.h"
#include "shipped.h"
#include "suggest.h"

#define NEWEST_VERSION 1

const TofDriver *tof_read_model(TofYamlReader *reader, const TofDriver *driver)
{
    yaml_node_t *node = tof_yaml_find(reader, tof_yaml_root(reader), "model");
    const char *model = tof_yaml_text(reader, node, NULL);
    g_autoptr(GError) error = NULL;
    const TofDriver *named = model ? tof_driver_find(model, &error) : driver;

    if (error)
        tof_yaml_fail(reader, node, "%s", error->message);
    else if (driver && !g_str_equal(named->model, driver->model))
        tof_yaml_fail(reader, node, "this is for the model %s, but the source is of the model %s",
                      named->model, driver->model);
    return named;
}

static gboolean check_setting(const TofChange *change, gboolean takes_actions, GError **error)
{
    const TofField *field = change->field;

    if (!field)
        return TRUE;
    if (field->access != TOF_ACCESS_READ_WRITE)
        return tof_fail(error, TOF_ERROR_REFUSED, "%s can be read, but not set", field->name);
    if (field->type == TOF_FIELD_ACTION && !takes_actions)
        return tof_fail(error, TOF_ERROR_REFUSED, "%s is an action, and has no place in a profile",
                        field->name);
    return tof_field_check_value(field, change->value, error);
}

void tof_read_settings(TofYamlReader *reader, yaml_node_t *mapping, const TofRegisterMap *map,
                       gboolean takes_actions, TofChanges *changes)
{
    yaml_node_t *key, *value;

    for (guint i = 0; (value = tof_yaml_pair(reader, mapping, i, &key)); i++) {
        g_autofree char *assignment = g_strconcat(tof_yaml_text(reader, key, ""), "=",
                                                  tof_yaml_text(reader, value, ""), NULL);
        g_autoptr(TofChanges) one = tof_changes_new();
        g_autoptr(GError) error = NULL;

        if (tof_changes_parse(one, map, assignment, &error) &&
            check_setting(tof_changes_nth(one, 0), takes_actions, &error))
            tof_changes_put(changes, *tof_changes_nth(one, 0));
        else
            tof_yaml_fail(reader, key, "%s", error->message);
    }
}

static void fail_for_model(const char *name, const char *prefix, GError **error)
{
    g_auto(GStrv) shipped = tof_shipped_list(TOF_SHIPPED_PROFILE);
    g_autoptr(GPtrArray) own = g_ptr_array_new();

    for (char **other = shipped; *other; other++) {
        if (g_str_has_prefix(*other, prefix))
            g_ptr_array_add(own, *other);
    }
    g_ptr_array_add(own, NULL);
    tof_fail_unknown(error, "profile", name, (const char *const *)own->pdata, NULL);
}

static TofYamlReader *open_profile(const char *name, const TofDriver *driver, GError **error)
{
    if (!driver || tof_name_is_path(name))
        return tof_shipped_open_either(TOF_SHIPPED_PROFILE, name, error);

    g_autofree char *prefix = g_strconcat(driver->model, "-", NULL);
    g_autofree char *full_name = g_strconcat(prefix, name, NULL);
    TofYamlReader *reader = tof_shipped_open(TOF_SHIPPED_PROFILE, full_name);

    if (!reader)
        reader = tof_shipped_open(TOF_SHIPPED_PROFILE, name);
    if (!reader)
        fail_for_model(name, prefix, error);
    return reader;
}

TofProfile *tof_profile_load(const char *name, const TofDriver *driver, GError **error)
{
    g_autoptr(TofYamlReader) reader = open_profile(name, driver, error);

    return reader ? tof_profile_read(reader, driver, error) : NULL;
}

TofProfile *tof_profile_read(TofYamlReader *reader, const TofDriver *driver, GError **error)
{
    static const char *const keys[] = {"version", "model", "description", "settings", NULL};
    yaml_node_t *root = tof_yaml_root(reader);

    tof_yaml_version(reader, NEWEST_VERSION);
    tof_yaml_check_keys(reader, root, keys);
    if (!driver)
        tof_yaml_require(reader, root, "model");

    g_autoptr(TofProfile) profile = tof_profile_new(tof_read_model(reader, driver));

    profile->description =
        g_strdup(tof_yaml_text(reader, tof_yaml_find(reader, root, "description"), NULL));
    if (profile->driver)
        tof_read_settings(reader, tof_yaml_require(reader, root, "settings"),
                          tof_driver_get_map(profile->driver), FALSE, profile->settings);
    return tof_finish_reading(reader, error) ? g_steal_pointer(&profile) : NULL;
}

/* As people would write it, unless that loses digits which count. */
static char *format_value(const TofChange *change)
{
    char *text = tof_change_format_value(change);
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    double read_back;

    if (!change->field || (tof_field_parse(change->field, text, &read_back, NULL) &&
                           tof_values_match(change->field, change->value, read_back)))
        return text;
    g_free(text);
    return g_strdup(g_ascii_dtostr(digits, sizeof digits, change->value));
}

gboolean tof_profile_write(const TofProfile *profile, TofOutput *output, GError **error)
{
    g_autoptr(GString) yaml = g_string_new(NULL);
    const char *group = NULL;

    g_string_printf(yaml, "# A Tofscope profile\nversion: %d\nmodel: %s\n", NEWEST_VERSION,
                    profile->driver->model);
    if (profile->description) {
        tof_append_yaml_text(g_string_append(yaml, "description: "), profile->description);
        g_string_append_c(yaml, '\n');
    }
    g_string_append(yaml, profile->settings->len > 0 ? "settings:\n" : "settings: {}\n");
    for (guint i = 0; i < profile->settings->len; i++) {
        const TofChange *change = tof_changes_nth(profile->settings, i);
        g_autofree char *name = tof_change_get_name(change), *value = format_value(change);

        if (change->field && g_strcmp0(group, change->field->group) != 0) {
            g_string_append_printf(yaml, "%s  # %s\n", group ? "\n" : "", change->field->group);
            group = change->field->group;
        }
        g_string_append_printf(yaml, "  %s: %s\n", name, value);
    }
    return tof_output_write(output, yaml->str, yaml->len, error);
}
