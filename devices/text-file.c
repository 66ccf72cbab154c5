#include "text-file.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "errors.h"

#define MAX_SIZE ((gsize)TOF_MAX_TEXT_MIB << 20)
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

/* With no mark, UTF-16 shows by the zero in its first character, which in our files is ASCII. */
static const char *guess_encoding(const char *bytes, gsize size)
{
    if (size >= 2 && (memcmp(bytes, "\xFF\xFE", 2) == 0 || (bytes[0] && !bytes[1])))
        return "UTF-16LE";
    if (size >= 2 && (memcmp(bytes, "\xFE\xFF", 2) == 0 || (!bytes[0] && bytes[1])))
        return "UTF-16BE";
    return g_utf8_validate_len(bytes, size, NULL) ? "UTF-8" : "WINDOWS-1252";
}

static char *tidy(const char *text)
{
    GString *tidied = g_string_new(text + (g_str_has_prefix(text, BYTE_ORDER_MARK) ? 3 : 0));
    gsize kept = 0;

    for (const char *c = tidied->str; *c; c++) {
        if (c[0] != '\r' || c[1] != '\n')
            tidied->str[kept++] = *c == '\r' ? '\n' : *c;
    }
    return g_string_free(g_string_truncate(tidied, kept), FALSE);
}

/* Stops once it is past the limit. Returns 0 or an errno. */
static int read_bytes(const char *path, GString *bytes)
{
    FILE *file = fopen(path, "rbe");
    char piece[BUFSIZ];

    if (!file)
        return errno;
    while (bytes->len <= MAX_SIZE && !feof(file) && !ferror(file))
        g_string_append_len(bytes, piece, (gssize)fread(piece, 1, sizeof piece, file));

    int cause = ferror(file) ? errno : 0;

    fclose(file);
    return cause;
}

char *tof_text_file_read(const char *path, GError **error)
{
    g_autofree char *name = g_filename_display_name(path);
    g_autoptr(GString) file = g_string_new(NULL);
    const int cause = read_bytes(path, file);
    const char *bytes = file->str;
    gsize size = file->len, length = 0;

    if (cause) {
        g_set_error(error, TOF_ERROR, TOF_ERROR_FILE, "cannot read %s: %s", name,
                    g_strerror(cause));
        return NULL;
    }
    if (size > MAX_SIZE) {
        g_set_error(error, TOF_ERROR, TOF_ERROR_FORMAT,
                    "%s is larger than the limit of %d MiB for a text file", name,
                    TOF_MAX_TEXT_MIB);
        return NULL;
    }

    g_autofree char *text =
        g_convert(bytes, (gssize)size, "UTF-8", guess_encoding(bytes, size), NULL, &length, NULL);

    if (!text || strlen(text) != length) {
        g_set_error(error, TOF_ERROR, TOF_ERROR_FORMAT, "%s is not a text file; save it as UTF-8",
                    name);
        return NULL;
    }
    return tidy(text);
}
