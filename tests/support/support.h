/* Helpers for the C tests. */
#pragma once

#include "errors.h"

/* The path of a real sample, such as "epc660-dcs/DCS04.bin". Where the samples are absent, marks
 * the test as skipped and returns NULL. */
char *tof_test_sample(const char *name);

/* A path in a folder that belongs to the running test and is removed after it. */
char *tof_test_scratch(const char *name);

/* Runs the main context until the condition holds. */
#define UNTIL(condition)                                                                           \
    while (!(condition))                                                                           \
    g_main_context_iteration(NULL, TRUE)

/* Asserts that `*error` has the code and that its message contains `words`, and clears it. */
#define tof_assert_error(error, code, words)                                                       \
    G_STMT_START                                                                                   \
    {                                                                                              \
        g_assert_error(*(error), TOF_ERROR, (code));                                               \
        tof_test_consume_error((error), (words));                                                  \
    }                                                                                              \
    G_STMT_END

void tof_test_consume_error(GError **error, const char *words);
