/* Frames that tests paint by hand. */
#pragma once

#include "depth-frame.h"

/* Every pixel starts invalid, with no amplitude. The focal length is the width. */
TofDepthFrame *tof_test_frame_new(guint width, guint height);

/* Makes a pixel valid, at a point given in metres. */
void tof_test_frame_put(TofDepthFrame *frame, gsize pixel, float x, float y, float z);
