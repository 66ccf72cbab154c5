#include "view-layer.h"

#include <glib/gi18n.h>
#include <math.h>

#include "auto-range.h"
#include "recent-noise.h"

#define MIN_SPAN_WORDS 16
#define MIN_SPAN_NOISE_MM 1

/* Whatever moves looks very noisy, so the scale of noise ends at a multiple of a low percentile. */
#define MOVING_PERCENT 15
#define NOISE_HEADROOM 1.6f

typedef struct {
    const char *title, *unit, *palette_choice;
    TofPictureKind kind;
} Traits;

static const Traits traits[] = {
    [TOF_VIEW_DEPTH] = {N_("Depth"), N_("mm"), "depth-palette", TOF_PICTURE_VALUES},
    [TOF_VIEW_AMPLITUDE] = {N_("Amplitude"), N_("counts"), "amplitude-palette", TOF_PICTURE_VALUES},
    [TOF_VIEW_COLOUR] = {N_("Colour"), NULL, NULL, TOF_PICTURE_COLOURS},
    [TOF_VIEW_NOISE] = {N_("Noise"), N_("mm"), "noise-palette", TOF_PICTURE_VALUES},
    [TOF_VIEW_STATUS] = {N_("Status"), NULL, NULL, TOF_PICTURE_STATUSES},
    [TOF_VIEW_RAW] = {N_("Raw"), N_("raw"), "raw-palette", TOF_PICTURE_WORDS},
};

struct _TofViewLayer {
    GObject parent;

    TofViewId view;
    const Traits *traits;
    GActionGroup *choices;

    TofDepthFrame *frame;
    TofPicture picture;
    TofRecentNoise *noise;
    TofAutoRange range;
    gboolean is_manual;
};

static guint changed_signal;

G_DEFINE_FINAL_TYPE(TofViewLayer, tof_view_layer, G_TYPE_OBJECT)

static void emit_changed(TofViewLayer *self)
{
    g_signal_emit(self, changed_signal, 0);
}

TofViewLayer *tof_view_layer_new(TofViewId view, GActionGroup *choices)
{
    TofViewLayer *self = g_object_new(TOF_TYPE_VIEW_LAYER, NULL);

    self->view = view;
    self->traits = &traits[MIN(view, TOF_VIEW_RAW)];
    self->choices = g_object_ref(choices);
    g_signal_connect_object(choices, "action-state-changed", G_CALLBACK(emit_changed), self,
                            G_CONNECT_SWAPPED);
    return self;
}

gboolean tof_frame_has_view(const TofDepthFrame *frame, TofViewId view)
{
    if (view == TOF_VIEW_AMPLITUDE)
        return frame->amplitude_full_scale > 0;
    if (view == TOF_VIEW_COLOUR)
        return frame->color != NULL;
    return view < TOF_VIEW_RAW || view == TOF_VIEW_CLOUD ||
           view - TOF_VIEW_RAW < frame->raw->n_planes;
}

static const TofPlane *get_raw_plane(TofViewLayer *self)
{
    return &self->frame->raw->planes[self->view - TOF_VIEW_RAW];
}

static TofPicture make_picture(TofViewLayer *self)
{
    const TofDepthFrame *frame = self->frame;
    TofPictureKind kind = self->traits->kind;

    switch (self->view) {
    case TOF_VIEW_DEPTH:
        return (TofPicture){kind, frame->width, frame->height, frame->depth, frame->status};
    case TOF_VIEW_AMPLITUDE:
        return (TofPicture){kind, frame->width, frame->height, frame->amplitude, frame->status};
    case TOF_VIEW_COLOUR:
        return (TofPicture){kind, frame->color_width, frame->color_height, frame->color};
    case TOF_VIEW_NOISE:
        if (!self->noise)
            self->noise = tof_recent_noise_new();
        return (TofPicture){kind, frame->width, frame->height,
                            tof_recent_noise_add(self->noise, frame), frame->status};
    case TOF_VIEW_STATUS:
        return (TofPicture){kind, frame->width, frame->height, frame->status};
    default: {
        const TofPlane *plane = get_raw_plane(self);

        return (TofPicture){kind, plane->width, plane->height, plane->samples};
    }
    }
}

static void follow_samples(TofViewLayer *self)
{
    float samples[TOF_PICTURE_MAX_SAMPLES], low, high;
    gsize n = tof_picture_sample(&self->picture, samples);

    if (self->view != TOF_VIEW_NOISE) {
        if (tof_find_percentiles(samples, n, 1, &low, &high))
            tof_auto_range_hold(&self->range, low, fmaxf(high, low + MIN_SPAN_WORDS), 1);
    } else if (tof_find_trimmed_range(samples, n, 1, MOVING_PERCENT, &low, &high)) {
        tof_auto_range_hold(&self->range, 0, fmaxf(NOISE_HEADROOM * high, MIN_SPAN_NOISE_MM),
                            MIN_SPAN_NOISE_MM);
    }
}

