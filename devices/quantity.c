#include "quantity.h"

#include <math.h>
#include <string.h>

#include "errors.h"

typedef struct {
    const char *name;
    const char *example; /* the same for all units of one dimension */
    double size;         /* in the dimension's smallest unit, so that conversions are exact */
} Unit;

static const char TIME[] = "a time, such as 100us or 1.5ms";
static const char LENGTH[] = "a length, such as 1500mm or 1.5m";
static const char FREQUENCY[] = "a frequency, such as 12MHz";

static const Unit units[] = {
    {"ns", TIME, 1},     {"us", TIME, 1e3},    {"\u00b5s", TIME, 1e3},  {"\u03bcs", TIME, 1e3},
    {"ms", TIME, 1e6},   {"s", TIME, 1e9},     {"mm", LENGTH, 1},       {"cm", LENGTH, 10},
    {"m", LENGTH, 1000}, {"Hz", FREQUENCY, 1}, {"kHz", FREQUENCY, 1e3}, {"MHz", FREQUENCY, 1e6},
};

static const Unit *find_unit(const char *name)
{
    for (gsize i = 0; i < G_N_ELEMENTS(units); i++) {
        if (g_ascii_strcasecmp(name, units[i].name) == 0)
            return &units[i];
    }
    return NULL;
}

gboolean tof_quantity_parse(const char *text, const char *unit, double *value, GError **error)
{
    g_autofree char *trimmed = g_strstrip(g_utf8_make_valid(text, -1));
    char *suffix;
    double number = g_ascii_strtod(trimmed, &suffix);
    const Unit *wanted = find_unit(unit);

    if (suffix != trimmed) {
        suffix += strspn(suffix, " ");

        const Unit *given = find_unit(suffix);

        if (given && wanted && given->example == wanted->example)
            number = number * given->size / wanted->size;
        else if (*suffix && g_ascii_strcasecmp(suffix, unit) != 0)
            number = NAN;

        if (isfinite(number)) {
            *value = number;
            return TRUE;
        }
    }
    return tof_fail(error, TOF_ERROR_USAGE, "\"%s\" is not %s%s", trimmed,
                    wanted ? wanted->example : "a number",
                    *suffix == ',' ? " (the decimal mark is a point)" : "");
}

char *tof_quantity_format(double value, const char *unit)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    gboolean whole = value == floor(value) && fabs(value) < 1e15;

    /* Adding zero turns -0 into 0. */
    g_ascii_formatd(digits, sizeof digits, whole ? "%.0f" : "%.6g", value + 0.0);
    return *unit ? g_strconcat(digits, " ", unit, NULL) : g_strdup(digits);
}
