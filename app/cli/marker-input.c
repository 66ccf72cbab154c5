#include "marker-input.h"

#include <errno.h>
#include <fcntl.h>
#include <glib-unix.h>
#include <sys/stat.h>

#include "errors.h"

/* The rest of a longer line is ignored. */
#define MAX_NAME_BYTES 500

struct TofMarkerInput {
    int descriptor;
    guint watch;
    TofSession *session; /* NULL unless it is reading */
    GString *line;
    guint count, n_unanswered;
};

TofMarkerInput *tof_marker_input_open(const char *path, GError **error)
{
    struct stat status;

    /* Holding a pipe's other end too keeps it from ending with its first writer. */
    int access = stat(path, &status) == 0 && S_ISFIFO(status.st_mode) ? O_RDWR : O_RDONLY;
    int descriptor = g_str_equal(path, "-") ? dup(STDIN_FILENO) : open(path, access | O_CLOEXEC);

    if (descriptor >= 0 && fstat(descriptor, &status) == 0 && S_ISDIR(status.st_mode)) {
        close(g_steal_fd(&descriptor));
        errno = EISDIR;
    }
    if (descriptor < 0) {
        g_set_error(error, TOF_ERROR, TOF_ERROR_FILE, "cannot read markers from %s: %s", path,
                    g_strerror(errno));
        return NULL;
    }

    TofMarkerInput *input = g_new0(TofMarkerInput, 1);

    input->descriptor = descriptor;
    input->line = g_string_new(NULL);
    return input;
}

void tof_marker_input_free(TofMarkerInput *input)
{
    tof_marker_input_disconnect(input);
    close(input->descriptor);
    g_string_free(input->line, TRUE);
    g_free(input);
}

static void on_marked(GObject *session, GAsyncResult *result, gpointer user_data)
{
    TofMarkerInput *input = user_data;

    if (--input->n_unanswered == 0 && input->session)
        tof_marker_input_connect(input, input->session);
}

/* A bare Enter is a marker too, named by its number. */
static void end_line(TofMarkerInput *input)
{
    input->count++;
    if (!*g_strstrip(input->line->str))
        g_string_printf(input->line, "%u", input->count);
    input->n_unanswered++;
    tof_session_mark(input->session, input->line->str, on_marked, input);
    g_string_truncate(input->line, 0);
}

static gboolean on_readable(int descriptor, GIOCondition condition, gpointer user_data)
{
    TofMarkerInput *input = user_data;
    char bytes[256];
    ssize_t size = read(descriptor, bytes, sizeof bytes);

    for (ssize_t i = 0; i < size; i++) {
        if (bytes[i] == '\n')
            end_line(input);
        else if (input->line->len < MAX_NAME_BYTES)
            g_string_append_c(input->line, bytes[i]);
    }
    if (size == 0 || (size < 0 && errno != EINTR && errno != EAGAIN)) {
        if (input->line->len > 0)
            end_line(input);
        input->session = NULL;
    } else if (input->n_unanswered == 0) {
        return G_SOURCE_CONTINUE;
    }

    /* Reading waits for the answers, or a flood of lines would hold up the request to stop. */
    input->watch = 0;
    return G_SOURCE_REMOVE;
}

void tof_marker_input_connect(TofMarkerInput *input, TofSession *session)
{
    input->session = session;
    input->watch = g_unix_fd_add(input->descriptor, G_IO_IN | G_IO_HUP, on_readable, input);
}

void tof_marker_input_disconnect(TofMarkerInput *input)
{
    g_clear_handle_id(&input->watch, g_source_remove);
    input->session = NULL;
}
