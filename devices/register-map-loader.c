/* The YAML form of a register map, which docs/register-maps.md describes. */
#include <math.h>
#include <string.h>

#include "register-map.h"
#include "register-resources.h"
#include "yaml-reader.h"

#define FORMAT_VERSION 1
#define HOST_PREFIX "host."

typedef struct {
    TofYamlReader *yaml;
    TofRegisterMap *map;
    yaml_node_t **tunables; /* by field; read last, because they may name any other */
    gboolean is_included;
} Loader;

static yaml_node_t *find(const Loader *loader, yaml_node_t *mapping, const char *key)
{
    return tof_yaml_find(loader->yaml, mapping, key);
}

static char *dup_text(const Loader *loader, yaml_node_t *mapping, const char *key,
                      const char *fallback)
{
    return g_strdup(tof_yaml_text(loader->yaml, find(loader, mapping, key), fallback));
}

static char *dup_required_text(const Loader *loader, yaml_node_t *mapping, const char *key)
{
    tof_yaml_require(loader->yaml, mapping, key);
    return dup_text(loader, mapping, key, "");
}

static double number(const Loader *loader, yaml_node_t *mapping, const char *key,
                     const TofField *field, double fallback)
{
    return tof_yaml_number(loader->yaml, find(loader, mapping, key), field->unit, fallback);
}

static gboolean flag(const Loader *loader, yaml_node_t *mapping, const char *key, gboolean fallback)
{
    return tof_yaml_boolean(loader->yaml, find(loader, mapping, key), fallback);
}

/* "host.min_amplitude" gives "Min amplitude". */
static char *make_label(const char *name)
{
    char *label = g_strdup(g_str_has_prefix(name, HOST_PREFIX) ? name + strlen(HOST_PREFIX) : name);

    label[0] = g_ascii_toupper(label[0]);
    return g_strdelimit(label, "_", ' ');
}

/* "5:4" or "7". */
static void load_bits(const Loader *loader, yaml_node_t *node, TofField *field)
{
    guint width = field->n_registers * loader->map->register_bits;
    const char *text = tof_yaml_text(loader->yaml, node, NULL);
    guint64 high = width - 1, low = 0;

    if (text) {
        g_auto(GStrv) ends = g_strsplit(text, ":", 2);

        if (!ends[0] || !g_ascii_string_to_unsigned(ends[0], 10, 0, width - 1, &high, NULL) ||
            !g_ascii_string_to_unsigned(ends[1] ? ends[1] : ends[0], 10, 0, high, &low, NULL))
            tof_yaml_fail(loader->yaml, node, "bits must be HIGH:LOW or one number, below %u",
                          width);
    }
    field->low_bit = (guint)low;
    field->n_bits = (guint)(high - low + 1);
}

static void load_place(const Loader *loader, yaml_node_t *node, TofField *field)
{
    const TofRegisterMap *map = loader->map;

    field->n_registers = tof_yaml_count(loader->yaml, find(loader, node, "registers"), 1,
                                        32 / map->register_bits, 1);
    field->address = tof_yaml_count(loader->yaml, find(loader, node, "address"), 0,
                                    map->n_addresses - field->n_registers, 0);
    field->is_signed = flag(loader, node, "signed", FALSE);
    field->scale = tof_yaml_number(loader->yaml, find(loader, node, "scale"), "", 1);
    load_bits(loader, find(loader, node, "bits"), field);

    if (field->scale <= 0)
        tof_yaml_fail(loader->yaml, node, "%s: scale must be above 0", field->name);
    for (guint address = field->address; address < field->address + field->n_registers; address++) {
        if (tof_register_map_listed_mask(map, address) &
            tof_register_map_field_mask(map, field, address))
            tof_yaml_fail(loader->yaml, node, "%s overlaps another field at 0x%02X", field->name,
                          address);
    }
}

static void load_named_values(const Loader *loader, yaml_node_t *list, TofField *field)
{
    static const char *const keys[] = {"name", "value", "hazard", NULL};
    yaml_node_t *item;

    for (guint i = 0; (item = tof_yaml_item(loader->yaml, list, i)); i++) {
        tof_yaml_check_keys(loader->yaml, item, keys);
        tof_yaml_require(loader->yaml, item, "value");

        TofNamedValue named = {
            .name = dup_required_text(loader, item, "name"),
            .value = number(loader, item, "value", field, 0),
            .hazard = dup_text(loader, item, "hazard", NULL),
        };

        g_array_append_val(field->named_values, named);
    }
}

