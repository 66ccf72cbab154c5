/* What one image view shows of a frame: its picture and the scale that colours it. The view's
 * panel, the cloud and the profile share it. "changed" follows every change. */
#pragma once

#include "colour-scale.h"
#include "picture.h"
#include "view-choices.h"

#define TOF_TYPE_VIEW_LAYER (tof_view_layer_get_type())
G_DECLARE_FINAL_TYPE(TofViewLayer, tof_view_layer, TOF, VIEW_LAYER, GObject)

TofViewLayer *tof_view_layer_new(TofViewId view, GActionGroup *choices);

gboolean tof_frame_has_view(const TofDepthFrame *frame, TofViewId view);

/* The frame must have the view. NULL lets go of the frame and of all that was computed. */
void tof_view_layer_show(TofViewLayer *self, TofDepthFrame *frame);

/* Also forgets the range, for a new source. */
void tof_view_layer_reset(TofViewLayer *self);

TofViewId tof_view_layer_get_view(TofViewLayer *self);
TofPictureKind tof_view_layer_get_kind(TofViewLayer *self);
const char *tof_view_layer_get_title(TofViewLayer *self);
const char *tof_view_layer_get_unit(TofViewLayer *self);

/* The unit, and for noise the number of frames. */
char *tof_view_layer_describe(TofViewLayer *self);

/* Both are NULL while there is no frame. */
const TofPicture *tof_view_layer_get_picture(TofViewLayer *self);
const TofDepthFrame *tof_view_layer_get_frame(TofViewLayer *self);

/* The calls below are for a kind that has a scale. */

/* The value at a pixel of the depth image, or NaN. */
float tof_view_layer_get_value(TofViewLayer *self, int x, int y);

/* With its unit, and as many decimals as make sense. */
char *tof_view_layer_format(TofViewLayer *self, float value);

/* Its ends are equal until there is a range. */
TofColourScale tof_view_layer_get_scale(TofViewLayer *self);
void tof_view_layer_set_palette(TofViewLayer *self, TofPalette palette);

gboolean tof_view_layer_is_automatic(TofViewLayer *self);
void tof_view_layer_set_automatic(TofViewLayer *self, gboolean automatic);

/* Ends the automatic range. Does nothing unless `low` is below `high`. */
void tof_view_layer_set_range(TofViewLayer *self, float low, float high);
