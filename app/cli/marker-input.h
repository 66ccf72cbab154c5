/* Turns lines of text into markers as they arrive, so that a person or a rig can name moments of a
 * recording. It works in the default main context. */
#pragma once

#include "session.h"

typedef struct TofMarkerInput TofMarkerInput;

/* "-" is standard input. A named pipe may be opened and closed by any number of writers. */
TofMarkerInput *tof_marker_input_open(const char *path, GError **error);
void tof_marker_input_free(TofMarkerInput *input);

/* Starts and stops reading. Disconnect before closing the session, and free the input only once
 * that has been answered. */
void tof_marker_input_connect(TofMarkerInput *input, TofSession *session);
void tof_marker_input_disconnect(TofMarkerInput *input);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofMarkerInput, tof_marker_input_free)