static void load_range(const Loader *loader, yaml_node_t *node, TofField *field)
{
    gboolean in_registers = field->kind == TOF_FIELD_REGISTER;
    double counts = in_registers ? ldexp(1, (int)field->n_bits) : 2;
    double lowest = field->is_signed ? -counts / 2 * field->scale : 0;
    double highest = lowest + (counts - 1) * field->scale;

    if (!in_registers && field->type == TOF_FIELD_NUMBER &&
        field->access == TOF_ACCESS_READ_WRITE) {
        tof_yaml_require(loader->yaml, node, "min");
        tof_yaml_require(loader->yaml, node, "max");
    }
    field->min = number(loader, node, "min", field, lowest);
    field->max = number(loader, node, "max", field, highest);
    field->step = number(loader, node, "step", field,
                         in_registers || field->type == TOF_FIELD_SWITCH ? field->scale : 0);

    if (field->type == TOF_FIELD_ACTION)
        field->min = field->max = 1;

    gboolean fits = !in_registers || (field->min >= lowest && field->max <= highest);

    for (guint i = 0; in_registers && i < field->named_values->len; i++) {
        double value = g_array_index(field->named_values, TofNamedValue, i).value;

        fits = fits && value >= lowest && value <= highest;
    }
    if (!fits)
        tof_yaml_fail(loader->yaml, node, "%s: its values do not fit its %u bits", field->name,
                      field->n_bits);
    if (field->min > field->max || field->step < 0)
        tof_yaml_fail(loader->yaml, node, "%s: its range is empty", field->name);
}

static void load_default(const Loader *loader, yaml_node_t *node, TofField *field)
{
    gboolean required = field->kind == TOF_FIELD_HOST;
    yaml_node_t *given =
        (required ? tof_yaml_require : tof_yaml_find)(loader->yaml, node, "default");
    const char *text = tof_yaml_text(loader->yaml, given, NULL);
    g_autoptr(GError) error = NULL;

    field->default_value = NAN;
    if (text && !(tof_field_parse(field, text, &field->default_value, &error) &&
                  tof_field_check_value(field, field->default_value, &error)))
        tof_yaml_fail(loader->yaml, given, "%s", error->message);
}

static void load_hints(const Loader *loader, yaml_node_t *node, TofField *field)
{
    TofYamlReader *yaml = loader->yaml;
    yaml_node_t *slider = find(loader, node, "slider"), *item;

    field->slider_min =
        tof_yaml_number(yaml, tof_yaml_item(yaml, slider, 0), field->unit, field->min);
    field->slider_max =
        tof_yaml_number(yaml, tof_yaml_item(yaml, slider, 1), field->unit, field->max);
    field->logarithmic = flag(loader, node, "logarithmic", FALSE);
    if (field->logarithmic && field->slider_min <= 0)
        tof_yaml_fail(yaml, node, "%s: a logarithmic slider must start above 0", field->name);

    for (guint i = 0; (item = tof_yaml_item(yaml, find(loader, node, "presets"), i)); i++) {
        double preset = tof_yaml_number(yaml, item, field->unit, 0);

        g_array_append_val(field->presets, preset);
    }
}

/* Returns NaN after a mistake. */
static double load_safe_value(const Loader *loader, yaml_node_t *node, const TofField *field)
{
    const char *text = tof_yaml_text(loader->yaml, node, "");
    g_autoptr(GError) error = NULL;
    double value;

    if (!tof_field_parse(field, text, &value, &error) ||
        !tof_field_check_value(field, value, &error))
        tof_yaml_fail(loader->yaml, node, "%s", error->message);
    else if (tof_field_find_hazard(field, value))
        tof_yaml_fail(loader->yaml, node, "%s: %s is a hazard, so no search may set it",
                      field->name, text);
    else
        return value;
    return NAN;
}

static void load_tunable_range(const Loader *loader, yaml_node_t *node, TofField *field)
{
    TofYamlReader *yaml = loader->yaml;
    TofTunable *tunable = field->tunable;

    tunable->min = load_safe_value(loader, tof_yaml_require(yaml, node, "min"), field);
    tunable->max = load_safe_value(loader, tof_yaml_require(yaml, node, "max"), field);
    if (field->type != TOF_FIELD_NUMBER)
        tof_yaml_fail(yaml, node, "%s is no number, so list its tunable values", field->name);
    for (guint i = 0; i < field->named_values->len; i++) {
        const TofNamedValue *named = &g_array_index(field->named_values, TofNamedValue, i);

        if (named->value >= tunable->min && named->value <= tunable->max)
            tof_yaml_fail(yaml, node, "%s: its tunable range must leave out %s", field->name,
                          named->name);
    }
}

