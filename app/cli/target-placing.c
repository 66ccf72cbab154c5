#include "target-placing.h"

#include <stdio.h>
#include <unistd.h>

#include "command.h"
#include "quantity.h"

gboolean tof_ask_to_place_target(double distance_mm, GError **error)
{
    g_autofree char *distance = tof_quantity_format(distance_mm, "mm");
    char key = 0;

    fprintf(stderr, "Put the target at %s, square to the camera, and press Enter: ", distance);
    while (key != '\n' && !tof_interrupted && read(STDIN_FILENO, &key, 1) == 1)
        continue;
    if (key != '\n' || !isatty(STDIN_FILENO))
        fputc('\n', stderr);
    if (tof_interrupted)
        return tof_fail(error, TOF_ERROR_CANCELLED, "interrupted");
    return key == '\n' ||
           tof_fail(
               error, TOF_ERROR_USAGE,
               "nobody confirmed that the target is at %s; run the plan at a terminal, or give "
               "--move-with COMMAND",
               distance);
}

gboolean tof_run_to_place_target(const char *command, double distance_mm, GError **error)
{
    g_autofree char *distance = tof_quantity_format(distance_mm, "");
    g_autofree char *line = g_strjoin(" ", command, distance, NULL);
    g_autofree char *printed = NULL;
    g_autoptr(GError) failure = NULL;
    int status;

    if (g_spawn_command_line_sync(line, &printed, NULL, &status, &failure)) {
        fputs(printed, stderr);
        g_spawn_check_wait_status(status, &failure);
    }
    return !failure || tof_fail(error, TOF_ERROR_DEVICE, "\"%s\" did not move the target: %s", line,
                                failure->message);
}
