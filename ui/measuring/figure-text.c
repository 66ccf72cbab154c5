#include "figure-text.h"

#include <math.h>

static gboolean is_rate(TofFigure figure)
{
    return tof_figure_get_info(figure)->most == 1;
}

static const char *get_unit(TofFigure figure)
{
    return is_rate(figure) ? "%" : tof_figure_get_info(figure)->unit;
}

double tof_figure_scale(TofFigure figure, double value)
{
    return is_rate(figure) ? 100 * value : value;
}

char *tof_figure_make_title(TofFigure figure)
{
    return g_strconcat(tof_figure_get_info(figure)->label, *get_unit(figure) ? ", " : "",
                       get_unit(figure), NULL);
}

char *tof_figure_format(TofFigure figure, double value, gboolean is_difference)
{
    const double shown = tof_figure_scale(figure, value);
    const int decimals = !*get_unit(figure) ? 0 : fabs(shown) < 10 ? 2 : 1;

    if (isnan(value))
        return g_strdup("–");
    return g_strdup_printf("%s%.*f %s", is_difference && shown >= 0 ? "+" : "", decimals, shown,
                           get_unit(figure));
}
