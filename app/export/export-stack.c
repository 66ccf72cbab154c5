#include "export-stack.h"

#include <math.h>
#include <string.h>

static gboolean write_header(TofExportStack *stack, const TofExportArray *array, GError **error)
{
    const gsize shape[] = {stack->request->n_frames, array->shape[0], array->shape[1],
                           array->shape[2]};
    guint stacked = stack->request->is_range ? 1 : 0;

    stack->layout = *array;
    return tof_npy_write_header(stack->output, array->type, shape + 1 - stacked,
                                array->n_dimensions + stacked, error);
}

static gboolean write_array(TofExportStack *stack, const TofExportArray *array, GError **error)
{
    for (guint i = 0; i < array->n_pieces; i++) {
        if (!tof_output_write(stack->output, array->pieces[i], array->piece_bytes, error))
            return FALSE;
    }
    stack->n_written++;
    return TRUE;
}

static gpointer make_blank_piece(const TofExportStack *stack)
{
    gsize size = stack->layout.piece_bytes;
    gpointer piece = g_malloc(size);

    memset(piece, g_str_equal(stack->plane, "status") ? TOF_EXPORT_NO_STATUS : 0, size);
    for (gsize i = 0; stack->layout.type == TOF_NPY_FLOAT32 && i < size / sizeof(float); i++)
        ((float *)piece)[i] = NAN;
    return piece;
}

static gboolean fill_up_to(TofExportStack *stack, guint64 index, GError **error)
{
    if (stack->n_written == index)
        return TRUE;

    g_autofree gpointer piece = make_blank_piece(stack);
    TofExportArray blank = stack->layout;

    for (guint i = 0; i < blank.n_pieces; i++)
        blank.pieces[i] = piece;
    while (stack->n_written < index) {
        if (!write_array(stack, &blank, error))
            return FALSE;
    }
    return TRUE;
}

gboolean tof_export_stack_add(TofExportStack *stack, guint64 index, const TofExportArray *array,
                              GError **error)
{
    if (stack->n_written == 0 && !write_header(stack, array, error))
        return FALSE;
    if (memcmp(array->shape, stack->layout.shape, sizeof array->shape) != 0)
        return tof_fail(error, TOF_ERROR_USAGE,
                        "frame %" G_GUINT64_FORMAT
                        " has another size than those before it, and one array cannot hold both; "
                        "end the range there",
                        stack->request->first + index);
    return fill_up_to(stack, index, error) && write_array(stack, array, error);
}

gboolean tof_export_stack_finish(TofExportStack *stack, GError **error)
{
    return fill_up_to(stack, stack->request->n_frames, error);
}
