/* What a script may send to an S110D. A pure function. */
#pragma once

#include "s110d.h"

gboolean tof_s110d_vet(TofConfiguration *simulated, const TofScriptLine *line, gboolean unsafe,
                       GError **error);
