/* The command line. Its names, JSON keys and exit statuses are promised to scripts: add to them,
 * and never change them. Results go to standard output, and everything else to standard error. */
#pragma once

/* Returns the exit status. */
int tof_cli_main(int argc, char **argv);
