/* Point clouds as binary PCD 0.7, the Point Cloud Library's format. Any thread may call this. */
#pragma once

#include "depth-frame.h"
#include "output-file.h"

/* Writes an organised cloud with the fields of TofPointRecords. The caller commits the output. */
gboolean tof_pcd_write(TofOutput *output, const TofDepthFrame *frame, GError **error);
