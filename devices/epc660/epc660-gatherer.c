#include "epc660-gatherer.h"

#include <string.h>

#include "epc660-chip.h"
#include "epc660-geometry.h"
#include "epc660-quality.h"

#define DEFAULT_SATURATION_BIT 12
#define SPLIT_FLAG_HIGH 0x8000
#define SPLIT_FLAG_LOW 0x0001

/* A bridge that takes bytes from eight lines has no room for the XSYNC_SAT pin. */
static guint16 find_saturation_mask(const TofCamera *camera, TofEpc660Packing packing)
{
    const TofConfiguration *configuration = &camera->configuration;
    double bit = tof_epc660_switch(camera, "saturation_bit", DEFAULT_SATURATION_BIT);

    if (packing == TOF_EPC660_12_BIT)
        return IS_ON("saturation_pin") && bit >= DEFAULT_SATURATION_BIT && bit < 16 ? 1 << (int)bit
                                                                                    : 0;
    if (packing == TOF_EPC660_8_BIT || !IS_ON("saturation_in_split_data"))
        return 0;
    return tof_epc660_switch(camera, "split_flag_in_lsb", 0) != 0 ? SPLIT_FLAG_LOW
                                                                  : SPLIT_FLAG_HIGH;
}

void tof_epc660_gatherer_clear(TofEpc660Gatherer *gatherer)
{
    g_clear_pointer(&gatherer->partial, tof_raw_frame_unref);
    gatherer->step = gatherer->n_filled = gatherer->n_discarded = 0;
    gatherer->lost_by = NULL;
    gatherer->advised_us = 0;
}

void tof_epc660_gatherer_reset(TofEpc660Gatherer *gatherer, const TofCamera *camera)
{
    const TofConfiguration *configuration = &camera->configuration;
    const TofEpc660Mode *mode = tof_epc660_get_mode(configuration);
    const TofEpc660Packing packing = (guint)GET("tcmi_format");

    tof_epc660_gatherer_clear(gatherer);
    tof_epc660_make_schedule(&gatherer->schedule, configuration);
    gatherer->layout = tof_epc660_get_layout(configuration);
    gatherer->lens = tof_epc660_get_lens(configuration);
    gatherer->encoding = (TofEpc660Encoding){
        .packing = packing,
        .is_signed = IS_ON("signed_data"),
        .saturation_mask = find_saturation_mask(camera, packing),
        .top_is_saturated = IS_ON("saturation_forces_maximum"),
    };
    gatherer->swaps_rows =
        mode->dual_time && tof_epc660_switch(camera, "length_1_on_odd_rows", 0) != 0;
    gatherer->rates = IS_ON("rate_quality") && !mode->grayscale;
    gatherer->steers = IS_ON("auto_integration");
}

void tof_epc660_gatherer_lose_count(TofEpc660Gatherer *gatherer, guint64 *stage)
{
    if (!gatherer->lost_by)
        gatherer->lost_by = stage;
}

void tof_epc660_gatherer_recover(TofEpc660Gatherer *gatherer, TofCamera *camera)
{
    const guint per_turn = gatherer->schedule.steps_per_turn;
    guint wasted = gatherer->step % per_turn + gatherer->n_discarded;

    tof_camera_drop(camera, gatherer->lost_by, MAX((wasted + per_turn - 1) / per_turn, 1));
    tof_epc660_gatherer_clear(gatherer);
}

static TofRawFrame *new_frame(const TofEpc660Gatherer *gatherer, TofCamera *camera)
{
    return tof_epc660_frame_new(camera->pool, &gatherer->schedule.contents, &gatherer->lens);
}

static gboolean decode(TofEpc660Gatherer *gatherer, TofCamera *camera, const TofWireFrame *wire)
{
    const TofEpc660Step *step = &gatherer->schedule.steps[gatherer->step];
    TofEpc660Encoding encoding = gatherer->encoding;
    const gboolean swapped = gatherer->swaps_rows && step->planes[1] != TOF_EPC660_NO_PLANE;
    guint16 *planes[2] = {NULL};

    if (!gatherer->partial)
        gatherer->partial = new_frame(gatherer, camera);
    for (guint i = 0; i < G_N_ELEMENTS(planes); i++) {
        if (step->planes[i] != TOF_EPC660_NO_PLANE)
            planes[i ^ swapped] = gatherer->partial->planes[step->planes[i]].samples;
    }

    /* The flag means nothing in a grayscale frame (9.3). */
    if (step->grayscale) {
        encoding.saturation_mask = 0;
        encoding.top_is_saturated = FALSE;
    }
    return tof_epc660_decode(wire->bytes, wire->size, &encoding, &gatherer->layout, planes);
}

static void appraise(TofEpc660Gatherer *gatherer, TofCamera *camera, const TofRawFrame *frame)
{
    TofConfiguration *configuration = &camera->configuration;
    const TofEpc660Survey survey =
        tof_epc660_survey(frame, &gatherer->schedule.contents, configuration);

    if (gatherer->steers)
        gatherer->advised_us = tof_epc660_advise_time(configuration, &survey);
    if (gatherer->rates) {
        tof_epc660_put_rating(configuration, &survey);
        tof_camera_publish(camera);
    }
}

static void deliver(TofEpc660Gatherer *gatherer, TofCamera *camera, const TofWireFrame *wire)
{
    TofRawFrame *frame = g_steal_pointer(&gatherer->partial);

    if (gatherer->schedule.rolling) {
        gatherer->partial = new_frame(gatherer, camera);
        for (guint i = 0; i < frame->n_planes; i++)
            memcpy(gatherer->partial->planes[i].samples, frame->planes[i].samples,
                   tof_plane_count_bytes(&frame->planes[i]));
    }
    if (gatherer->rates || gatherer->steers)
        appraise(gatherer, camera, frame);
    tof_camera_deliver(camera, frame, wire);
}

void tof_epc660_gatherer_add(TofEpc660Gatherer *gatherer, TofCamera *camera,
                             const TofWireFrame *wire)
{
    const guint n_steps = gatherer->schedule.n_steps;

    if (gatherer->lost_by || wire->lost || !decode(gatherer, camera, wire)) {
        tof_epc660_gatherer_lose_count(gatherer,
                                       wire->lost ? &camera->drops.bridge : &camera->drops.decoder);
        gatherer->n_discarded += wire->lost + 1;
        return;
    }

    gatherer->step = (gatherer->step + 1) % n_steps;
    gatherer->n_filled = MIN(gatherer->n_filled + 1, n_steps);
    if (gatherer->n_filled == n_steps && tof_epc660_gatherer_is_between_turns(gatherer))
        deliver(gatherer, camera, wire);
}
