/* A user's edits to the settings of an open session: their pace, their confirmation, and undo.
 *
 * One edit is under way at a time, and of those that wait only the newest for each field is kept,
 * so no hand can flood the bus. For the session's thread, where these signals come:
 *
 *   "changed" ()          what is pending, or what can be undone, has changed
 *   "written" (const TofChanges *, GError *)
 *                         an edit was applied, or else refused with that error
 *   "hazard" (const char *)
 *                         an edit can harm the camera, and waits for tof_edits_answer() */
#pragma once

#include "session.h"

#define TOF_TYPE_EDITS (tof_edits_get_type())
G_DECLARE_FINAL_TYPE(TofEdits, tof_edits, TOF, EDITS, GObject)

/* The settings as they are now are the ones that a reset goes back to. */
TofEdits *tof_edits_new(TofSession *session);

/* `continues` marks each value of a drag but its first. Those are written at most ten times a
 * second, and are undone together. */
void tof_edits_set(TofEdits *self, const TofField *field, double value, gboolean continues);

/* A batch is written, refused and undone as a whole. It keeps a reference. */
void tof_edits_apply(TofEdits *self, TofChanges *changes);

/* Until it is answered, further edits are dropped. */
void tof_edits_answer(TofEdits *self, gboolean confirmed);

/* Whether an edit of the field waits or is under way. */
gboolean tof_edits_is_pending(TofEdits *self, const TofField *field);

/* Undoing also restores the settings that followed from the edited ones. */
gboolean tof_edits_can_undo(TofEdits *self);
gboolean tof_edits_can_redo(TofEdits *self);
void tof_edits_undo(TofEdits *self);
void tof_edits_redo(TofEdits *self);

/* Whether a user can change that setting on this source, whatever its bridge allows. */
gboolean tof_edits_can_change(TofEdits *self, const TofField *field);

/* Whether it is such a setting, and `settings` has it at another value than the first. */
gboolean tof_edits_is_changed(TofEdits *self, const TofField *field, const TofSettings *settings);

/* Goes back to the first value of a field, or with NULL of them all. That too can be undone. */
void tof_edits_reset(TofEdits *self, const TofField *field);

/* Drops the edits that wait. Call it before the session is closed. */
void tof_edits_cancel(TofEdits *self);
