#include "search.h"

#include <math.h>
#include <string.h>

#define MAX_PASSES 4

/* A smaller difference may be chance, and moves no setting. */
#define LEAST_GAIN 0.02
#define LEAST_RELIEF 0.002

/* A gap is left alone if it could hide no more gain than this, or, where that cannot be estimated,
 * if it is this share of its axis. */
#define HIDDEN_GAIN 0.05
#define FINEST_SHARE (1.0 / 64)
#define WIDE_SHARE (1.0 / 3)

/* Trials along one axis in which to find any place within the limits, once the ends have failed. */
#define BLIND_TRIALS 9

/* A place outside the limits with this much less noise is worth giving up some on another axis. */
#define TRADE_GAIN 0.15

#define NONE (-1)

typedef struct {
    int index;
    TofVerdict verdict;
} Probe;

/* The search along one axis, with the others held. */
typedef struct {
    const TofSearch *search;
    guint axis;
    int length;
    GArray *probes; /* Probe, by index */
    int best;       /* among the probes */
} Line;

static gboolean is_within(const Probe *probe)
{
    return probe && probe->verdict.violation == 0;
}

static gboolean is_better(TofVerdict verdict, TofVerdict than)
{
    if (than.violation > 0)
        return verdict.violation == 0 || verdict.violation < than.violation - LEAST_RELIEF;
    return verdict.violation == 0 && verdict.noise < than.noise * (1 - LEAST_GAIN);
}

static const Probe *get_probe(const Line *line, int number)
{
    return number >= 0 && number < (int)line->probes->len
               ? &g_array_index(line->probes, Probe, number)
               : NULL;
}

static int count_gap(const Probe *a, const Probe *b)
{
    return ABS(a->index - b->index);
}

static int halve(const Probe *a, const Probe *b)
{
    return count_gap(a, b) > 1 ? (a->index + b->index) / 2 : NONE;
}

static int halve_coarsely(const Line *line, const Probe *a, const Probe *b)
{
    return count_gap(a, b) > FINEST_SHARE * line->length ? halve(a, b) : NONE;
}

static int choose_end(const Line *line)
{
    if (get_probe(line, (int)line->probes->len - 1)->index < line->length - 1)
        return line->length - 1;
    return get_probe(line, 0)->index > 0 ? 0 : NONE;
}

static int choose_widest_gap(const Line *line)
{
    int widest = 0;

    for (int i = 1; get_probe(line, i + 1); i++) {
        if (count_gap(get_probe(line, i), get_probe(line, i + 1)) >
            count_gap(get_probe(line, widest), get_probe(line, widest + 1)))
            widest = i;
    }
    return line->probes->len > 1 ? halve(get_probe(line, widest), get_probe(line, widest + 1))
                                 : NONE;
}

/* While nothing is within the limits: between too little and too much, something may be. */
static int choose_for_limits(const Line *line, gboolean is_thorough)
{
    int index = choose_end(line);

    for (int i = 0; index == NONE && get_probe(line, i + 1); i++) {
        const Probe *low = get_probe(line, i), *high = get_probe(line, i + 1);

        if (low->verdict.is_excess != high->verdict.is_excess)
            index = halve_coarsely(line, low, high);
    }
    if (index == NONE && is_thorough && line->probes->len < BLIND_TRIALS)
        index = choose_widest_gap(line);
    return index;
}

