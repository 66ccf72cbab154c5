#include "frame-history.h"

#include <math.h>
#include <string.h>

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

static gboolean have_same_bytes(const void *a, const void *b, gsize size)
{
    return size == 0 || memcmp(a, b, size) == 0;
}

static gboolean bands_agree(const TofBand *a, const TofBand *b)
{
    return a->modulation_mhz == b->modulation_mhz && a->offset_mm == b->offset_mm &&
           (a->celsius == b->celsius || (isnan(a->celsius) && isnan(b->celsius))) &&
           a->delay_step_mm == b->delay_step_mm && a->width == b->width && a->height == b->height &&
           have_same_bytes(&a->wiggle, &b->wiggle, sizeof a->wiggle) &&
           have_same_bytes(a->pixel_offsets_mm, b->pixel_offsets_mm,
                           sizeof(float) * a->width * a->height);
}

/* By value too: a file that is loaded again is one calibration in the recording. */
static gboolean calibrations_agree(const TofCalibration *a, const TofCalibration *b)
{
    if (a == b || !a || !b)
        return a == b;

    gboolean agree = a->bands->len == b->bands->len && a->is_lost == b->is_lost &&
                     a->drift_mm_per_kelvin == b->drift_mm_per_kelvin &&
                     tof_lens_equal(&a->lens, &b->lens);

    for (guint i = 0; agree && i < a->bands->len; i++)
        agree = bands_agree(a->bands->pdata[i], b->bands->pdata[i]);
    return agree;
}

static gboolean continues(const TofFrameHistory *history, const TofRawFrame *raw)
{
    const TofRawFrame *last = history->last;

    return !raw->starts_afresh && settings_agree(history->map, last->settings, raw->settings) &&
           settings_agree(history->map, last->host, raw->host) &&
           calibrations_agree(last->calibration, raw->calibration);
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
