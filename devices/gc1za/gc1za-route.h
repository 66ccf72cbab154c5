/* The order of writes. The camera takes one byte a frame, so whatever lies between two bytes is in
 * force for a whole frame, and must be legal. A pure function. */
#pragma once

#include "gc1za.h"

gboolean tof_gc1za_route(const TofConfiguration *from, const TofConfiguration *to, GArray *writes,
                         GError **error);
