/* What the user has chosen to see, kept as the states of actions, so that buttons, shortcuts and
 * the saved layout all reach it in one way. "action-state-changed" follows every change. */
#pragma once

#include <gio/gio.h>

#include "view-id.h"

typedef enum {
    TOF_TOOL_MOVE,
    TOF_TOOL_REGION,
    TOF_TOOL_LINE,
} TofTool;

GActionGroup *tof_view_choices_new(void);

/* As in the names of actions, such as "raw-0". */
const char *tof_view_name(TofViewId view);

gboolean tof_view_choices_get_flag(GActionGroup *choices, const char *name);

/* For a choice among words, which stand in the order of the enum that they name. */
guint tof_view_choices_get(GActionGroup *choices, const char *name);
void tof_view_choices_set(GActionGroup *choices, const char *name, guint value);

gboolean tof_view_choices_is_shown(GActionGroup *choices, TofViewId view);
guint tof_view_choices_count_shown(GActionGroup *choices);
gboolean tof_view_choices_is_alone(GActionGroup *choices, TofViewId view);
void tof_view_choices_set_shown(GActionGroup *choices, TofViewId view, gboolean shown);

/* A view that the source lacks is not shown, but stays chosen for the next source. */
void tof_view_choices_set_available(GActionGroup *choices, TofViewId view, gboolean available);

void tof_view_choices_save(GActionGroup *choices, GKeyFile *file, const char *group);
void tof_view_choices_restore(GActionGroup *choices, GKeyFile *file, const char *group);
