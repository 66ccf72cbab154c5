#include "image-zoom.h"

#include <glib.h>
#include <math.h>

#define MAX_MAGNIFICATION 64

/* Along one axis, where `side` is the picture's length on the screen. */
static float find_origin(float centre, float magnification, float side, float room, float start,
                         float length)
{
    float gap = (room - length * side / magnification) / 2;
    float least = room - gap - (start + length) * side, most = gap - start * side;

    return fminf(fmaxf(room / 2 - centre * side, least), most);
}

graphene_rect_t tof_image_zoom_place(const TofImageZoom *zoom, const TofImageViewport *viewport)
{
    const graphene_rect_t *content = &viewport->content;
    graphene_size_t room = {fmaxf(viewport->size.width, 1), fmaxf(viewport->size.height, 1)};
    float width =
        zoom->magnification * fminf(room.width / content->size.width,
                                    viewport->aspect * room.height / content->size.height);
    float height = width / viewport->aspect;

    return GRAPHENE_RECT_INIT(find_origin(zoom->centre.x, zoom->magnification, width, room.width,
                                          content->origin.x, content->size.width),
                              find_origin(zoom->centre.y, zoom->magnification, height, room.height,
                                          content->origin.y, content->size.height),
                              width, height);
}

TofImageZoom tof_image_zoom_scale(TofImageZoom zoom, float factor)
{
    float magnification = fminf(zoom.magnification * factor, MAX_MAGNIFICATION);

    /* Steps in and out do not cancel exactly. */
    return magnification < 1.001f ? TOF_IMAGE_ZOOM_FIT : (TofImageZoom){magnification, zoom.centre};
}

void tof_image_zoom_magnify(TofImageZoom *zoom, const TofImageViewport *viewport, float factor,
                            graphene_point_t anchor)
{
    graphene_rect_t place = tof_image_zoom_place(zoom, viewport);
    float magnification = tof_image_zoom_scale(*zoom, factor).magnification;
    float shrinkage = zoom->magnification / magnification;
    float x = anchor.x + (viewport->size.width / 2 - anchor.x) * shrinkage;
    float y = anchor.y + (viewport->size.height / 2 - anchor.y) * shrinkage;

    *zoom = (TofImageZoom){
        magnification,
        {(x - place.origin.x) / place.size.width, (y - place.origin.y) / place.size.height}};
}

void tof_image_zoom_pan(TofImageZoom *zoom, const TofImageViewport *viewport, float right,
                        float down)
{
    graphene_rect_t place = tof_image_zoom_place(zoom, viewport);

    zoom->centre.x = (viewport->size.width / 2 - right - place.origin.x) / place.size.width;
    zoom->centre.y = (viewport->size.height / 2 - down - place.origin.y) / place.size.height;
}