static void load_tunable_needs(const Loader *loader, yaml_node_t *needs, TofField *field)
{
    yaml_node_t *key, *value;

    for (guint i = 0; (value = tof_yaml_pair(loader->yaml, needs, i, &key)); i++) {
        g_autoptr(GError) error = NULL;
        const TofField *other =
            tof_register_map_find(loader->map, tof_yaml_text(loader->yaml, key, ""), &error);

        if (!other) {
            tof_yaml_fail(loader->yaml, key, "%s", error->message);
            return;
        }

        g_autofree char *text = tof_field_format(other, load_safe_value(loader, value, other));

        g_ptr_array_add(field->tunable->needs, g_strconcat(other->name, "=", text, NULL));
    }
}

static void load_tunable(const Loader *loader, yaml_node_t *node, TofField *field)
{
    static const char *const range_keys[] = {"min", "max", "needs", NULL};
    static const char *const list_keys[] = {"values", "needs", NULL};
    yaml_node_t *values = find(loader, node, "values"), *item;
    TofTunable *tunable = field->tunable = g_new(TofTunable, 1);

    *tunable = (TofTunable){INFINITY, -INFINITY, g_array_new(FALSE, FALSE, sizeof(double)),
                            g_ptr_array_new_with_free_func(g_free)};
    tof_yaml_check_keys(loader->yaml, node, values ? list_keys : range_keys);
    if (!values)
        load_tunable_range(loader, node, field);
    for (guint i = 0; (item = tof_yaml_item(loader->yaml, values, i)); i++) {
        double value = load_safe_value(loader, item, field);

        g_array_append_val(tunable->values, value);
        tunable->min = fmin(tunable->min, value);
        tunable->max = fmax(tunable->max, value);
    }
    load_tunable_needs(loader, find(loader, node, "needs"), field);
    if (field->access != TOF_ACCESS_READ_WRITE || tunable->min >= tunable->max)
        tof_yaml_fail(loader->yaml, node, "%s has no values for a search to try", field->name);
}

static TofFieldType infer_type(const Loader *loader, yaml_node_t *node, const TofField *field)
{
    if (flag(loader, node, "action", FALSE))
        return TOF_FIELD_ACTION;
    if (field->named_values->len > 0)
        return find(loader, node, "max") ? TOF_FIELD_NUMBER : TOF_FIELD_CHOICE;
    return flag(loader, node, "switch", field->n_bits == 1) ? TOF_FIELD_SWITCH : TOF_FIELD_NUMBER;
}

static void load_field(const Loader *loader, yaml_node_t *node, const char *group)
{
    static const char *const keys[] = {
        "name",      "label",       "help",    "unit",    "access",  "live",   "address",
        "registers", "bits",        "signed",  "scale",   "switch",  "action", "command",
        "values",    "min",         "max",     "step",    "default", "hazard", "safe_up_to",
        "slider",    "logarithmic", "presets", "tunable", NULL,
    };
    g_autoptr(TofField) field = tof_field_new();

    tof_yaml_check_keys(loader->yaml, node, keys);
    field->index = loader->map->fields->len;
    field->name = dup_required_text(loader, node, "name");
    field->label =
        find(loader, node, "label") ? dup_text(loader, node, "label", "") : make_label(field->name);
    field->group = g_strdup(group);
    field->help = dup_required_text(loader, node, "help");
    field->unit = dup_text(loader, node, "unit", "");
    field->kind = find(loader, node, "address")                ? TOF_FIELD_REGISTER
                  : g_str_has_prefix(field->name, HOST_PREFIX) ? TOF_FIELD_HOST
                                                               : TOF_FIELD_DERIVED;
    field->access = tof_yaml_choice(loader->yaml, find(loader, node, "access"), tof_access_names,
                                    TOF_ACCESS_READ_WRITE);
    field->live = flag(loader, node, "live", field->kind == TOF_FIELD_HOST);
    field->command = flag(loader, node, "command", FALSE);
    field->hazard = dup_text(loader, node, "hazard", NULL);
    field->safe_up_to = number(loader, node, "safe_up_to", field, -INFINITY);
    field->shared = loader->is_included;
    field->scale = 1;

    if (field->kind == TOF_FIELD_REGISTER)
        load_place(loader, node, field);
    load_named_values(loader, find(loader, node, "values"), field);
    field->type = infer_type(loader, node, field);
    load_range(loader, node, field);
    load_default(loader, node, field);
    load_hints(loader, node, field);

    if (!g_regex_match_simple("^(host\\.)?[a-z][a-z0-9_]*$", field->name, 0, 0))
        tof_yaml_fail(loader->yaml, node, "\"%s\": a name is lower case with underscores",
                      field->name);
    else if (tof_register_map_find(loader->map, field->name, NULL))
        tof_yaml_fail(loader->yaml, node, "%s is defined twice", field->name);
    else if (field->index == TOF_MAX_FIELDS)
        tof_yaml_fail(loader->yaml, node, "a map holds at most %d fields", TOF_MAX_FIELDS);
    else {
        loader->tunables[field->index] = loader->is_included ? NULL : find(loader, node, "tunable");
        g_ptr_array_add(loader->map->fields, g_steal_pointer(&field));
    }
}

