/* The last minute of a region's figures, and the moments at which settings were written. */
#pragma once

#include "plot.h"
#include "quality/figures.h"

typedef struct TofFigureHistory TofFigureHistory;

TofFigureHistory *tof_figure_history_new(void);
void tof_figure_history_free(TofFigureHistory *history);

/* Times are Unix time. A step back, as after a seek, starts the history afresh. */
void tof_figure_history_add(TofFigureHistory *history, const TofQuality *quality, gint64 wall_ns);
void tof_figure_history_mark(TofFigureHistory *history, gint64 wall_ns);

/* `baseline` may be NULL. */
void tof_figure_history_plot(const TofFigureHistory *history, TofFigure figure,
                             const TofQuality *baseline, TofPlot *plot);
