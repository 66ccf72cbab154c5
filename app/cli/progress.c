#include "progress.h"

#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define USUAL_COLUMNS 80
#define MAX_CELLS 40

/* A line that wrapped could not be drawn over, and some terminals wrap at the last column. */
static int find_room(void)
{
    struct winsize size;
    gboolean known = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;

    return (known ? size.ws_col : USUAL_COLUMNS) - 1;
}

TofProgress tof_progress_begin(guint64 n_frames)
{
    TofProgress progress = {n_frames, .visible = n_frames > 1 && isatty(STDERR_FILENO)};

    tof_progress_update(&progress, 0);
    return progress;
}

/* Only a carriage return moves the cursor, so that the simplest terminal will do. */
void tof_progress_update(TofProgress *progress, guint64 n_done)
{
    if (!progress->visible)
        return;

    g_autofree char *total = g_strdup_printf("%" G_GUINT64_FORMAT, progress->n_frames);
    g_autofree char *count =
        g_strdup_printf("%*" G_GUINT64_FORMAT "/%s frames", (int)strlen(total), n_done, total);
    int room = find_room();
    int n_cells = MIN(room - (int)(strlen(count) + strlen("[] ")), MAX_CELLS);
    g_autoptr(GString) line = g_string_new(count);

    if (n_cells > 0) {
        g_autofree char *filled = g_strnfill(n_done * n_cells / progress->n_frames, '#');

        g_string_printf(line, "[%-*s] %s", n_cells, filled, count);
    }
    progress->length = MIN((int)line->len, room);
    fprintf(stderr, "\r%.*s", progress->length, line->str);
}

void tof_progress_end(TofProgress *progress)
{
    if (progress->visible)
        fprintf(stderr, "\r%*s\r", progress->length, "");
    progress->visible = FALSE;
}