static void follow(TofViewLayer *self)
{
    if (!self->frame || self->is_manual || !tof_picture_kind_has_scale(self->traits->kind))
        return;
    if (self->view == TOF_VIEW_DEPTH)
        tof_auto_range_follow(&self->range, self->frame, self->frame->depth);
    else if (self->view == TOF_VIEW_AMPLITUDE) /* Fixed, so that more light looks brighter. */
        self->range = (TofAutoRange){0, self->frame->amplitude_full_scale};
    else
        follow_samples(self);
}

void tof_view_layer_show(TofViewLayer *self, TofDepthFrame *frame)
{
    if (frame == self->frame)
        return;
    g_clear_pointer(&self->frame, tof_depth_frame_unref);
    if (frame) {
        self->frame = tof_depth_frame_ref(frame);
        self->picture = make_picture(self);
        follow(self);
    } else {
        g_clear_pointer(&self->noise, tof_recent_noise_free);
    }
    emit_changed(self);
}

void tof_view_layer_reset(TofViewLayer *self)
{
    self->range = (TofAutoRange){0};
    self->is_manual = FALSE;
    tof_view_layer_show(self, NULL);
}

TofViewId tof_view_layer_get_view(TofViewLayer *self)
{
    return self->view;
}

TofPictureKind tof_view_layer_get_kind(TofViewLayer *self)
{
    return self->traits->kind;
}

const char *tof_view_layer_get_title(TofViewLayer *self)
{
    return self->view >= TOF_VIEW_RAW && self->frame ? get_raw_plane(self)->name
                                                     : _(self->traits->title);
}

const char *tof_view_layer_get_unit(TofViewLayer *self)
{
    return self->traits->unit ? _(self->traits->unit) : "";
}

char *tof_view_layer_describe(TofViewLayer *self)
{
    if (!self->noise)
        return g_strdup(tof_view_layer_get_unit(self));

    guint n_frames = tof_recent_noise_count_frames(self->noise);

    if (n_frames < 2)
        return g_strdup(_("needs a second frame"));
    return g_strdup_printf(ngettext("mm, σ of %u frame", "mm, σ of %u frames", n_frames), n_frames);
}

const TofPicture *tof_view_layer_get_picture(TofViewLayer *self)
{
    return self->frame ? &self->picture : NULL;
}

const TofDepthFrame *tof_view_layer_get_frame(TofViewLayer *self)
{
    return self->frame;
}

float tof_view_layer_get_value(TofViewLayer *self, int x, int y)
{
    const TofDepthFrame *frame = self->frame;

    if (!frame || (guint)x >= frame->width || (guint)y >= frame->height)
        return NAN;
    return tof_picture_get_value(&self->picture, x * self->picture.width / frame->width,
                                 y * self->picture.height / frame->height);
}

char *tof_view_layer_format(TofViewLayer *self, float value)
{
    if (isnan(value))
        return g_strdup(_("no value"));
    return g_strdup_printf("%.*f %s", self->view == TOF_VIEW_NOISE, value,
                           tof_view_layer_get_unit(self));
}

TofColourScale tof_view_layer_get_scale(TofViewLayer *self)
{
    TofColourScale scale = self->view == TOF_VIEW_AMPLITUDE
                               ? tof_colour_scale_for_amplitude(self->range.low, self->range.high)
                               : tof_colour_scale_for_depth(self->range.low, self->range.high);

    if (self->traits->palette_choice)
        scale.palette = tof_view_choices_get(self->choices, self->traits->palette_choice);
    return scale;
}

void tof_view_layer_set_palette(TofViewLayer *self, TofPalette palette)
{
    tof_view_choices_set(self->choices, self->traits->palette_choice, palette);
}

gboolean tof_view_layer_is_automatic(TofViewLayer *self)
{
    return !self->is_manual;
}

void tof_view_layer_set_automatic(TofViewLayer *self, gboolean automatic)
{
    self->is_manual = !automatic;
    if (automatic)
        self->range = (TofAutoRange){0};
    follow(self);
    emit_changed(self);
}

void tof_view_layer_set_range(TofViewLayer *self, float low, float high)
{
    if (low >= high)
        return;
    self->range = (TofAutoRange){low, high};
    tof_view_layer_set_automatic(self, FALSE);
}

static void finalize(GObject *object)
{
    TofViewLayer *self = TOF_VIEW_LAYER(object);

    g_clear_pointer(&self->frame, tof_depth_frame_unref);
    g_clear_pointer(&self->noise, tof_recent_noise_free);
    g_object_unref(self->choices);
    G_OBJECT_CLASS(tof_view_layer_parent_class)->finalize(object);
}

static void tof_view_layer_class_init(TofViewLayerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    changed_signal = g_signal_new("changed", TOF_TYPE_VIEW_LAYER, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
}

static void tof_view_layer_init(TofViewLayer *self)
{
}
