#include "lens-entries.h"

#include <string.h>

#include "errors.h"
#include "suggest.h"
#include "yaml-reader.h"

#define NO_KEY TOF_N_LENS_KEYS

/* OpenCV leaves the names to each program. These are the usual ones, after the one of ROS. */
static const char *const spellings[TOF_N_LENS_KEYS][8] = {
    [TOF_LENS_KEY_MATRIX] = {"camera_matrix", "intrinsic_matrix", "intrinsics", "mtx", "k"},
    [TOF_LENS_KEY_DISTORTION] = {"distortion_coefficients", "distortion_coeffs", "dist_coeffs",
                                 "dist_coeff", "distortion", "dist", "d"},
    [TOF_LENS_KEY_MODEL] = {"distortion_model"},
    [TOF_LENS_KEY_FISHEYE] = {"fisheye_model"},
    [TOF_LENS_KEY_WIDTH] = {"image_width", "width"},
    [TOF_LENS_KEY_HEIGHT] = {"image_height", "height"},
    [TOF_LENS_KEY_SIZE] = {"image_size", "resolution"},
};

const char *tof_lens_key_name(TofLensKey key)
{
    return spellings[key][0];
}

void tof_lens_entries_clear(TofLensEntries *entries)
{
    for (guint key = 0; key < TOF_N_LENS_KEYS; key++) {
        for (guint i = 0; i < TOF_MAX_LENS_WORDS; i++)
            g_free(entries->entries[key].words[i]);
        g_free(entries->near_misses[key].key);
    }
}

/* So that cameraMatrix and Camera_Matrix are both camera_matrix. */
static gboolean is_spelling(const char *word, const char *spelling)
{
    for (;; word++, spelling++) {
        word += strspn(word, "_");
        spelling += strspn(spelling, "_");
        if (!*word || g_ascii_tolower(*word) != *spelling)
            return !*word && !*spelling;
    }
}

static TofLensKey identify(TofLensEntries *entries, const char *word, guint line)
{
    for (TofLensKey key = 0; key < TOF_N_LENS_KEYS; key++) {
        for (const char *const *spelling = spellings[key]; *spelling; spelling++) {
            if (is_spelling(word, *spelling))
                return key;
        }
    }
    for (TofLensKey key = 0; key < TOF_N_LENS_KEYS; key++) {
        if (!entries->near_misses[key].key &&
            tof_suggest(word, (const char *const[]){tof_lens_key_name(key), NULL})) {
            entries->near_misses[key].key = g_strdup(word);
            entries->near_misses[key].line = line;
        }
    }
    return NO_KEY;
}

static void add_word(TofLensEntry *entry, const char *word, gsize length)
{
    if (entry->n_words < TOF_MAX_LENS_WORDS)
        entry->words[entry->n_words] = g_strndup(word, length);
    entry->n_words++;
}

/* A matrix is a list, a list of rows, or a mapping that has one as its "data". */
static void collect_yaml(TofYamlReader *reader, yaml_node_t *node, TofLensEntry *entry)
{
    yaml_node_t *item;

    if (!node)
        return;
    if (node->type == YAML_MAPPING_NODE) {
        collect_yaml(reader, tof_yaml_require(reader, node, "data"), entry);
    } else if (node->type == YAML_SEQUENCE_NODE) {
        for (guint i = 0; (item = tof_yaml_item(reader, node, i)); i++)
            collect_yaml(reader, item, entry);
    } else {
        const char *text = tof_yaml_text(reader, node, "");

        add_word(entry, text, strlen(text));
    }
}

gboolean tof_lens_entries_parse_yaml(TofLensEntries *entries, const char *name, const char *text,
                                     GError **error)
{
    g_autofree char *mended = g_strdup(text);
    char *start = mended + strspn(mended, " \t\n");

    while (*start == '#') {
        start += strcspn(start, "\n");
        start += strspn(start, " \t\n");
    }

    /* OpenCV's "%YAML:1.0" is not YAML. As a comment it keeps the line numbers. */
    if (g_ascii_strncasecmp(start, "%YAML", 5) == 0)
        *start = '#';

    g_autoptr(TofYamlReader) reader = tof_yaml_reader_new(name, mended, strlen(mended));
    yaml_node_t *root = tof_yaml_root(reader), *key_node, *value;

    for (guint i = 0; (value = tof_yaml_pair(reader, root, i, &key_node)); i++) {
        const guint line = key_node->start_mark.line + 1;
        const TofLensKey key = identify(entries, tof_yaml_text(reader, key_node, ""), line);

        if (key == NO_KEY)
            continue;
        if (entries->entries[key].line)
            tof_yaml_fail(reader, key_node, "%s is given twice", tof_lens_key_name(key));
        entries->entries[key].line = line;
        collect_yaml(reader, value, &entries->entries[key]);
    }
    return tof_yaml_finish(reader, error);
}

typedef struct {
    TofLensEntries *entries;
    guint depth;
    TofLensKey key; /* of the root's child that is open */
} XmlState;

static guint get_line(GMarkupParseContext *context)
{
    int line, column;

    /* The parser has counted a line feed that follows the tag. */
    g_markup_parse_context_get_position(context, &line, &column);
    return (guint)MAX(line - (column == 1), 1);
}

static void start_element(GMarkupParseContext *context, const char *element, const char **names,
                          const char **values, gpointer user_data, GError **error)
{
    XmlState *state = user_data;

    if (++state->depth != 2)
        return;
    state->key = identify(state->entries, element, get_line(context));
    if (state->key == NO_KEY)
        return;
    if (state->entries->entries[state->key].line)
        g_set_error(error, TOF_ERROR, TOF_ERROR_FORMAT, "%s is given twice",
                    tof_lens_key_name(state->key));
    state->entries->entries[state->key].line = get_line(context);
}

static void end_element(GMarkupParseContext *context, const char *element, gpointer state,
                        GError **error)
{
    ((XmlState *)state)->depth--;
}

static void take_text(GMarkupParseContext *context, const char *text, gsize length,
                      gpointer user_data, GError **error)
{
    static const char *const gaps = " \t\n\"";
    const XmlState *state = user_data;
    const char *element = g_markup_parse_context_get_element(context);

    if (state->depth < 2 || state->key == NO_KEY ||
        (state->depth > 2 && g_ascii_strcasecmp(element, "data") != 0))
        return;

    g_autofree char *words = g_strndup(text, length);

    for (const char *word = words + strspn(words, gaps); *word; word += strspn(word, gaps)) {
        add_word(&state->entries->entries[state->key], word, strcspn(word, gaps));
        word += strcspn(word, gaps);
    }
}

gboolean tof_lens_entries_parse_xml(TofLensEntries *entries, const char *name, const char *text,
                                    GError **error)
{
    static const GMarkupParser parser = {start_element, end_element, take_text};
    XmlState state = {entries, 0, NO_KEY};
    g_autoptr(GMarkupParseContext) context =
        g_markup_parse_context_new(&parser, G_MARKUP_TREAT_CDATA_AS_TEXT, &state, NULL);
    g_autoptr(GError) cause = NULL;

    if (g_markup_parse_context_parse(context, text, -1, &cause) &&
        g_markup_parse_context_end_parse(context, &cause))
        return TRUE;
    return tof_fail(error, TOF_ERROR_FORMAT, "%s:%u: %s", name, get_line(context), cause->message);
}
