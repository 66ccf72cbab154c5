#include "script.h"

#include <string.h>

#include "errors.h"

#define MAX_LINES 20000

/* With the spaces that come along when a line is copied from a datasheet. */
#define SEPARATORS "[\\s\\x{00A0}\\x{202F}]+"

gboolean tof_script_blame(const TofScript *script, const TofScriptLine *line, GError **error)
{
    g_prefix_error(error, "%s:%u: ", script->name, line->number);
    return FALSE;
}

static gboolean parse_bytes(char **words, TofScriptLine *line, GError **error)
{
    for (; *words && **words; words++) {
        const char *digits = *words + (g_ascii_strncasecmp(*words, "0x", 2) == 0 ? 2 : 0);
        guint64 byte;

        if (!g_ascii_string_to_unsigned(digits, 16, 0, 0xFF, &byte, NULL))
            return tof_fail(error, TOF_ERROR_USAGE, "\"%s\" is not a hex byte, 00 to FF", *words);
        if (line->n_write == TOF_SCRIPT_MAX_BYTES)
            return tof_fail(error, TOF_ERROR_USAGE, "a line holds at most %d bytes",
                            TOF_SCRIPT_MAX_BYTES);
        line->write[line->n_write++] = (guint8)byte;
    }
    return line->n_write > 0 || tof_fail(error, TOF_ERROR_USAGE, "the register is missing");
}

static gboolean parse_words(char **words, TofScriptLine *line, GError **error)
{
    gboolean is_i2c = g_ascii_strcasecmp(words[0], "i2c") == 0 && words[1];
    gboolean reads = is_i2c && g_ascii_strcasecmp(words[1], "r") == 0;

    if (!reads && !(is_i2c && g_ascii_strcasecmp(words[1], "w") == 0))
        return tof_fail(error, TOF_ERROR_USAGE,
                        "a line starts with \"i2c w\" or \"i2c r\", and a comment with #");
    if (!parse_bytes(words + 2, line, error))
        return FALSE;
    if (reads)
        line->n_read = line->n_write > 1 ? line->write[--line->n_write] : 1;
    return !reads || line->n_read > 0 ||
           tof_fail(error, TOF_ERROR_USAGE, "a read needs a count above 0");
}

TofScript *tof_script_parse(const char *name, const char *text, GError **error)
{
    g_autoptr(GRegex) separators = g_regex_new(SEPARATORS, 0, 0, NULL);
    g_autoptr(TofScript) script = g_new0(TofScript, 1);

    script->name = g_strdup(name);
    script->lines = g_array_new(FALSE, FALSE, sizeof(TofScriptLine));
    for (guint number = 1; *text; number++) {
        g_autofree char *code = g_strndup(text, strcspn(text, "#\n"));
        g_auto(GStrv) pieces = g_regex_split(separators, code, 0);
        char **words = pieces + (pieces[0] && !*pieces[0]);
        TofScriptLine line = {number};

        text += strcspn(text, "\n");
        text += *text == '\n';
        if (!*words || !**words)
            continue;

        gboolean has_room =
            script->lines->len < MAX_LINES ||
            tof_fail(error, TOF_ERROR_USAGE, "a script holds at most %d commands", MAX_LINES);

        if (!has_room || !parse_words(words, &line, error)) {
            tof_script_blame(script, &line, error);
            return NULL;
        }
        g_array_append_val(script->lines, line);
    }
    if (script->lines->len == 0) {
        g_set_error(error, TOF_ERROR, TOF_ERROR_USAGE, "%s holds no \"i2c w\" or \"i2c r\" line",
                    name);
        return NULL;
    }
    return g_steal_pointer(&script);
}

void tof_script_free(TofScript *script)
{
    g_free(script->name);
    g_array_unref(script->lines);
    g_free(script);
}
