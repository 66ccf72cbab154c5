#include "frame-history.h"

#include <math.h>

#include "filters/temporal.h"

struct TofFrameHistory {
    const TofRegisterMap *map;

    /* Both are NULL while the filter is off. */
    TofTemporalFilter *filter;
    TofRawFrame *last;
};

TofFrameHistory *tof_frame_history_new(const TofRegisterMap *map)
{
    TofFrameHistory *history = g_new0(TofFrameHistory, 1);

    history->map = map;
    return history;
}

static void clear(TofFrameHistory *history)
{
    g_clear_pointer(&history->filter, tof_temporal_filter_free);
    g_clear_pointer(&history->last, tof_raw_frame_unref);
}

void tof_frame_history_free(TofFrameHistory *history)
{
    clear(history);
    g_free(history);
}

/* By value, because a recording's reader makes new snapshots. What the camera only reports, such as
 * its temperature, may differ. */
static gboolean settings_agree(const TofRegisterMap *map, const TofSettings *a,
                               const TofSettings *b)
{
    for (guint i = 0; a != b && i < map->fields->len; i++) {
        const TofField *field = tof_register_map_nth(map, i);

        if (field->access == TOF_ACCESS_READ_WRITE &&
            islessgreater(tof_settings_get(a, field->name, NAN),
                          tof_settings_get(b, field->name, NAN)))
            return FALSE;
    }
    return TRUE;
}

static gboolean continues(const TofFrameHistory *history, const TofRawFrame *raw)
{
    const TofRawFrame *last = history->last;

    return !raw->starts_afresh && settings_agree(history->map, last->settings, raw->settings) &&
           settings_agree(history->map, last->host, raw->host) &&
           last->calibration == raw->calibration;
}

void tof_frame_history_add(TofFrameHistory *history, const TofFilters *filters, TofRawFrame *raw,
                           float *plane)
{
    if (history->last && !(filters->temporal && tof_lens_equal(&history->last->lens, &raw->lens)))
        clear(history);
    if (!filters->temporal)
        return;

    if (!history->last)
        history->filter = tof_temporal_filter_new((gsize)raw->lens.width * raw->lens.height);
    else if (!continues(history, raw))
        tof_temporal_filter_restart(history->filter);
    tof_temporal_filter_run(history->filter, tof_isa_best(), raw->sequence, filters->temporal_step,
                            plane);

    g_clear_pointer(&history->last, tof_raw_frame_unref);
    history->last = tof_raw_frame_ref(raw);
}
