#include "npy-file.h"

/* The caller's elements go to the file as they lie in memory. */
G_STATIC_ASSERT(G_BYTE_ORDER == G_LITTLE_ENDIAN);

#define PREAMBLE "\x93NUMPY\x01\x00"
#define PREAMBLE_SIZE 8
#define TEXT_START (PREAMBLE_SIZE + sizeof(guint16))
#define DATA_ALIGNMENT 64

static const char *const descriptors[] = {
    [TOF_NPY_UINT8] = "|u1",
    [TOF_NPY_UINT16] = "<u2",
    [TOF_NPY_FLOAT32] = "<f4",
};

gboolean tof_npy_write_header(TofOutput *output, TofNpyType type, const gsize *shape,
                              guint n_dimensions, GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);

    g_string_printf(text, "{'descr': '%s', 'fortran_order': False, 'shape': (", descriptors[type]);
    for (guint i = 0; i < n_dimensions; i++)
        g_string_append_printf(text, "%s%" G_GSIZE_FORMAT, i > 0 ? ", " : "", shape[i]);
    g_string_append(text, n_dimensions == 1 ? ",), }" : "), }");
    while ((TEXT_START + text->len + 1) % DATA_ALIGNMENT != 0)
        g_string_append_c(text, ' ');
    g_string_append_c(text, '\n');

    guint16 length = text->len;

    return tof_output_write(output, PREAMBLE, PREAMBLE_SIZE, error) &&
           tof_output_write(output, &length, sizeof length, error) &&
           tof_output_write(output, text->str, text->len, error);
}
