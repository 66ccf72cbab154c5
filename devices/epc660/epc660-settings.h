/* The epc660's derived settings and rules: the pure half of TofDriver that deals with settings. */
#pragma once

#include "epc660.h"

/* Indices into the driver's states. */
enum {
    TOF_EPC660_READY,
    TOF_EPC660_RUN,
    TOF_EPC660_POWER_DOWN,
};

gboolean tof_epc660_plan(TofConfiguration *configuration, const TofChanges *changes,
                         GError **error);
void tof_epc660_derive(TofConfiguration *configuration);
gboolean tof_epc660_check(const TofConfiguration *configuration, GError **error);
gboolean tof_epc660_route(const TofConfiguration *from, const TofConfiguration *to, GArray *writes,
                          GError **error);

/* The parts of those that hold on a kit too: the reductions that binning needs, and the frame rate
 * and the rating. */
void tof_epc660_plan_reductions(TofConfiguration *configuration, const TofChanges *changes);
void tof_epc660_derive_reports(TofConfiguration *configuration);

/* The rules that hold at every moment. The rest matter once the shutter is released, and until
 * then registers may be written in any order (13.5). */
gboolean tof_epc660_check_outputs(const TofConfiguration *configuration, GError **error);

/* Whether every step of table 29's power-up has been made. */
gboolean tof_epc660_is_powered(const TofConfiguration *configuration);

/* What must hold before the shutter is released, beside the rules: that the sequencer runs, and
 * that the picture that the bridge was told of is the one that the chip will send. */
gboolean tof_epc660_check_ready(const TofConfiguration *configuration, GError **error);
