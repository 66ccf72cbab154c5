#include "epc660-geometry.h"

#include <string.h>

#include "epc660-registers.h"
#include "errors.h"

/* The chip comes without a lens. These fit the ESPROS standard-field lens (P100 843) to 0.13 px. */
#define FOCAL_LENGTH_PX 265.66
#define LENS_K1 (-0.0155)

/* In the chip's coordinates (8.1). */
#define LAST_TOP_ROW 125

#define MAX_DUAL_ROW_STEP 4

enum {
    LEFT,
    TOP,
    RIGHT,
    BOTTOM,
    N_EDGES
};

static const char *const edge_names[N_EDGES] = {"roi_top_left_x", "roi_top_left_y",
                                                "roi_bottom_right_x", "roi_bottom_right_y"};

/* The values of `roi` before "custom", from tables 18, 19 and 27. */
static const struct {
    int edges[N_EDGES];
    gboolean top_only;
} presets[] = {{{4, 6, 323, 125}}, {{84, 96, 243, 125}}, {{84, 66, 243, 125}, TRUE}};

typedef struct {
    int edges[N_EDGES];
    int column_step, row_step; /* of the reductions */
    int row_pitch;             /* rows of the field from one picture row to the next */
    guint binning;
    gboolean dual, top_only;
} Window;

static Window get_window(const TofConfiguration *configuration)
{
    Window window = {
        .column_step = IS_ON("column_reduction") ? 2 : 1,
        .row_step = 1 << (int)GET("row_reduction"),
        .binning = (guint)GET("binning"),
        .dual = IS_ON("dual_modes"),
        .top_only = IS_ON("top_half_only") || IS_ON("epc635_program"),
    };

    for (guint i = 0; i < N_EDGES; i++)
        window.edges[i] = (int)GET(edge_names[i]);
    window.row_pitch = window.dual ? 2 * window.row_step : window.row_step;
    return window;
}

static int count_between(int first, int last, int most)
{
    return CLAMP(last - first + 1, 0, most);
}

TofEpc660Layout tof_epc660_get_layout(const TofConfiguration *configuration)
{
    const Window window = get_window(configuration);
    const int *edges = window.edges, half = TOF_EPC660_HEIGHT / 2;
    int unread = window.top_only ? 0 : 2 * count_between(edges[BOTTOM] + 1, LAST_TOP_ROW, half);

    return (TofEpc660Layout){
        .width = count_between(edges[LEFT], edges[RIGHT], TOF_EPC660_WIDTH) / window.column_step,
        .half_lines = count_between(edges[TOP], edges[BOTTOM], half) / window.row_step,
        .gap = unread / window.row_pitch,
        .paired = window.dual,
        .top_only = window.top_only,
        .sends_top_only = IS_ON("epc635_program"),
    };
}

TofWireFormat tof_epc660_wire_format(const TofConfiguration *configuration)
{
    const TofEpc660Layout layout = tof_epc660_get_layout(configuration);

    return (TofWireFormat){layout.width * tof_epc660_bytes_per_pixel((guint)GET("tcmi_format")),
                           tof_epc660_count_lines(&layout)};
}

TofLens tof_epc660_centred_lens(guint width, guint height)
{
    return (TofLens){
        .width = width,
        .height = height,
        .fx = FOCAL_LENGTH_PX,
        .fy = FOCAL_LENGTH_PX,
        .cx = (width - 1) / 2.0,
        .cy = (height - 1) / 2.0,
        .model = TOF_LENS_EQUIDISTANT,
        .distortion = {LENS_K1},
    };
}

