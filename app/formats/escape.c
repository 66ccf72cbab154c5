#include "escape.h"

#include <string.h>

#define CONTROL_PICTURES 0x2400
#define REPLACEMENT_CHARACTER 0xFFFD

typedef void (*AppendFunc)(GString *escaped, gunichar c);

static void append_each(GString *escaped, const char *text, AppendFunc append)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);

    for (const char *next = valid; *next; next = g_utf8_next_char(next))
        append(escaped, g_utf8_get_char(next));
}

static void append_xml(GString *xml, gunichar c)
{
    if (c < 0x80 && strchr("<>&\"'\t\n\r", (int)c))
        g_string_append_printf(xml, "&#%u;", c);
    else if (c < ' ')
        g_string_append_unichar(xml, CONTROL_PICTURES + c);
    else
        g_string_append_unichar(xml, c == 0xFFFE || c == 0xFFFF ? REPLACEMENT_CHARACTER : c);
}

void tof_append_xml_text(GString *xml, const char *text)
{
    append_each(xml, text, append_xml);
}

static void append_csv(GString *csv, gunichar c)
{
    g_string_append_unichar(c == '"' ? g_string_append_c(csv, '"') : csv, c);
}

void tof_append_csv_text(GString *csv, const char *text)
{
    const char first = text[strspn(text, " ")];

    g_string_append(csv, first && strchr("=+-@\t\r\n", first) ? "\"'" : "\"");
    append_each(csv, text, append_csv);
    g_string_append_c(csv, '"');
}

static void append_yaml(GString *yaml, gunichar c)
{
    if (c == '"' || c == '\\')
        g_string_append_printf(yaml, "\\%c", (char)c);
    else if (c == ' ' || (g_unichar_isgraph(c) && !g_unichar_isspace(c)))
        g_string_append_unichar(yaml, c);
    else
        g_string_append_printf(yaml, "\\U%08X", c);
}

void tof_append_yaml_text(GString *yaml, const char *text)
{
    append_each(g_string_append_c(yaml, '"'), text, append_yaml);
    g_string_append_c(yaml, '"');
}

static void append_printable(GString *printable, gunichar c)
{
    g_string_append_unichar(printable, g_unichar_iscntrl(c) ? ' ' : c);
}

char *tof_make_printable(const char *text)
{
    GString *printable = g_string_new(NULL);

    append_each(printable, text, append_printable);
    return g_string_free(printable, FALSE);
}
