/* The two ways in which the command line has a real target moved. Each returns once it is there. */
#pragma once

#include <glib.h>

/* Asks on standard error, and waits for a line on standard input. */
gboolean tof_ask_to_place_target(double distance_mm, GError **error);

/* Runs the command, with the distance in mm as its last argument and without a shell. What it
 * prints goes to standard error. */
gboolean tof_run_to_place_target(const char *command, double distance_mm, GError **error);
