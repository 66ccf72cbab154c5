/* Carries edits to a session no faster than the camera takes them: one is under way at a time,
 * and of those that wait, only the newest for each field is kept. For the main thread.
 *
 *   "written" (const TofChange *, GError *)
 *       the newest edit of a field has been applied, or else refused with that error */
#pragma once

#include "session.h"

#define TOF_TYPE_SETTING_WRITER (tof_setting_writer_get_type())
G_DECLARE_FINAL_TYPE(TofSettingWriter, tof_setting_writer, TOF, SETTING_WRITER, GObject)

TofSettingWriter *tof_setting_writer_new(TofSession *session);

/* `unsafe` is as for tof_session_apply(), and covers this one value. */
void tof_setting_writer_write(TofSettingWriter *self, const TofField *field, double value,
                              gboolean unsafe);

/* Whether an edit of the field waits or is under way. */
gboolean tof_setting_writer_is_writing(TofSettingWriter *self, const TofField *field);

/* Drops the edits that wait. Call it before the session is closed. */
void tof_setting_writer_cancel(TofSettingWriter *self);
