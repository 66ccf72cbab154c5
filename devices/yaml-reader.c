#include "yaml-reader.h"

#include <math.h>
#include <string.h>

#include "errors.h"
#include "quantity.h"
#include "suggest.h"
#include "text-file.h"
#include "yaml-limits.h"

struct TofYamlReader {
    char *name;
    yaml_document_t document;
    GError *error;
};

static void fail_at_line(TofYamlReader *reader, gsize line_from_zero, const char *message)
{
    if (!reader->error)
        g_set_error(&reader->error, TOF_ERROR, TOF_ERROR_FORMAT, "%s:%zu: %s", reader->name,
                    line_from_zero + 1, message);
}

/* The parser's own words name neither of the two causes that an editor does not show. */
static void fail_to_parse(TofYamlReader *reader, const yaml_parser_t *parser, const char *text,
                          gsize size)
{
    g_autofree char *copy = g_strndup(text, size);
    const char *line = copy, *hint = "";

    for (gsize i = 0; i < parser->problem_mark.line && strchr(line, '\n'); i++)
        line = strchr(line, '\n') + 1;
    if (line[strspn(line, " ")] == '\t')
        hint = "; indent with spaces, not tabs";
    else if (strstr(copy, "\u00a0"))
        hint = "; the file has no-break spaces, which YAML does not take for spaces";

    g_autofree char *message =
        g_strconcat(parser->problem ? parser->problem : "not YAML", hint, NULL);

    fail_at_line(reader, parser->problem_mark.line, message);
}

TofYamlReader *tof_yaml_reader_new(const char *name, const char *text, gsize size)
{
    TofYamlReader *reader = g_new0(TofYamlReader, 1);
    yaml_parser_t parser;

    reader->name = g_strdup(name);
    if (!tof_yaml_check_limits(name, text, size, &reader->error))
        return reader;

    yaml_parser_initialize(&parser);
    yaml_parser_set_input_string(&parser, (const guchar *)text, size);
    if (!yaml_parser_load(&parser, &reader->document))
        fail_to_parse(reader, &parser, text, size);
    else if (!yaml_document_get_root_node(&reader->document))
        fail_at_line(reader, 0, "the file is empty");
    yaml_parser_delete(&parser);
    return reader;
}

TofYamlReader *tof_yaml_reader_open(const char *path, GError **error)
{
    g_autofree char *text = tof_text_file_read(path, error);
    g_autofree char *name = g_filename_display_name(path);

    return text ? tof_yaml_reader_new(name, text, strlen(text)) : NULL;
}

void tof_yaml_reader_free(TofYamlReader *reader)
{
    yaml_document_delete(&reader->document);
    g_clear_error(&reader->error);
    g_free(reader->name);
    g_free(reader);
}

gboolean tof_yaml_finish(TofYamlReader *reader, GError **error)
{
    if (!reader->error)
        return TRUE;
    g_propagate_error(error, g_error_copy(reader->error));
    return FALSE;
}

void tof_yaml_fail(TofYamlReader *reader, const yaml_node_t *at, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    fail_at_line(reader, at ? at->start_mark.line : 0, message);
}

static gboolean expect(TofYamlReader *reader, const yaml_node_t *node, yaml_node_type_t type)
{
    if (!node || reader->error)
        return FALSE;
    if (node->type != type) {
        tof_yaml_fail(reader, node, "expected %s here",
                      type == YAML_MAPPING_NODE    ? "\"key: value\" pairs"
                      : type == YAML_SEQUENCE_NODE ? "a list"
                                                   : "a single value");
    }
    return node->type == type;
}

static yaml_node_t *node_at(TofYamlReader *reader, int index)
{
    return yaml_document_get_node(&reader->document, index);
}

yaml_node_t *tof_yaml_root(TofYamlReader *reader)
{
    return reader->error ? NULL : yaml_document_get_root_node(&reader->document);
}

static int choose(TofYamlReader *reader, yaml_node_t *node, const char *kind,
                  const char *const *words)
{
    g_autoptr(GError) error = NULL;
    int index = tof_choose(kind, tof_yaml_text(reader, node, ""), words, &error);

    if (error)
        tof_yaml_fail(reader, node, "%s", error->message);
    return index;
}

