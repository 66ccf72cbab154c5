#include "window-rectangles.h"

#include "image-windows.h"

static const TofImageWindow *nth_window(const TofWorkbench *bench, guint index)
{
    return tof_image_window_nth(tof_session_get_map(bench->session), index);
}

gboolean tof_window_rectangles_exist(const TofWorkbench *bench)
{
    return nth_window(bench, 0) && !tof_workbench_get_status(bench).is_replay;
}

static GdkRectangle to_rectangle(TofPlace place)
{
    return (GdkRectangle){place.x, place.y, place.width, place.height};
}

void tof_window_rectangles_show(const TofWorkbench *bench, gboolean is_shown)
{
    TofConfiguration configuration;
    const TofImageWindow *window;

    is_shown = is_shown && tof_session_get_configuration(bench->session, &configuration);
    for (guint i = 0; (window = nth_window(bench, i)); i++) {
        TofPlace place, limits;

        if (!is_shown) {
            tof_views_remove_rectangle(bench->views, window->label);
            continue;
        }
        window->locate(window, &configuration, &place, &limits);

        const GdkRectangle rectangles[] = {to_rectangle(place), to_rectangle(limits)};

        tof_views_set_rectangle(bench->views, window->label, window->label, &rectangles[0],
                                &rectangles[1]);
    }
}

void tof_window_rectangles_move(const TofWorkbench *bench, const char *name,
                                const GdkRectangle *place)
{
    TofConfiguration configuration;
    const TofImageWindow *window;

    tof_session_get_configuration(bench->session, &configuration);
    for (guint i = 0; (window = nth_window(bench, i)); i++) {
        if (!g_str_equal(window->label, name))
            continue;

        g_autoptr(TofChanges) changes = window->move(
            window, &configuration, &(TofPlace){place->x, place->y, place->width, place->height});

        tof_edits_apply(bench->edits, changes);
    }
}
