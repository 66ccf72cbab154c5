/* The histogram of a layer's values, on which the ends of its range are dragged. */
#pragma once

#include <gtk/gtk.h>

#include "view-layer.h"

#define TOF_TYPE_RANGE_HISTOGRAM (tof_range_histogram_get_type())
G_DECLARE_FINAL_TYPE(TofRangeHistogram, tof_range_histogram, TOF, RANGE_HISTOGRAM, GtkWidget)

/* Call it again whenever the layer changes. It counts only when it is drawn. */
void tof_range_histogram_show(TofRangeHistogram *self, TofViewLayer *layer);
