/* The window's messages. Their text is never markup, and wraps where a toast would cut it off. */
#pragma once

#include <adwaita.h>

#include "recording-report.h"

AdwToast *tof_toast_new(const char *text);

/* Names a finished recording, with a button that opens it through the action "win.open-source". */
AdwToast *tof_recorded_toast_new(const char *path, const TofRecordingReport *report);
