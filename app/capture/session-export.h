/* Exports what a session shows, away from the main thread. For the session's thread. */
#pragma once

#include "export-file.h"
#include "session.h"

/* Writes `frame`; or with `request->is_range`, those frames of a replay, as a job of the session
 * that has its host settings and calibration. A colour map gets `scale`, if that is not NULL. */
void tof_session_export(TofSession *session, const TofExportRequest *request, TofDepthFrame *frame,
                        const TofColourScale *scale, GAsyncReadyCallback callback,
                        gpointer user_data);

/* The result is the finished file, for its report. */
TofExportFile *tof_session_export_finish(TofSession *session, GAsyncResult *result, GError **error);