/* The next trial on one side of the best, whose neighbours are `ahead` and `behind`. */
static int choose_toward(const Line *line, int direction)
{
    const Probe *best = get_probe(line, line->best);
    const Probe *ahead = get_probe(line, line->best + direction);
    const Probe *behind = get_probe(line, line->best - direction);
    const int end = direction > 0 ? line->length - 1 : 0;

    if (!ahead)
        return best->index == end ? NONE : end;

    const double noise = best->verdict.noise, rise_ahead = log(ahead->verdict.noise / noise);
    const double rise_behind = is_within(behind) ? log(behind->verdict.noise / noise) : NAN;

    /* Noise that falls steeply behind the best can go on falling ahead, but no more steeply. */
    if (is_within(behind))
        return rise_behind * count_gap(best, ahead) / count_gap(best, behind) > HIDDEN_GAIN
                   ? halve(best, ahead)
                   : NONE;

    /* From an end there is no such slope, so only a wide gap is looked into. */
    if (is_within(ahead))
        return best->index == line->length - 1 - end &&
                       count_gap(best, ahead) > WIDE_SHARE * line->length
                   ? halve(best, ahead)
                   : NONE;

    /* A lack that already has as much noise hides nothing. */
    return !ahead->verdict.is_excess && isfinite(rise_ahead) && rise_ahead > -LEAST_GAIN
               ? NONE
               : halve_coarsely(line, best, ahead);
}

static int choose_next(const Line *line, gboolean is_thorough)
{
    if (line->search->is_unordered[line->axis])
        return choose_end(line) != NONE ? choose_end(line) : choose_widest_gap(line);
    if (!is_within(get_probe(line, line->best)))
        return choose_for_limits(line, is_thorough);

    int upward = choose_toward(line, 1);

    return upward != NONE ? upward : choose_toward(line, -1);
}

static gboolean judge_at(const TofSearch *search, const guint *position, guint axis, Probe *probe,
                         GError **error)
{
    guint moved[TOF_MAX_AXES];

    memcpy(moved, position, search->n_axes * sizeof *moved);
    moved[axis] = probe->index;
    return search->judge(moved, &probe->verdict, search->user_data, error);
}

/* A trial can change what the judge thinks of earlier ones, so all are asked about again. */
static gboolean add_probe(Line *line, guint *position, int index, GError **error)
{
    Probe added = {index};
    int place = 0;

    if (!judge_at(line->search, position, line->axis, &added, error))
        return FALSE;
    while (get_probe(line, place) && get_probe(line, place)->index < index)
        place++;
    g_array_insert_val(line->probes, place, added);
    for (guint i = 0; i < line->probes->len; i++) {
        Probe *probe = &g_array_index(line->probes, Probe, i);

        if (!judge_at(line->search, position, line->axis, probe, error))
            return FALSE;
        if (probe->index == (int)position[line->axis])
            line->best = (int)i;
    }
    for (int i = 0; get_probe(line, i); i++) {
        if (is_better(get_probe(line, i)->verdict, get_probe(line, line->best)->verdict))
            line->best = i;
    }
    position[line->axis] = get_probe(line, line->best)->index;
    return TRUE;
}

/* What an axis's last search ended with. */
typedef struct {
    gboolean is_settled; /* within the limits */
    int barriers[2];     /* the nearest trials outside them, or NONE */
} Outcome;

static gboolean search_line(const TofSearch *search, guint *position, guint axis,
                            gboolean is_thorough, Outcome *outcome, GError **error)
{
    g_autoptr(GArray) probes = g_array_new(FALSE, FALSE, sizeof(Probe));
    Line line = {search, axis, (int)search->lengths[axis], probes};

    for (int index = (int)position[axis]; index != NONE; index = choose_next(&line, is_thorough)) {
        if (!add_probe(&line, position, index, error))
            return FALSE;
    }
    outcome->is_settled = is_within(get_probe(&line, line.best));
    for (int side = 0; side < 2; side++) {
        const Probe *next = get_probe(&line, line.best + 2 * side - 1);

        outcome->barriers[side] = next && !is_within(next) ? next->index : NONE;
    }
    return TRUE;
}

/* From a place outside the limits, backs away from an axis's barrier in growing strides for as long
 * as that helps, and then halves the last stride. Leaves the best of that in `place`. */
