#include "gc1za-route.h"

#include "gc1za-rules.h"

#define N_WORDS 0x10000

/* The values that a pair of registers may pass through on its way from one value to another. */
typedef struct {
    int from, to;
    int lowest, highest;
} Passage;

typedef struct {
    const TofField *field;
    int value;
} Move;

static int get_word(const TofConfiguration *configuration, const TofField *field)
{
    const guint32 *bytes = &configuration->registers[field->address];

    return (int)(bytes[0] << 8 | bytes[1]);
}

/* It never passes through "auto", nor through a hazard beyond the one that was confirmed. */
static Passage open_passage(const TofField *field, int from, int to)
{
    if (field->is_signed)
        return (Passage){from, to, 0, N_WORDS - 1};
    return (Passage){from, to, (int)field->min,
                     (int)(field->hazard ? MAX(field->safe_up_to, to) : field->max)};
}

static gboolean allows(const Passage *passage, int value)
{
    return value == passage->from || value == passage->to ||
           (value >= passage->lowest && value <= passage->highest);
}

/* The high byte goes first (chapter 4, note 1), and meets the old low byte. */
static gboolean allows_step(const Passage *passage, int from, int to)
{
    return allows(passage, (to & 0xFF00) | (from & 0x00FF)) && allows(passage, to);
}

static void add_step(GArray *steps, const TofField *field, int value)
{
    TofWrite write = {.address = field->address, .count = 2, .values = {value >> 8, value & 0xFF}};

    g_array_append_val(steps, write);
}

/* Goes directly, or else by the detour that is nearest to the goal. */
static gboolean cross(GArray *steps, const TofField *field, const Passage *passage)
{
    for (int i = 0; i < 2 * N_WORDS; i++) {
        int via = passage->to + (i % 2 ? -(i + 1) / 2 : i / 2);

        if (via < 0 || via >= N_WORDS || !allows_step(passage, passage->from, via) ||
            !allows_step(passage, via, passage->to))
            continue;
        if (via != passage->to)
            add_step(steps, field, via);
        add_step(steps, field, passage->to);
        return TRUE;
    }
    return FALSE;
}

/* The two ends of the range as they move. */
typedef struct {
    const TofField *near, *far;
    int near_mm, far_mm;
} Range;

static gboolean move_end(GArray *steps, Range *range, Move move)
{
    gboolean is_near = move.field == range->near;
    int *end = is_near ? &range->near_mm : &range->far_mm;
    Passage passage = open_passage(move.field, *end, move.value);

    if (*end == move.value)
        return TRUE;
    if (is_near)
        passage.highest = MIN(passage.highest, range->far_mm - TOF_GC1ZA_MIN_SPAN_MM);
    else
        passage.lowest = MAX(passage.lowest, range->near_mm + TOF_GC1ZA_MIN_SPAN_MM);
    *end = move.value;
    return range->far_mm - range->near_mm >= TOF_GC1ZA_MIN_SPAN_MM &&
           cross(steps, move.field, &passage);
}

/* Where one end leaves the other no room for a detour, it first steps right out of the way. Returns
 * the shortest legal way, or NULL if the range is not legal to begin with. */
static GArray *route_range(Range start, int near_mm, int far_mm)
{
    const Move near = {start.near, near_mm}, far = {start.far, far_mm};
    const Move ways[][3] = {
        {near, far, far},
        {far, near, near},
        {{start.far, (int)start.far->max}, near, far},
        {{start.near, (int)start.near->min}, far, near},
    };
    GArray *best = NULL;

    for (gsize i = 0; i < G_N_ELEMENTS(ways); i++) {
        g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(TofWrite));
        Range range = start;

        if (move_end(steps, &range, ways[i][0]) && move_end(steps, &range, ways[i][1]) &&
            move_end(steps, &range, ways[i][2]) && (!best || steps->len < best->len)) {
            g_clear_pointer(&best, g_array_unref);
            best = g_steal_pointer(&steps);
        }
    }
    return best;
}

/* Removes the write at that address, if there is one, and adds it to `routed` unless that is NULL.
 */
static gboolean take(GArray *writes, guint address, GArray *routed)
{
    for (guint i = 0; i < writes->len; i++) {
        if (g_array_index(writes, TofWrite, i).address == address) {
            if (routed)
                g_array_append_val(routed, g_array_index(writes, TofWrite, i));
            g_array_remove_index(writes, i);
            return TRUE;
        }
    }
    return FALSE;
}

static void take_range(const TofConfiguration *from, const TofConfiguration *to, GArray *writes,
                       GArray *routed)
{
    const TofField *near = tof_configuration_field(from, "depth_range_near");
    const TofField *far = tof_configuration_field(from, "depth_range_far");
    g_autoptr(GArray) steps =
        route_range((Range){near, far, get_word(from, near), get_word(from, far)},
                    get_word(to, near), get_word(to, far));

    if (!steps)
        return;
    g_array_append_vals(routed, steps->data, steps->len);

    /* An end that was named but stays where it is is left to be written like any other pair. */
    for (guint i = 0; i < steps->len; i++)
        take(writes, g_array_index(steps, TofWrite, i).address, NULL);
}

static void take_pairs(const TofConfiguration *from, const TofConfiguration *to, GArray *writes,
                       GArray *routed)
{
    for (guint i = 0; i < from->map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(from->map, i);

        if (field->n_registers != 2 || !take(writes, field->address, NULL))
            continue;

        Passage passage = open_passage(field, get_word(from, field), get_word(to, field));

        if (!cross(routed, field, &passage))
            add_step(routed, field, passage.to);
    }
}

/* A window shrinks before it moves, and moves before it grows. */
static void take_windows(const TofConfiguration *from, const TofConfiguration *to, GArray *writes,
                         GArray *routed)
{
    for (const TofGc1zaWindowAxis *axis = tof_gc1za_window_axes; axis->start; axis++) {
        guint size = tof_configuration_field(from, axis->size)->address;

        if (to->registers[size] < from->registers[size])
            take(writes, size, routed);
        take(writes, tof_configuration_field(from, axis->start)->address, routed);
        take(writes, size, routed);
    }
}

gboolean tof_gc1za_route(const TofConfiguration *from, const TofConfiguration *to, GArray *writes,
                         GError **error)
{
    g_autoptr(GArray) routed = g_array_new(FALSE, FALSE, sizeof(TofWrite));

    /* The driver's own procedures write these two; a roll-back must leave them alone. */
    take(writes, TOF_GC1ZA_MODULE_STATE, NULL);
    take(writes, TOF_GC1ZA_PARAM_SAVE_SEL, NULL);
    if (writes->len > 0 && !tof_gc1za_check_writable(from, error))
        return FALSE;

    /* Pairs go before ae_select, so that it never brings in an emission that is about to change. */
    take_range(from, to, writes, routed);
    take_pairs(from, to, writes, routed);
    take_windows(from, to, writes, routed);
    g_array_prepend_vals(writes, routed->data, routed->len);
    return TRUE;
}
