/* All that the window shows of an open source, below its header bar. */
#pragma once

#include "sidebar.h"

#define TOF_TYPE_BENCH_PAGE (tof_bench_page_get_type())
G_DECLARE_FINAL_TYPE(TofBenchPage, tof_bench_page, TOF, BENCH_PAGE, GtkBox)

TofViews *tof_bench_page_get_views(TofBenchPage *self);
TofSidebar *tof_bench_page_get_sidebar(TofBenchPage *self);

/* The pane with the region's figures, which is shown or hidden as a whole. */
GtkWidget *tof_bench_page_get_figures(TofBenchPage *self);

void tof_bench_page_set_workbench(TofBenchPage *self, const TofWorkbench *bench);

void tof_bench_page_save_layout(TofBenchPage *self, GKeyFile *memory);
void tof_bench_page_restore_layout(TofBenchPage *self, GKeyFile *memory);
