/* The S110D's derived settings and rules: the pure half of TofDriver that deals with settings. */
#pragma once

#include "s110d-packet.h"
#include "s110d.h"

/* What data_format_sel holds (table 18). */
typedef struct {
    gboolean radial, intensity;
    double frame_rate;
} TofS110dFormat;

TofS110dFormat tof_s110d_parse_format(guint data_format_sel);

gboolean tof_s110d_plan(TofConfiguration *configuration, const TofChanges *changes, GError **error);
void tof_s110d_derive(TofConfiguration *configuration);
gboolean tof_s110d_check(const TofConfiguration *configuration, GError **error);
gboolean tof_s110d_route(const TofConfiguration *from, const TofConfiguration *to, GArray *writes,
                         GError **error);
TofWireFormat tof_s110d_wire_format(const TofConfiguration *configuration);

/* Whether the present state takes anything but a sleep command. Fails with TOF_ERROR_REFUSED. */
gboolean tof_s110d_check_awake(const TofConfiguration *configuration, GError **error);

/* Applies what a command does that no register would show afterwards. */
void tof_s110d_follow_command(TofConfiguration *configuration, const TofS110dMessage *message);