/* A pixel made of two, by binning or in a dual mode, lies half way between them. */
TofLens tof_epc660_get_lens(const TofConfiguration *configuration)
{
    const Window window = get_window(configuration);
    const TofEpc660Layout layout = tof_epc660_get_layout(configuration);
    double x =
        window.edges[LEFT] - FIRST_COLUMN + (window.binning & TOF_EPC660_BINS_COLUMNS ? 0.5 : 0);
    double y = window.edges[TOP] - FIRST_ROW +
               (window.binning & TOF_EPC660_BINS_ROWS || window.dual ? 0.5 : 0);
    TofLens lens = tof_epc660_centred_lens(TOF_EPC660_WIDTH, TOF_EPC660_HEIGHT);

    lens.width = layout.width;
    lens.height = tof_epc660_count_rows(&layout);
    lens.fx /= window.column_step;
    lens.fy /= window.row_pitch;
    lens.cx = (lens.cx - x) / window.column_step;
    lens.cy = (lens.cy - y) / window.row_pitch;
    return lens;
}

void tof_epc660_plan_geometry(TofConfiguration *configuration, const TofChanges *changes)
{
    guint preset = (guint)GET("roi");

    if (!IS_SET("roi") || preset >= G_N_ELEMENTS(presets))
        return;
    for (guint i = 0; i < N_EDGES; i++)
        PUT(edge_names[i], presets[preset].edges[i]);
    if (!IS_SET("top_half_only"))
        PUT("top_half_only", presets[preset].top_only);
}

void tof_epc660_derive_geometry(TofConfiguration *configuration)
{
    const Window window = get_window(configuration);
    const TofEpc660Layout layout = tof_epc660_get_layout(configuration);
    guint preset = 0;

    while (preset < G_N_ELEMENTS(presets) &&
           (memcmp(presets[preset].edges, window.edges, sizeof window.edges) != 0 ||
            presets[preset].top_only != window.top_only))
        preset++;
    PUT("roi", preset);
    PUT("image_width", layout.width);
    PUT("image_height", tof_epc660_count_rows(&layout));
    PUT("unread_rows", layout.gap);
}

static gboolean check_binning(const Window *window, GError **error)
{
    if (window->binning && window->dual)
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "the dual phase and HDR modes cannot bin; set binning=none");
    if (window->dual && window->row_step > MAX_DUAL_ROW_STEP)
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "the dual phase and HDR modes take a row_reduction of at most a quarter");
    if (window->binning & TOF_EPC660_BINS_COLUMNS && window->column_step == 1)
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "horizontal binning needs column_reduction=half; change binning with it");
    if (window->binning & TOF_EPC660_BINS_ROWS && window->row_step == 1)
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "vertical binning needs a row_reduction; change binning with it");
    return TRUE;
}

gboolean tof_epc660_check_geometry(const TofConfiguration *configuration, GError **error)
{
    const Window window = get_window(configuration);
    const int *edges = window.edges, rows = edges[BOTTOM] - edges[TOP] + 1;

    for (guint i = 0; i < N_EDGES; i++) {
        if (!tof_field_check_value(tof_configuration_field(configuration, edge_names[i]), edges[i],
                                   error))
            return FALSE;
    }
    for (guint i = LEFT; i <= TOP; i++) {
        if (edges[i] > edges[i + RIGHT])
            return tof_fail(error, TOF_ERROR_REFUSED, "%s (%d) must be below %s (%d)",
                            edge_names[i], edges[i], edge_names[i + RIGHT], edges[i + RIGHT]);
    }
    if (!check_binning(&window, error))
        return FALSE;

    /* Otherwise the rows of the two halves would not lie on one grid. */
    if (rows % window.row_pitch != 0)
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "the ROI has %d rows in each half, but this row_reduction and mode need a "
                        "multiple of %d; move roi_top_left_y",
                        rows, window.row_pitch);
    if (!window.top_only && 2 * (LAST_TOP_ROW - edges[BOTTOM]) % window.row_pitch != 0)
        return tof_fail(error, TOF_ERROR_REFUSED,
                        "with this row_reduction and mode, roi_bottom_right_y must be %d less a "
                        "multiple of %d",
                        LAST_TOP_ROW, window.row_pitch / 2);
    return TRUE;
}