static void load_group(const Loader *loader, yaml_node_t *node)
{
    static const char *const keys[] = {"name", "fields", NULL};

    tof_yaml_check_keys(loader->yaml, node, keys);

    g_autofree char *name = dup_required_text(loader, node, "name");
    yaml_node_t *fields = tof_yaml_require(loader->yaml, node, "fields"), *item;

    for (guint i = 0; (item = tof_yaml_item(loader->yaml, fields, i)); i++) {
        const char *field = tof_yaml_text(loader->yaml, find(loader, item, "name"), "");

        if (!loader->is_included || !tof_register_map_find(loader->map, field, NULL))
            load_field(loader, item, name);
    }
}

/* A built-in file of one group, less the fields that the map has already defined in its own way. */
static void include_group(const Loader *loader, yaml_node_t *node)
{
    static const char *const keys[] = {"include", NULL};
    static const char *const names[] = {"host-filters", NULL};

    tof_yaml_check_keys(loader->yaml, node, keys);

    int index = tof_yaml_choice(loader->yaml, find(loader, node, "include"), names, 0);
    g_autofree char *path = g_strdup_printf("/io/github/tofscope/registers/%s.yaml", names[index]);
    g_autoptr(GBytes) text = g_resource_lookup_data(tof_registers_get_resource(), path, 0, NULL);
    g_autoptr(TofYamlReader) yaml =
        tof_yaml_reader_new(path, g_bytes_get_data(text, NULL), g_bytes_get_size(text));
    g_autoptr(GError) error = NULL;

    load_group(&(Loader){yaml, loader->map, loader->tunables, TRUE}, tof_yaml_root(yaml));
    if (!tof_yaml_finish(yaml, &error))
        tof_yaml_fail(loader->yaml, node, "%s", error->message);
}

TofRegisterMap *tof_register_map_parse(const char *name, const char *text, gsize size,
                                       GError **error)
{
    static const char *const keys[] = {"version",       "model",     "title",
                                       "register_bits", "addresses", "procedure_registers",
                                       "groups",        NULL};
    static const char *const widths[] = {"8", "32", NULL};
    g_autoptr(TofYamlReader) yaml = tof_yaml_reader_new(name, text, size);
    g_autoptr(TofRegisterMap) map = g_new0(TofRegisterMap, 1);
    yaml_node_t *tunables[TOF_MAX_FIELDS] = {NULL};
    const Loader loader = {yaml, map, tunables};
    yaml_node_t *root = tof_yaml_root(yaml), *version = find(&loader, root, "version");

    if (tof_yaml_count(yaml, version, 1, G_MAXUINT, 1) > FORMAT_VERSION)
        tof_yaml_fail(yaml, version, "this map needs a newer Tofscope");
    tof_yaml_check_keys(yaml, root, keys);

    map->fields = g_ptr_array_new_with_free_func((GDestroyNotify)tof_field_free);
    map->model = dup_required_text(&loader, root, "model");
    map->title = dup_required_text(&loader, root, "title");
    map->register_bits =
        tof_yaml_choice(yaml, find(&loader, root, "register_bits"), widths, 0) ? 32 : 8;
    map->n_addresses =
        tof_yaml_count(yaml, find(&loader, root, "addresses"), 4, TOF_MAX_ADDRESSES, 256);

    yaml_node_t *groups = tof_yaml_require(yaml, root, "groups"), *item;

    for (guint i = 0; (item = tof_yaml_item(yaml, groups, i)); i++)
        (find(&loader, item, "include") ? include_group : load_group)(&loader, item);
    for (guint i = 0; i < map->fields->len; i++) {
        if (tunables[i])
            load_tunable(&loader, tunables[i], map->fields->pdata[i]);
    }
    for (guint i = 0; (item = tof_yaml_item(yaml, find(&loader, root, "procedure_registers"), i));
         i++)
        map->in_procedures[tof_yaml_count(yaml, item, 0, map->n_addresses - 1, 0)] = TRUE;

    return tof_yaml_finish(yaml, error) ? g_steal_pointer(&map) : NULL;
}