static gboolean retreat(const TofSearch *search, guint *place, TofVerdict *verdict, guint axis,
                        int direction, int *barrier, GError **error)
{
    const int length = (int)search->lengths[axis],
              finest = MAX((int)(FINEST_SHARE / 2 * length), 1);
    Probe outside = {(int)place[axis], *verdict}, next = outside;

    for (int stride = finest; !is_within(&next); stride *= 2) {
        outside = next;
        next.index = CLAMP(outside.index + direction * stride, 0, length - 1);
        if (!judge_at(search, place, axis, &next, error))
            return FALSE;
        if (!is_better(next.verdict, outside.verdict))
            return TRUE;
    }
    while (count_gap(&next, &outside) > finest) {
        Probe middle = {halve(&next, &outside)};

        if (!judge_at(search, place, axis, &middle, error))
            return FALSE;
        *(is_within(&middle) ? &next : &outside) = middle;
    }
    place[axis] = next.index;
    *verdict = next.verdict;
    *barrier = outside.index;
    return TRUE;
}

/* One axis may have used up a limit of which another could make better use. */
static gboolean trade(const TofSearch *search, guint *position, TofVerdict here, guint axis,
                      Probe barrier, Outcome *outcomes, GError **error)
{
    for (guint other = 0; other < search->n_axes; other++) {
        for (int side = 0; side < 2 && other != axis && !search->is_unordered[other]; side++) {
            TofVerdict verdict = barrier.verdict;
            int stop = outcomes[other].barriers[side];
            guint place[TOF_MAX_AXES];

            if (stop == NONE || !outcomes[other].is_settled)
                continue;
            memcpy(place, position, search->n_axes * sizeof *place);
            place[axis] = barrier.index;
            if (!retreat(search, place, &verdict, other, 1 - 2 * side, &stop, error))
                return FALSE;
            if (is_better(verdict, here)) {
                memcpy(position, place, search->n_axes * sizeof *place);
                outcomes[other] = (Outcome){TRUE, {NONE, NONE}};
                outcomes[other].barriers[side] = stop;
                outcomes[axis].is_settled = FALSE;
                return TRUE;
            }
        }
    }
    return TRUE;
}

/* An axis is searched again only if the limit that stopped it has lifted, or can be traded away. */
static gboolean review(const TofSearch *search, guint *position, guint axis, Outcome *outcomes,
                       GError **error)
{
    Outcome *outcome = &outcomes[axis];
    TofVerdict here;

    if (!search->judge(position, &here, search->user_data, error))
        return FALSE;
    outcome->is_settled &= here.violation == 0;
    for (int side = 0; side < 2 && outcome->is_settled; side++) {
        Probe barrier = {outcome->barriers[side]};

        if (barrier.index == NONE)
            continue;
        if (!judge_at(search, position, axis, &barrier, error))
            return FALSE;
        outcome->is_settled = !is_better(barrier.verdict, here);
        if (!is_within(&barrier) && barrier.verdict.noise < here.noise * (1 - TRADE_GAIN) &&
            !trade(search, position, here, axis, barrier, outcomes, error))
            return FALSE;
    }
    return TRUE;
}

/* A far, dark target may need more on several axes before it shows at all. */
static gboolean try_corner(const TofSearch *search, guint *position, GError **error)
{
    guint corner[TOF_MAX_AXES];
    TofVerdict here, there;

    for (guint axis = 0; axis < search->n_axes; axis++)
        corner[axis] = search->lengths[axis] - 1;
    if (!search->judge(position, &here, search->user_data, error))
        return FALSE;
    if (here.violation == 0)
        return TRUE;
    if (!search->judge(corner, &there, search->user_data, error))
        return FALSE;
    if (is_better(there, here))
        memcpy(position, corner, search->n_axes * sizeof *corner);
    return TRUE;
}

gboolean tof_search_run(const TofSearch *search, guint *position, GError **error)
{
    Outcome outcomes[TOF_MAX_AXES] = {0};

    for (guint pass = 0; pass < MAX_PASSES; pass++) {
        if (pass == 1 && !try_corner(search, position, error))
            return FALSE;
        for (guint axis = 0; axis < search->n_axes; axis++) {
            Outcome *outcome = &outcomes[axis];

            if (!review(search, position, axis, outcomes, error) ||
                (!outcome->is_settled &&
                 !search_line(search, position, axis, pass > 0, outcome, error)))
                return FALSE;
        }
    }
    return TRUE;
}
