#include "output-file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sandbox.h"

#define MAX_LINKS 40 /* as in Linux */
#define NEW_FILE_MODE 0666

struct TofOutput {
    char *path;
    char *target;    /* where the links lead; NULL for a device or a pipe */
    char *temporary; /* the name of a whole file that is not yet in place, if it has one */
    TofOutputManner manner;
    gboolean overwrite;
    int fd;
    atomic_int failure; /* the errno of the first write or sync that failed */
};

static gboolean fail_with(const TofOutput *output, int cause, GError **error)
{
    if (cause == EEXIST && !output->overwrite)
        return tof_fail(error, TOF_ERROR_EXISTS, "%s already exists", output->path);
    return tof_fail(error, TOF_ERROR_FILE, "cannot write %s: %s", output->path, g_strerror(cause));
}

static char *name_beside(const char *path, const char *name)
{
    g_autofree char *folder = g_path_get_dirname(path);

    return g_build_filename(folder, name, NULL);
}

/* Unlike realpath(), this follows a link to a file that does not exist yet. */
static char *follow_links(const char *path)
{
    char *target = g_strdup(path);

    for (int i = 0; i < MAX_LINKS; i++) {
        g_autofree char *text = g_file_read_link(target, NULL);

        if (!text)
            break;

        g_autofree char *previous = target;

        target = g_path_is_absolute(text) ? g_strdup(text) : name_beside(previous, text);
    }
    return target;
}

static int create_exclusively(const char *path)
{
    return open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, NEW_FILE_MODE);
}

static char *make_temporary_name(const char *target)
{
    g_autofree char *uuid = g_uuid_string_random();
    g_autofree char *name = g_strconcat(".tofscope-", uuid, NULL);

    return name_beside(target, name);
}

/* The functions that return an int give 0 or an errno. */

static int open_growing(TofOutput *output)
{
    if (output->overwrite && unlink(output->target) != 0 && errno != ENOENT)
        return errno;
    output->fd = create_exclusively(output->target);
    return output->fd < 0 ? errno : 0;
}

/* A file with no name leaves nothing behind even if the program is killed. Naming it later takes
 * /proc, and FAT and NFS have no such files. */
static int open_whole(TofOutput *output)
{
    g_autofree char *folder = g_path_get_dirname(output->target);

    if (access("/proc/self/fd", X_OK) == 0)
        output->fd = open(folder, O_WRONLY | O_TMPFILE | O_CLOEXEC, NEW_FILE_MODE);
    if (output->fd >= 0)
        return 0;
    output->temporary = make_temporary_name(output->target);
    output->fd = create_exclusively(output->temporary);
    return output->fd < 0 ? errno : 0;
}

static int open_regular(TofOutput *output)
{
    output->target = follow_links(output->path);
    return output->manner == TOF_OUTPUT_WHOLE ? open_whole(output) : open_growing(output);
}

static int open_over(TofOutput *output, mode_t old_mode)
{
    /* A disk holds data just as a file does. */
    if (!output->overwrite && (S_ISREG(old_mode) || S_ISBLK(old_mode)))
        return EEXIST;
    if (!S_ISREG(old_mode)) {
        output->fd = open(output->path, O_WRONLY | O_NOCTTY | O_CLOEXEC);
        return output->fd < 0 ? errno : 0;
    }
    /* Replacing needs only the folder's permission, but a read-only file is meant to stay. */
    if (access(output->path, W_OK) != 0)
        return errno;

    int cause = open_regular(output);

    /* A file system without permissions refuses this, and then there are none to keep. */
    if (cause == 0)
        (void)fchmod(output->fd, old_mode & ACCESSPERMS);
    return cause;
}

static int open_any(TofOutput *output)
{
    struct stat old;

    if (stat(output->path, &old) == 0)
        return open_over(output, old.st_mode);
    return errno == ENOENT && *output->path ? open_regular(output) : errno;
}

static gboolean check_would_last(const char *path, GError **error)
{
    g_autofree char *target = follow_links(path), *folder = g_path_get_dirname(target);

    return !tof_sandbox_would_lose(folder) ||
           tof_fail(error, TOF_ERROR_FILE,
                    "cannot write %s: its folder is not shared with the sandbox", path);
}

TofOutput *tof_output_new(const char *path, TofOutputManner manner, gboolean overwrite,
                          GError **error)
{
    if (!check_would_last(path, error))
        return NULL;

    g_autoptr(TofOutput) output = g_new(TofOutput, 1);

    *output =
        (TofOutput){.path = g_strdup(path), .manner = manner, .overwrite = overwrite, .fd = -1};

    int cause = open_any(output);

    if (cause != 0) {
        fail_with(output, cause, error);
        return NULL;
    }
    return g_steal_pointer(&output);
}

gboolean tof_output_write(TofOutput *output, gconstpointer data, gsize size, GError **error)
{
    for (gsize done = 0; done < size && output->failure == 0;) {
        gssize written = write(output->fd, (const char *)data + done, size - done);

        if (written > 0)
            done += written;
        else if (written == 0)
            output->failure = ENOSPC;
        else if (errno != EINTR)
            output->failure = errno;
    }
    return output->failure == 0 || fail_with(output, output->failure, error);
}

gboolean tof_output_sync(TofOutput *output, GError **error)
{
    /* EINVAL is the answer of a pipe or a device that has nothing to sync. */
    if (output->failure == 0 && fdatasync(output->fd) != 0 && errno != EINVAL)
        output->failure = errno;
    return output->failure == 0 || fail_with(output, output->failure, error);
}

static int name_temporary(TofOutput *output)
{
    g_autofree char *self = g_strdup_printf("/proc/self/fd/%d", output->fd);

    output->temporary = make_temporary_name(output->target);
    return linkat(AT_FDCWD, self, AT_FDCWD, output->temporary, AT_SYMLINK_FOLLOW) == 0 ? 0 : errno;
}

static int rename_without_replacing(const char *from, const char *to)
{
    if (renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) == 0)
        return 0;
    if (errno != EINVAL && errno != ENOSYS)
        return errno;

    /* NFS and some FUSE file systems lack the flag. Claiming the name first is as safe. */
    int claim = create_exclusively(to);

    if (claim < 0)
        return errno;
    close(claim);
    if (rename(from, to) == 0)
        return 0;

    int cause = errno;

    unlink(to);
    return cause;
}

static int close_and_put_in_place(TofOutput *output)
{
    gboolean moves = output->target && output->manner == TOF_OUTPUT_WHOLE;
    int cause = moves && !output->temporary ? name_temporary(output) : 0;

    if (close(g_steal_fd(&output->fd)) != 0)
        return errno;
    if (cause != 0 || !moves)
        return cause;
    if (!output->overwrite)
        return rename_without_replacing(output->temporary, output->target);
    return rename(output->temporary, output->target) == 0 ? 0 : errno;
}

gboolean tof_output_commit(TofOutput *output, GError **error)
{
    if (!tof_output_sync(output, error))
        return FALSE;

    int cause = close_and_put_in_place(output);

    if (cause != 0)
        return fail_with(output, cause, error);
    g_clear_pointer(&output->temporary, g_free);
    return TRUE;
}

void tof_output_free(TofOutput *output)
{
    if (output->fd >= 0)
        close(output->fd);
    if (output->temporary)
        unlink(output->temporary);
    g_free(output->temporary);
    g_free(output->target);
    g_free(output->path);
    g_free(output);
}

const char *tof_output_get_path(const TofOutput *output)
{
    return output->path;
}
