#include "mcap-file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static gboolean fail_to_read(const TofMcapFile *file, const char *cause, GError **error)
{
    return tof_fail(error, TOF_ERROR_FILE, "cannot read %s: %s", file->path, cause);
}

static gboolean open_regular(TofMcapFile *file, const char *path, GError **error)
{
    struct stat status;

    /* Without O_NONBLOCK, opening a pipe would wait for a writer. */
    file->fd = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (file->fd < 0 || fstat(file->fd, &status) != 0)
        return fail_to_read(file, g_strerror(errno), error);
    if (S_ISDIR(status.st_mode))
        return fail_to_read(file, g_strerror(EISDIR), error);
    if (!S_ISREG(status.st_mode))
        return fail_to_read(file, "it is not a regular file; copy it to one first", error);
    file->size = status.st_size;
    return TRUE;
}

static gboolean check_magic(const TofMcapFile *file, GError **error)
{
    g_autoptr(GByteArray) buffer = g_byte_array_new();
    TofCursor start;

    if (file->size == 0)
        return tof_fail(error, TOF_ERROR_FORMAT, "%s is empty", file->path);
    if (!tof_mcap_file_read(file, 0, MIN(file->size, TOF_MCAP_MAGIC_SIZE), buffer, &start, error))
        return FALSE;
    if (start.left < TOF_MCAP_MAGIC_SIZE || memcmp(start.next, TOF_MCAP_MAGIC, start.left) != 0)
        return tof_fail(error, TOF_ERROR_FORMAT, "%s is not an MCAP file", file->path);
    return TRUE;
}

TofMcapFile *tof_mcap_file_open(const char *path, GError **error)
{
    g_autoptr(TofMcapFile) file = g_new0(TofMcapFile, 1);

    file->path = g_filename_display_name(path);
    return open_regular(file, path, error) && check_magic(file, error) ? g_steal_pointer(&file)
                                                                       : NULL;
}

void tof_mcap_file_free(TofMcapFile *file)
{
    if (file->fd >= 0)
        close(file->fd);
    g_free(file->path);
    g_free(file);
}

gboolean tof_mcap_file_read(const TofMcapFile *file, guint64 position, guint64 size,
                            GByteArray *buffer, TofCursor *piece, GError **error)
{
    if (position > file->size || size > file->size - position || size > TOF_MCAP_MAX_PIECE_SIZE)
        return tof_fail(error, TOF_ERROR_FORMAT,
                        "%s: the record at byte %" G_GUINT64_FORMAT
                        " runs past the end, or past the limit of %d MiB",
                        file->path, position, TOF_MCAP_MAX_CHUNK_MIB);

    g_byte_array_set_size(buffer, size);
    for (gsize done = 0; done < size;) {
        gssize got = pread(file->fd, buffer->data + done, size - done, (off_t)(position + done));

        if (got > 0)
            done += got;
        else if (got == 0)
            return fail_to_read(file, "it has shrunk since it was opened", error);
        else if (errno != EINTR)
            return fail_to_read(file, g_strerror(errno), error);
    }
    *piece = (TofCursor){buffer->data, size};
    return TRUE;
}
