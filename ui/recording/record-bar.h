/* The buttons that run the source, record it and add markers. They use the window's actions, which
 * the functions below carry out. */
#pragma once

#include "workbench.h"

#define TOF_TYPE_RECORD_BAR (tof_record_bar_get_type())
G_DECLARE_FINAL_TYPE(TofRecordBar, tof_record_bar, TOF, RECORD_BAR, GtkBox)

void tof_record_bar_set_workbench(TofRecordBar *self, const TofWorkbench *bench);

void tof_record_bar_toggle_running(TofRecordBar *self);
void tof_record_bar_toggle_recording(TofRecordBar *self);

/* Names the present moment with the text in the bar's entry, or else with a number. */
void tof_record_bar_mark(TofRecordBar *self);

/* Where the session is recording, or last did; NULL if it never has. */
const char *tof_session_get_recording_path(TofSession *session);
