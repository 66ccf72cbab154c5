/* Gathers wire frames into raw frames, and delivers them. Only the camera's thread calls these.
 *
 * A wire frame does not say which DCS it is. Only counting tells, so after a loss nothing can be
 * trusted until the chip has fallen silent and been started again. */
#pragma once

#include "camera.h"
#include "epc660-decoder.h"
#include "epc660-schedule.h"

typedef struct {
    TofEpc660Schedule schedule;
    TofEpc660Layout layout;
    TofEpc660Encoding encoding;
    TofLens lens;
    gboolean swaps_rows, rates, steers;

    TofRawFrame *partial;
    guint step;     /* of the next wire frame */
    guint n_filled; /* steps since the planes were empty, up to a whole cycle */

    guint64 *lost_by;  /* the stage that broke the count, or NULL */
    guint n_discarded; /* wire frames since then */

    double advised_us; /* a better integration time for the last frame, or 0 */
} TofEpc660Gatherer;

/* Takes up the camera's present settings, and starts from nothing. */
void tof_epc660_gatherer_reset(TofEpc660Gatherer *gatherer, const TofCamera *camera);
void tof_epc660_gatherer_clear(TofEpc660Gatherer *gatherer);

void tof_epc660_gatherer_add(TofEpc660Gatherer *gatherer, TofCamera *camera,
                             const TofWireFrame *wire);

/* `stage` is a member of `camera->drops`. */
void tof_epc660_gatherer_lose_count(TofEpc660Gatherer *gatherer, guint64 *stage);

/* Once the chip is silent after a loss: counts the frames that it cost, and starts afresh. */
void tof_epc660_gatherer_recover(TofEpc660Gatherer *gatherer, TofCamera *camera);

static inline gboolean tof_epc660_gatherer_is_between_turns(const TofEpc660Gatherer *gatherer)
{
    return gatherer->step % gatherer->schedule.steps_per_turn == 0;
}
