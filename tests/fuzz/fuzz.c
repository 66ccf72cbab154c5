#include "fuzz.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

const char *tof_fuzz_make_file(TofCursor bytes)
{
    static int file = -1;
    static char path[32];

    if (file < 0)
        file = memfd_create("input", MFD_CLOEXEC);
    if (ftruncate(file, 0) != 0 || pwrite(file, bytes.next, bytes.left, 0) != (gssize)bytes.left)
        g_error("cannot make a file of the input");
    g_snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    return path;
}

GBytes *tof_fuzz_take(TofCursor *input, gsize size)
{
    const gsize taken = input->failed ? 0 : MIN(size, input->left);

    return g_bytes_new(tof_take_bytes(input, taken), taken);
}

guint8 *tof_fuzz_tile(TofCursor input, gsize size)
{
    guint8 *bytes = g_malloc0(size);

    for (gsize done = 0; input.left > 0 && done < size; done += input.left)
        memcpy(bytes + done, input.next, MIN(input.left, size - done));
    return bytes;
}

void tof_fuzz_touch(gconstpointer bytes, gsize size)
{
    if (size > 0) {
        const volatile guint8 *ends = bytes;

        (void)(ends[0] + ends[size - 1]);
    }
}
