#include "yaml-limits.h"

#include <yaml.h>

#include "errors.h"

typedef struct {
    guint n_values, depth, n_documents;
    GHashTable *anchors; /* the number of values under each; 0 while it is still open */

    struct {
        const char *anchor; /* a key of `anchors`, or NULL */
        guint n_values_before;
    } open[TOF_MAX_YAML_DEPTH];
} Tally;

/* Returns the table's own copy of the name. */
static const char *add_anchor(Tally *tally, const yaml_char_t *anchor, guint n_values)
{
    gpointer key = NULL;

    if (anchor) {
        g_hash_table_insert(tally->anchors, g_strdup((const char *)anchor),
                            GUINT_TO_POINTER(n_values));
        g_hash_table_lookup_extended(tally->anchors, anchor, &key, NULL);
    }
    return key;
}

static const char *open_collection(Tally *tally, const yaml_char_t *anchor)
{
    if (tally->depth == TOF_MAX_YAML_DEPTH)
        return "lists and mappings may nest at most " G_STRINGIFY(TOF_MAX_YAML_DEPTH) " deep";
    tally->open[tally->depth].anchor = add_anchor(tally, anchor, 0);
    tally->open[tally->depth++].n_values_before = tally->n_values++;
    return NULL;
}

static void close_collection(Tally *tally)
{
    guint level = --tally->depth;

    add_anchor(tally, (const yaml_char_t *)tally->open[level].anchor,
               tally->n_values - tally->open[level].n_values_before);
}

static const char *follow_alias(Tally *tally, const yaml_char_t *anchor)
{
    gpointer n_values = NULL;

    if (g_hash_table_lookup_extended(tally->anchors, anchor, NULL, &n_values) && !n_values)
        return "an alias cannot stand for something that holds it";
    tally->n_values += GPOINTER_TO_UINT(n_values);
    return NULL;
}

/* Returns what is wrong, or NULL. */
static const char *count(Tally *tally, const yaml_event_t *event)
{
    switch (event->type) {
    case YAML_DOCUMENT_START_EVENT:
        tally->n_documents++;
        return NULL;
    case YAML_SCALAR_EVENT:
        /* A closing "---" starts a document of one empty value, which hides nothing. */
        if (tally->n_documents > 1 && event->data.scalar.length > 0)
            return "a second document follows \"---\"; a file holds one";
        add_anchor(tally, event->data.scalar.anchor, 1);
        tally->n_values++;
        return NULL;
    case YAML_SEQUENCE_START_EVENT:
        return open_collection(tally, event->data.sequence_start.anchor);
    case YAML_MAPPING_START_EVENT:
        return open_collection(tally, event->data.mapping_start.anchor);
    case YAML_SEQUENCE_END_EVENT:
    case YAML_MAPPING_END_EVENT:
        close_collection(tally);
        return NULL;
    case YAML_ALIAS_EVENT:
        return follow_alias(tally, event->data.alias.anchor);
    default:
        return NULL;
    }
}

static const char *check_totals(const Tally *tally)
{
    if (tally->n_values > TOF_MAX_YAML_VALUES)
        return "a file may hold at most " G_STRINGIFY(
            TOF_MAX_YAML_VALUES) " values, aliases included";
    if (g_hash_table_size(tally->anchors) > TOF_MAX_YAML_ANCHORS)
        return "a file may hold at most " G_STRINGIFY(TOF_MAX_YAML_ANCHORS) " anchors";
    return NULL;
}

gboolean tof_yaml_check_limits(const char *name, const char *text, gsize size, GError **error)
{
    g_autoptr(GHashTable) anchors = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Tally tally = {.anchors = anchors};
    const char *problem = NULL;
    yaml_parser_t parser;
    yaml_event_t event;
    gsize line = 0;

    yaml_parser_initialize(&parser);
    yaml_parser_set_input_string(&parser, (const guchar *)text, size);
    while (!problem && yaml_parser_parse(&parser, &event) && event.type != YAML_NO_EVENT) {
        line = event.start_mark.line + 1;
        problem = count(&tally, &event);
        problem = problem ? problem : check_totals(&tally);
        yaml_event_delete(&event);
    }
    yaml_parser_delete(&parser);
    return !problem || tof_fail(error, TOF_ERROR_FORMAT, "%s:%zu: %s", name, line, problem);
}
