/* Named pieces of text in the order in which they were added, such as a camera's identity. */
#pragma once

#include <glib.h>

typedef struct {
    char *key; /* lower case with underscores, as in JSON output */
    char *text;
} TofFact;

/* An array of TofFact that frees them. */
GPtrArray *tof_facts_new(void);
void tof_facts_add(GPtrArray *facts, const char *key, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Returns NULL if there is no such fact. */
const char *tof_facts_get(const GPtrArray *facts, const char *key);
