/* The pictures of one source, with the toolbar that chooses among them. Without GL, the reason
 * instead, and every call still works. For the main thread.
 *
 * Places are in pixels of the depth image, from its top left corner.
 *
 * Signals:
 *   "region-changed" ()
 *       The measuring region was drawn, moved or removed. It comes throughout a drag.
 *   "rectangle-dragged" (const char *name, const GdkRectangle *place)
 *       The user let go of a rectangle in a new place. It stays there until its owner sets it.
 *
 * Actions:
 *   show-VIEW         on or off; VIEW is depth, amplitude, colour, noise, status, cloud or raw-N
 *   show-alone::VIEW  only that view; a second time, the views from before
 *   tool::TOOL        what a drag on an image does: move, region or line
 *   clear-marks       removes the region, the line and the cloud's picked points
 *   clear-line        removes only the line
 *   zoom-in, zoom-out the images
 *   fit               the whole of each image, and the starting view of the cloud
 *   look-from::SIDE   the cloud from the front, top or side */
#pragma once

#include <adwaita.h>

#include "colour-scale.h"
#include "depth-frame.h"
#include "quality/region.h"

#define TOF_TYPE_VIEWS (tof_views_get_type())
G_DECLARE_FINAL_TYPE(TofViews, tof_views, TOF, VIEWS, AdwBin)

void tof_views_show_frame(TofViews *self, TofDepthFrame *frame);

/* For a new source: forgets the frame, the ranges, the zoom, the region, the line and the view of
 * the cloud. Rectangles stay until their owner removes them. */
void tof_views_clear(TofViews *self);

/* Returns FALSE if there is no region. It fits the frame last shown: when frames change size, it
 * keeps its place in the scene. */
gboolean tof_views_get_region(TofViews *self, TofRegion *region);

/* Adds or moves a rectangle that the user can drag and resize; one that the user holds does not
 * move. `label` is shown on it. It cannot be dragged out of `limits`, or out of the image if that
 * is NULL. Limits may reach beyond the image, as for a crop that can grow again, and the views then
 * make room for them. */
void tof_views_set_rectangle(TofViews *self, const char *name, const char *label,
                             const GdkRectangle *place, const GdkRectangle *limits);

/* Does nothing if there is no such rectangle. */
void tof_views_remove_rectangle(TofViews *self, const char *name);

/* The chosen views, tool, colour maps and cloud options. The group is the views' alone. A key that
 * is missing or makes no sense leaves its choice as it is. */
void tof_views_save_layout(TofViews *self, GKeyFile *file, const char *group);
void tof_views_restore_layout(TofViews *self, GKeyFile *file, const char *group);

/* How "depth" or "amplitude" is coloured now, whether or not it is shown. Returns FALSE for any
 * other plane, and until a frame has given it a range. */
gboolean tof_views_get_colour_scale(TofViews *self, const char *plane, TofColourScale *scale);

/* Owned by the views. For shortcuts, insert it in the window as "views". */
GActionGroup *tof_views_get_actions(TofViews *self);
