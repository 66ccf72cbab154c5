#include "image-windows.h"

#include <math.h>

#include "epc660/epc660-geometry.h"
#include "gc1za/gc1za.h"

/* The Panasonic meters in blocks, of this many pixels in its depth image. */
#define BLOCK_PIXELS 16

enum {
    LEFT,
    TOP,
    RIGHT,
    BOTTOM,
    N_EDGES
};

static const TofField *edge_field(const TofImageWindow *window,
                                  const TofConfiguration *configuration, int edge)
{
    return tof_configuration_field(configuration, window->fields[edge]);
}

static int get_edge(const TofImageWindow *window, const TofConfiguration *configuration, int edge)
{
    return (int)tof_configuration_get_named(configuration, window->fields[edge]);
}

static TofChanges *set_edges(const TofImageWindow *window, const TofConfiguration *configuration,
                             const int values[N_EDGES])
{
    TofChanges *changes = tof_changes_new();

    for (int edge = 0; edge < N_EDGES; edge++)
        tof_changes_add(changes, edge_field(window, configuration, edge), values[edge]);
    return changes;
}

/* From `start` to just before `end`. */
typedef struct {
    int start, end;
} Span;

/* The nearest span that lies on the grid and within 0 to `size`, and is not empty. */
static Span snap(double start, double end, int grid, int size)
{
    int length = CLAMP((int)lround((end - start) / grid), 1, size / grid) * grid;
    int first = CLAMP((int)lround(start / grid) * grid, 0, size - length);

    return (Span){first, first + length};
}

static void locate_blocks(const TofImageWindow *window, const TofConfiguration *configuration,
                          TofPlace *place, TofPlace *limits)
{
    *place = (TofPlace){BLOCK_PIXELS * get_edge(window, configuration, LEFT),
                        BLOCK_PIXELS * get_edge(window, configuration, TOP),
                        BLOCK_PIXELS * get_edge(window, configuration, RIGHT),
                        BLOCK_PIXELS * get_edge(window, configuration, BOTTOM)};
    *limits = (TofPlace){0, 0, TOF_GC1ZA_WIDTH, TOF_GC1ZA_HEIGHT};
}

static TofChanges *move_blocks(const TofImageWindow *window, const TofConfiguration *configuration,
                               const TofPlace *place)
{
    const Span across = snap(place->x, place->x + place->width, BLOCK_PIXELS, TOF_GC1ZA_WIDTH);
    const Span down = snap(place->y, place->y + place->height, BLOCK_PIXELS, TOF_GC1ZA_HEIGHT);

    return set_edges(window, configuration,
                     (const int[]){across.start / BLOCK_PIXELS, down.start / BLOCK_PIXELS,
                                   (across.end - across.start) / BLOCK_PIXELS,
                                   (down.end - down.start) / BLOCK_PIXELS});
}

/* How the epc660's image lies on its pixel field. */
typedef struct {
    int left, top;      /* pixels of the field that are cropped away */
    int step_x, step_y; /* from one pixel of the image to the next */
    TofLens lens;
} Crop;

static Crop get_crop(const TofImageWindow *window, const TofConfiguration *configuration)
{
    const TofLens whole = tof_epc660_centred_lens(TOF_EPC660_WIDTH, TOF_EPC660_HEIGHT);
    const TofLens lens = tof_epc660_get_lens(configuration);

    return (Crop){
        get_edge(window, configuration, LEFT) - (int)edge_field(window, configuration, LEFT)->min,
        get_edge(window, configuration, TOP) - (int)edge_field(window, configuration, TOP)->min,
        (int)lround(whole.fx / lens.fx), (int)lround(whole.fy / lens.fy), lens};
}

static void locate_roi(const TofImageWindow *window, const TofConfiguration *configuration,
                       TofPlace *place, TofPlace *limits)
{
    const Crop crop = get_crop(window, configuration);
    const int rows = TOF_EPC660_HEIGHT / (tof_epc660_get_layout(configuration).top_only ? 2 : 1);

    *place = (TofPlace){0, 0, (int)crop.lens.width, (int)crop.lens.height};
    *limits = (TofPlace){-crop.left / crop.step_x, -crop.top / crop.step_y,
                         TOF_EPC660_WIDTH / crop.step_x, rows / crop.step_y};
}

/* The bottom half mirrors the top one (8.2), so only the height can be chosen. An edge that was
 * dragged by itself takes the other along. */
static Span snap_mirrored(const Crop *crop, const TofPlace *place, int last, int grid)
{
    const int lowered = place->y, raised = (int)crop->lens.height - place->y - place->height;
    const double inwards = lowered && raised ? (lowered + raised) / 2.0 : lowered + raised;
    const int n_steps = (int)lround((last - crop->top - inwards * crop->step_y) / grid);

    return (Span){last - grid * CLAMP(n_steps, 1, MAX(last / grid, 1)), last};
}

static TofChanges *move_roi(const TofImageWindow *window, const TofConfiguration *configuration,
                            const TofPlace *place)
{
    const Crop crop = get_crop(window, configuration);
    const int first_column = (int)edge_field(window, configuration, LEFT)->min;
    const int first_row = (int)edge_field(window, configuration, TOP)->min;
    const int left = crop.left + place->x * crop.step_x, top = crop.top + place->y * crop.step_y;
    const int row_grid = MAX(2, crop.step_y);
    const Span across = snap(left, left + place->width * crop.step_x, 2, TOF_EPC660_WIDTH);
    const Span down =
        tof_epc660_get_layout(configuration).top_only
            ? snap(top, top + place->height * crop.step_y, row_grid, TOF_EPC660_HEIGHT / 2)
            : snap_mirrored(&crop, place, get_edge(window, configuration, BOTTOM) + 1 - first_row,
                            row_grid);

    return set_edges(window, configuration,
                     (const int[]){first_column + across.start, first_row + down.start,
                                   first_column + across.end - 1, first_row + down.end - 1});
}

static const TofImageWindow windows[] = {
    {"epc660",
     "ROI",
     {"roi_top_left_x", "roi_top_left_y", "roi_bottom_right_x", "roi_bottom_right_y"},
     locate_roi,
     move_roi},
    {"gc1za",
     "IR window",
     {"irae_str_x", "irae_str_y", "irae_size_x", "irae_size_y"},
     locate_blocks,
     move_blocks},
    {"gc1za",
     "Colour window",
     {"rgbae_str_x", "rgbae_str_y", "rgbae_size_x", "rgbae_size_y"},
     locate_blocks,
     move_blocks},
};

const TofImageWindow *tof_image_window_nth(const TofRegisterMap *map, guint index)
{
    for (gsize i = 0; i < G_N_ELEMENTS(windows); i++) {
        if (g_str_equal(windows[i].model, map->model) && index-- == 0)
            return &windows[i];
    }
    return NULL;
}
