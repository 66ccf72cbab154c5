#include "angle-table-file.h"

#include <math.h>
#include <string.h>

#include "calibration/angle-table.h"
#include "epc660/epc660.h"
#include "errors.h"
#include "quantity.h"

#define PIXEL_MM 0.02

#define MIN_ROWS 6
#define MAX_RADIUS_MM 10
#define MAX_DEGREES 135
#define MAX_MISS_PX 1

/* A table that stops at this share of the way to the corners leaves out next to nothing. */
#define FULL_REACH 0.99

enum {
    ANGLE,
    RADIUS,
    N_COLUMNS,
    NO_COLUMN = N_COLUMNS
};

static const char *const column_names[] = {"angle", "radius"};

typedef struct {
    double number;
    guint line;
} Value;

typedef struct {
    const char *name;
    GArray *columns[N_COLUMNS]; /* Value */
    guint places[N_COLUMNS];    /* of their cells in a row */
    guint n_cells;              /* in the heading or the first row; 0 before either */
    guint list;                 /* the column that single numbers now go to */
} Table;

static void clear_table(Table *table)
{
    for (guint i = 0; i < N_COLUMNS; i++)
        g_array_unref(table->columns[i]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Table, clear_table)

#define refuse(table, line, error, format, ...)                                                    \
    tof_fail((error), TOF_ERROR_FORMAT, "%s:%u: " format, (table)->name, (line), __VA_ARGS__)

gboolean tof_is_angle_table(const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    int balance = 0;

    for (char **line = lines; *line; line++) {
        const char *start = *line + strspn(*line, " \t\",;|");

        if (*start == '<' || strstr(start, ": ["))
            return FALSE;
        if (*start && *start != '#')
            balance += g_ascii_isdigit(*start) ? 1 : -1;
    }
    return balance > 0;
}

/* A comma parts cells only where nothing else does; otherwise it is a decimal mark. */
static const char *choose_separators(const Table *table, const char *line)
{
    if (strpbrk(line, ";|\t"))
        return ";|\t";
    return table->list == NO_COLUMN && strchr(line, ',') ? "," : " ";
}

/* Leaves out empty cells, and the quotes around any. */
static GStrv split_cells(const char *line, const char *separators)
{
    g_autoptr(GStrvBuilder) cells = g_strv_builder_new();
    g_autoptr(GString) cell = g_string_new(NULL);
    gboolean quoted = FALSE;

    for (const char *c = line;; c++) {
        if (*c == '"') {
            quoted = !quoted;
        } else if (*c && (quoted || !strchr(separators, *c))) {
            g_string_append_c(cell, *c == ',' ? '.' : *c);
        } else {
            if (*g_strstrip(cell->str))
                g_strv_builder_add(cells, cell->str);
            g_string_truncate(cell, 0);
        }
        if (!*c)
            return g_strv_builder_end(cells);
    }
}

static guint find_column(const char *heading)
{
    if (g_ascii_strncasecmp(heading, "angle", 5) == 0)
        return ANGLE;
    if (g_ascii_strncasecmp(heading, "radi", 4) == 0 || g_ascii_strncasecmp(heading, "rp", 2) == 0)
        return RADIUS;
    return NO_COLUMN;
}

/* One name starts a list, and both place the columns. Returns FALSE for any other line. */
static gboolean take_heading(Table *table, const GStrv cells)
{
    guint places[N_COLUMNS + 1] = {0};
    gboolean named[N_COLUMNS + 1] = {FALSE};

    for (guint i = 0; cells[i]; i++) {
        named[find_column(cells[i])] = TRUE;
        places[find_column(cells[i])] = i;
    }
    if (named[ANGLE] && named[RADIUS]) {
        memcpy(table->places, places, sizeof table->places);
        table->n_cells = g_strv_length(cells);
        table->list = NO_COLUMN;
        return TRUE;
    }
    for (guint column = 0; column < N_COLUMNS; column++) {
        if (!cells[1] && g_ascii_strcasecmp(cells[0], column_names[column]) == 0) {
            table->list = column;
            return TRUE;
        }
    }
    return FALSE;
}

static gboolean take_value(Table *table, guint column, const char *cell, guint line, GError **error)
{
    GArray *values = table->columns[column];
    Value value = {.line = line};

    if (!tof_quantity_parse(cell, "", &value.number, NULL) || value.number < 0)
        return refuse(table, line, error, "the %s \"%s\" is not a number from 0",
                      column_names[column], cell);
    if (values->len > 0 && value.number <= g_array_index(values, Value, values->len - 1).number)
        return refuse(table, line, error, "the %s %s is not above the one before it",
                      column_names[column], cell);
    g_array_append_val(values, value);
    return TRUE;
}

static gboolean take_line(Table *table, const char *text, guint line, GError **error)
{
    g_auto(GStrv) cells = split_cells(text, choose_separators(table, text));
    const guint n_cells = g_strv_length(cells);
    const gboolean has_begun = table->columns[ANGLE]->len + table->columns[RADIUS]->len > 0;
    double number;

    /* Whatever comes before the first number is a title. */
    if (n_cells == 0 || *cells[0] == '#' || take_heading(table, cells) ||
        (!has_begun && !tof_quantity_parse(cells[0], "", &number, NULL)))
        return TRUE;
    if (table->list != NO_COLUMN)
        return n_cells == 1 ? take_value(table, table->list, cells[0], line, error)
                            : refuse(table, line, error, "expected one %s on this line",
                                     column_names[table->list]);
    if (table->n_cells == 0)
        table->n_cells = N_COLUMNS;
    if (n_cells != table->n_cells)
        return refuse(table, line, error, "expected %u values on this line, not %u; %s",
                      table->n_cells, n_cells,
                      n_cells < table->n_cells ? "fill it in, or delete it"
                                               : "with decimal commas, part them with semicolons");
    return take_value(table, ANGLE, cells[table->places[ANGLE]], line, error) &&
           take_value(table, RADIUS, cells[table->places[RADIUS]], line, error);
}

static gboolean check_table(const Table *table, GError **error)
{
    const GArray *angles = table->columns[ANGLE], *radii = table->columns[RADIUS];

    if (angles->len != radii->len)
        return refuse(table, 1, error, "there are %u angles, but %u radii", angles->len,
                      radii->len);
    if (angles->len < MIN_ROWS)
        return refuse(table, 1, error, "an angle table needs at least %d rows", MIN_ROWS);

    const Value angle = g_array_index(angles, Value, angles->len - 1);
    const Value radius = g_array_index(radii, Value, radii->len - 1);

    if (radius.number > MAX_RADIUS_MM || angle.number > MAX_DEGREES || angle.number <= G_PI)
        return refuse(table, radius.line, error,
                      "%g degrees at %g mm cannot be a lens for this sensor; the first column is "
                      "the angle in degrees, and the second the radius in mm",
                      angle.number, radius.number);
    return TRUE;
}

static gboolean fit_table(const Table *table, TofLensFile *file, GPtrArray *warnings,
                          GError **error)
{
    const guint n_rows = table->columns[ANGLE]->len;
    g_autofree TofAngleRow *rows = g_new0(TofAngleRow, n_rows);

    for (guint i = 0; i < n_rows; i++) {
        rows[i].degrees = g_array_index(table->columns[ANGLE], Value, i).number;
        rows[i].radius_px = g_array_index(table->columns[RADIUS], Value, i).number / PIXEL_MM;
    }
    file->format = "ESPROS angle table";
    file->size_line = 1;
    file->lens = (TofLens){TOF_EPC660_WIDTH, TOF_EPC660_HEIGHT};
    file->table_miss_px = tof_angle_table_fit(rows, n_rows, &file->lens);
    file->table_radius_px = rows[n_rows - 1].radius_px;
    if (file->table_miss_px > MAX_MISS_PX)
        return refuse(table, 1, error,
                      "no smooth lens comes within %d pixel of every row; look for a mistyped one",
                      MAX_MISS_PX);

    const double corner_px = hypot(file->lens.cx, file->lens.cy);

    if (file->table_radius_px < FULL_REACH * corner_px)
        g_ptr_array_add(
            warnings, g_strdup_printf("%s ends %.0f pixels from the centre, and the corners are at "
                                      "%.0f; rays beyond the table are a guess",
                                      table->name, file->table_radius_px, corner_px));
    return TRUE;
}

gboolean tof_angle_table_parse(TofLensFile *file, const char *text, GPtrArray *warnings,
                               GError **error)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    g_auto(Table) table = {.name = file->name, .places = {0, 1}, .list = NO_COLUMN};

    for (guint i = 0; i < N_COLUMNS; i++)
        table.columns[i] = g_array_new(FALSE, FALSE, sizeof(Value));
    for (guint i = 0; lines[i]; i++) {
        if (!take_line(&table, g_strstrip(lines[i]), i + 1, error))
            return FALSE;
    }
    return check_table(&table, error) && fit_table(&table, file, warnings, error);
}
