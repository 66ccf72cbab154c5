/* A bridge description: which camera hangs on which devices, and how it is wired. docs/bridges.md
 * gives the format. One thread at a time may use one. */
#pragma once

#include "bridges/frame-fit.h"
#include "bridges/part.h"
#include "yaml-reader.h"

#define TOF_DESCRIPTION_VERSION 1

/* It owns all that it points to but the wiring. */
typedef struct {
    char *path;  /* of its file; NULL if it is built in or a draft */
    char *title; /* or NULL */
    const TofWiring *wiring;

    TofPart video;
    TofFrameChoice frame;

    TofPart control;
    guint bus_hz; /* 0 if that is not ours to set */

    TofSettings *switches; /* the driver's, and a U300's */
} TofDescription;

/* Copies the parts. The bus gets the camera's usual speed, and a bare epc660 needs_sequencer. */
TofDescription *tof_description_new(const TofWiring *wiring, const TofPart *video,
                                    const TofPart *control);
void tof_description_free(TofDescription *description);

/* Both report mistakes by file and line, as TOF_ERROR_FORMAT. */
TofDescription *tof_description_read(TofYamlReader *reader, GError **error);
TofDescription *tof_description_load(const char *path, GError **error);

/* Text that reads back as the same description. */
char *tof_description_to_yaml(const TofDescription *description);

/* Its own title, or one made from the camera's and the adapter's. */
char *tof_description_get_title(const TofDescription *description);

/* The switches that it may set, as TofSwitch ending in one without a name. */
GArray *tof_description_list_switches(const TofDescription *description);

/* Sets those of `switches` that it may have. */
void tof_description_take_switches(TofDescription *description, const TofSettings *switches);

/* The words for TofPadding in a description, ending in NULL. */
extern const char *const tof_padding_names[];

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofDescription, tof_description_free)
