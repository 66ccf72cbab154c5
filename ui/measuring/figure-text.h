/* Quality figures as the window words them. Rates are shown in per cent. */
#pragma once

#include "quality/figures.h"

/* Takes a figure to the unit in which it is shown. */
double tof_figure_scale(TofFigure figure, double value);

/* Such as "Temporal noise, mm". */
char *tof_figure_make_title(TofFigure figure);

/* Such as "2.41 mm", "+0.30 mm" for a difference, or a dash for NaN. */
char *tof_figure_format(TofFigure figure, double value, gboolean is_difference);
