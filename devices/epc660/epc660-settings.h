/* The epc660's derived settings and rules: the pure half of TofDriver that deals with settings. */
#pragma once

#include "epc660.h"

gboolean tof_epc660_plan(TofConfiguration *configuration, const TofChanges *changes,
                         GError **error);
void tof_epc660_derive(TofConfiguration *configuration);
gboolean tof_epc660_check(const TofConfiguration *configuration, GError **error);
TofWireFormat tof_epc660_wire_format(const TofConfiguration *configuration);

/* How long one DCS frame takes, from its start to the start of the next (table 17). */
gint64 tof_epc660_dcs_period_ns(const TofConfiguration *configuration);
