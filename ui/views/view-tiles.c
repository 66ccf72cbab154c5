#include "view-tiles.h"

#include <math.h>

/* Pixels. */
#define GAP 6
#define MIN_WIDTH 480
#define MIN_HEIGHT 260

/* About what a panel takes round its picture. */
#define TRIM_WIDTH 16
#define TRIM_HEIGHT 68

/* That of every camera at its full size. Tiles that followed a crop would jump under the pointer.
 */
#define ASPECT (4.0f / 3)

/* Beside the cloud, as shares of the width. */
#define LEAST_FOR_IMAGES 0.34f
#define MOST_FOR_IMAGES 0.62f

/* How much larger the pictures must get for a further column to be worth its width. */
#define THRIFT 1.2f
#define THRIFT_BESIDE_CLOUD 1.4f

struct _TofViewTiles {
    GtkWidget parent;

    GtkWidget *panels[TOF_N_VIEWS];
};

G_DEFINE_FINAL_TYPE(TofViewTiles, tof_view_tiles, GTK_TYPE_WIDGET)

/* The order of the children is the order of the Tab key. */
void tof_view_tiles_add(TofViewTiles *self, TofViewId view, GtkWidget *panel)
{
    GtkWidget *previous = NULL;

    for (TofViewId i = 0; i < view; i++)
        if (self->panels[i])
            previous = self->panels[i];
    self->panels[view] = panel;
    gtk_widget_insert_after(panel, GTK_WIDGET(self), previous);
}

GtkWidget *tof_view_tiles_get(TofViewTiles *self, TofViewId view)
{
    return self->panels[view];
}

static float find_picture_width(int n_images, int columns, float width, float height)
{
    int rows = (n_images + columns - 1) / columns;

    return fminf((width + GAP) / columns - GAP - TRIM_WIDTH,
                 ((height + GAP) / rows - GAP - TRIM_HEIGHT) * ASPECT);
}

static int choose_columns(int n_images, float width, float height, float thrift)
{
    int best = 1;

    for (int columns = 2; columns <= n_images; columns++)
        if (find_picture_width(n_images, columns, width, height) >
            thrift * find_picture_width(n_images, best, width, height))
            best = columns;
    return best;
}

/* A panel that cannot be as small as its tile is cut off. */
static void place(GtkWidget *panel, GtkAllocation tile)
{
    int least;

    gtk_widget_measure(panel, GTK_ORIENTATION_HORIZONTAL, -1, &least, NULL, NULL, NULL);
    tile.width = MAX(tile.width, least);
    gtk_widget_measure(panel, GTK_ORIENTATION_VERTICAL, tile.width, &least, NULL, NULL, NULL);
    tile.height = MAX(tile.height, least);
    gtk_widget_size_allocate(panel, &tile, -1);
}

/* The panels of a short last row share all of its width. */
static void place_images(GtkWidget **images, int n_images, int columns, int width, int height)
{
    int rows = (n_images + columns - 1) / columns;

    for (int i = 0; i < n_images; i++) {
        int row = i / columns, column = i % columns;
        int in_row = MIN(columns, n_images - row * columns);
        int left = (width + GAP) * column / in_row, right = (width + GAP) * (column + 1) / in_row;
        int top = (height + GAP) * row / rows, bottom = (height + GAP) * (row + 1) / rows;

        place(images[i], (GtkAllocation){left, top, right - left - GAP, bottom - top - GAP});
    }
}

static void place_beside_cloud(GtkWidget **images, int n_images, GtkWidget *cloud, int width,
                               int height)
{
    int least;

    gtk_widget_measure(cloud, GTK_ORIENTATION_HORIZONTAL, -1, &least, NULL, NULL, NULL);

    float room = fminf(width * (n_images == 1 ? 0.5f : MOST_FOR_IMAGES), width - least - GAP);
    int columns = choose_columns(n_images, room, height, THRIFT_BESIDE_CLOUD);
    float needed =
        columns * (find_picture_width(n_images, columns, room, height) + TRIM_WIDTH + GAP) - GAP;
    int taken = (int)fminf(fmaxf(needed, width * LEAST_FOR_IMAGES), room);

    place_images(images, n_images, columns, taken, height);
    place(cloud, (GtkAllocation){taken + GAP, 0, width - taken - GAP, height});
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    TofViewTiles *self = TOF_VIEW_TILES(widget);
    GtkWidget *shown[TOF_N_VIEWS];
    int n = 0;

    for (TofViewId view = 0; view < TOF_N_VIEWS; view++)
        if (self->panels[view] && gtk_widget_get_visible(self->panels[view]))
            shown[n++] = self->panels[view];
    if (n > 1 && shown[n - 1] == self->panels[TOF_VIEW_CLOUD])
        place_beside_cloud(shown, n - 1, shown[n - 1], width, height);
    else
        place_images(shown, n, choose_columns(n, width, height, THRIFT), width, height);
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    *minimum = *natural = orientation == GTK_ORIENTATION_HORIZONTAL ? MIN_WIDTH : MIN_HEIGHT;
}

static void dispose(GObject *object)
{
    for (TofViewId view = 0; view < TOF_N_VIEWS; view++)
        g_clear_pointer(&TOF_VIEW_TILES(object)->panels[view], gtk_widget_unparent);
    G_OBJECT_CLASS(tof_view_tiles_parent_class)->dispose(object);
}

static void tof_view_tiles_class_init(TofViewTilesClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    GTK_WIDGET_CLASS(class)->measure = measure;
    GTK_WIDGET_CLASS(class)->size_allocate = size_allocate;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_GROUP);
}

static void tof_view_tiles_init(TofViewTiles *self)
{
    gtk_widget_set_overflow(GTK_WIDGET(self), GTK_OVERFLOW_HIDDEN);
}
