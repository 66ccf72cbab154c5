/* Finds what a lens needs among the many things that ROS and OpenCV write, in YAML or XML. Private
 * to this folder. Errors are TOF_ERROR_FORMAT, by file and line. */
#pragma once

#include <glib.h>

typedef enum {
    TOF_LENS_KEY_MATRIX,
    TOF_LENS_KEY_DISTORTION,
    TOF_LENS_KEY_MODEL,
    TOF_LENS_KEY_FISHEYE,
    TOF_LENS_KEY_WIDTH,
    TOF_LENS_KEY_HEIGHT,
    TOF_LENS_KEY_SIZE,
    TOF_N_LENS_KEYS,
} TofLensKey;

#define TOF_MAX_LENS_WORDS 16

typedef struct {
    guint line; /* from 1; 0 if the file lacks the key */

    /* A value's words, or a matrix's numbers row by row. Of more, only the count is kept. */
    char *words[TOF_MAX_LENS_WORDS];
    guint n_words;
} TofLensEntry;

typedef struct {
    TofLensEntry entries[TOF_N_LENS_KEYS];

    /* An unknown key that looks like a mistake for this one, and where. */
    struct {
        char *key;
        guint line;
    } near_misses[TOF_N_LENS_KEYS];
} TofLensEntries;

/* As ROS spells it. */
const char *tof_lens_key_name(TofLensKey key);

/* `entries` starts as zeros, and needs clearing whatever the result. */
gboolean tof_lens_entries_parse_yaml(TofLensEntries *entries, const char *name, const char *text,
                                     GError **error);
gboolean tof_lens_entries_parse_xml(TofLensEntries *entries, const char *name, const char *text,
                                    GError **error);
void tof_lens_entries_clear(TofLensEntries *entries);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TofLensEntries, tof_lens_entries_clear)