void tof_yaml_check_keys(TofYamlReader *reader, yaml_node_t *mapping, const char *const *keys)
{
    if (!expect(reader, mapping, YAML_MAPPING_NODE))
        return;

    g_autofree gboolean *seen = g_new0(gboolean, g_strv_length((char **)keys));

    for (yaml_node_pair_t *pair = mapping->data.mapping.pairs.start;
         pair < mapping->data.mapping.pairs.top; pair++) {
        yaml_node_t *key = node_at(reader, pair->key);
        const char *name = tof_yaml_text(reader, key, "");

        if (mapping->data.mapping.style == YAML_FLOW_MAPPING_STYLE && g_ascii_isdigit(*name))
            tof_yaml_fail(reader, key,
                          "unknown key \"%s\"; a comma ends a value between braces, so write a "
                          "decimal point, and a list as [1, 2]",
                          name);

        int index = choose(reader, key, "key", keys);

        if (index < 0)
            return;
        if (seen[index])
            tof_yaml_fail(reader, key, "\"%s\" is given twice", keys[index]);
        seen[index] = TRUE;
    }
}

yaml_node_t *tof_yaml_find(TofYamlReader *reader, yaml_node_t *mapping, const char *key)
{
    if (!expect(reader, mapping, YAML_MAPPING_NODE))
        return NULL;

    for (yaml_node_pair_t *pair = mapping->data.mapping.pairs.start;
         pair < mapping->data.mapping.pairs.top; pair++) {
        if (g_ascii_strcasecmp(tof_yaml_text(reader, node_at(reader, pair->key), ""), key) == 0)
            return node_at(reader, pair->value);
    }
    return NULL;
}

yaml_node_t *tof_yaml_require(TofYamlReader *reader, yaml_node_t *mapping, const char *key)
{
    yaml_node_t *node = tof_yaml_find(reader, mapping, key);

    if (!node)
        tof_yaml_fail(reader, mapping, "\"%s\" is missing", key);
    return node;
}

guint tof_yaml_version(TofYamlReader *reader, guint newest)
{
    yaml_node_t *node = tof_yaml_find(reader, tof_yaml_root(reader), "version");
    guint version = tof_yaml_count(reader, node, 1, G_MAXINT, 1);

    if (version > newest)
        tof_yaml_fail(reader, node,
                      "this is version %u of the format, and this Tofscope reads up to %u; "
                      "update Tofscope",
                      version, newest);
    return version;
}

yaml_node_t *tof_yaml_pair(TofYamlReader *reader, yaml_node_t *mapping, guint index,
                           yaml_node_t **key)
{
    if (!expect(reader, mapping, YAML_MAPPING_NODE))
        return NULL;

    const yaml_node_pair_t *pairs = mapping->data.mapping.pairs.start;

    if (index >= mapping->data.mapping.pairs.top - pairs)
        return NULL;
    *key = node_at(reader, pairs[index].key);

    const char *name = tof_yaml_text(reader, *key, "");

    for (guint i = 0; i < index; i++) {
        if (g_ascii_strcasecmp(tof_yaml_text(reader, node_at(reader, pairs[i].key), ""), name) == 0)
            tof_yaml_fail(reader, *key, "\"%s\" is given twice", name);
    }
    return reader->error ? NULL : node_at(reader, pairs[index].value);
}

yaml_node_t *tof_yaml_item(TofYamlReader *reader, yaml_node_t *list, guint index)
{
    if (!expect(reader, list, YAML_SEQUENCE_NODE))
        return NULL;

    const yaml_node_item_t *items = list->data.sequence.items.start;

    return index < list->data.sequence.items.top - items ? node_at(reader, items[index]) : NULL;
}

const char *tof_yaml_text(TofYamlReader *reader, yaml_node_t *node, const char *fallback)
{
    return expect(reader, node, YAML_SCALAR_NODE) ? (char *)node->data.scalar.value : fallback;
}

double tof_yaml_number(TofYamlReader *reader, yaml_node_t *node, const char *unit, double fallback)
{
    const char *text = tof_yaml_text(reader, node, NULL);
    g_autoptr(GError) error = NULL;
    double value = fallback;

    if (text && !tof_quantity_parse(text, unit, &value, &error))
        tof_yaml_fail(reader, node, "%s", error->message);
    return value;
}

guint tof_yaml_count(TofYamlReader *reader, yaml_node_t *node, guint min, guint max, guint fallback)
{
    if (!node)
        return fallback;

    double value = tof_yaml_number(reader, node, "", fallback);

    if (value >= min && value <= max && value == floor(value))
        return (guint)value;
    tof_yaml_fail(reader, node, "expected a whole number from %u to %u", min, max);
    return fallback;
}

int tof_yaml_choice(TofYamlReader *reader, yaml_node_t *node, const char *const *words,
                    int fallback)
{
    int index = node ? choose(reader, node, "value", words) : -1;

    return index < 0 ? fallback : index;
}

gboolean tof_yaml_boolean(TofYamlReader *reader, yaml_node_t *node, gboolean fallback)
{
    static const char *const words[] = {"false", "true", "off", "on", "no", "yes", NULL};

    return tof_yaml_choice(reader, node, words, fallback) % 2;
}
