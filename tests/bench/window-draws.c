/* Linked into a copy of the window with --wrap, this prints the time of each picture that reaches
 * the screen with a new frame in it, and of each cloud. */
#include <gtk/gtk.h>
#include <stdio.h>

#include "cloud-renderer.h"
#include "image-renderer.h"

typedef void DrawImage(TofImageRenderer *self, const TofPicture *picture,
                       const TofColourScale *scale, const graphene_rect_t *place, int width,
                       int height);
typedef void DrawCloud(TofCloudRenderer *self, const TofDepthFrame *frame,
                       const TofOrbitCamera *camera, const TofCloudStyle *style, int width,
                       int height);
DrawImage __real_tof_image_renderer_draw, __wrap_tof_image_renderer_draw;
DrawCloud __real_tof_cloud_renderer_draw, __wrap_tof_cloud_renderer_draw;

/* It runs once the paint that is under way has ended. */
static gboolean report(gpointer kind)
{
    printf("%s %" G_GINT64_FORMAT "\n", (const char *)kind, g_get_monotonic_time());
    fflush(stdout);
    return G_SOURCE_REMOVE;
}

/* The view still holds the last frame while the next is made, so the two never share memory. */
void __wrap_tof_image_renderer_draw(TofImageRenderer *self, const TofPicture *picture,
                                    const TofColourScale *scale, const graphene_rect_t *place,
                                    int width, int height)
{
    static gconstpointer last;

    __real_tof_image_renderer_draw(self, picture, scale, place, width, height);
    if (picture->pixels != last)
        g_idle_add_full(G_PRIORITY_HIGH, report, (gpointer) "image", NULL);
    last = picture->pixels;
}

void __wrap_tof_cloud_renderer_draw(TofCloudRenderer *self, const TofDepthFrame *frame,
                                    const TofOrbitCamera *camera, const TofCloudStyle *style,
                                    int width, int height)
{
    __real_tof_cloud_renderer_draw(self, frame, camera, style, width, height);
    g_idle_add_full(G_PRIORITY_HIGH, report, (gpointer) "cloud", NULL);
}
