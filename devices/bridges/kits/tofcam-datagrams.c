#include "tofcam-datagrams.h"

#include <string.h>

#include "tofcam-protocol.h"

#define HEAD_BYTES 20

/* A number this far behind is late. Further back, the camera has started counting again. */
#define MAX_LAG 16

/* The head also counts and numbers the datagrams, but the offsets alone say all that is needed. */
typedef struct {
    guint16 number;
    gsize total, size, offset;
} Head;

static gboolean parse_head(const guint8 *datagram, gsize size, Head *head)
{
    if (size < HEAD_BYTES)
        return FALSE;
    *head = (Head){tof_tofcam_u16(datagram), tof_tofcam_u32(datagram + 2),
                   tof_tofcam_u16(datagram + 6), tof_tofcam_u32(datagram + 8)};
    return head->total <= TOF_TOFCAM_MAX_IMAGE_BYTES && head->size > 0 &&
           head->size <= size - HEAD_BYTES && head->size <= head->total &&
           head->offset <= head->total - head->size;
}

void tof_tofcam_assembly_abandon(TofTofcamAssembly *assembly)
{
    /* A wait in which nothing was taken forgets the number, in case the camera uses it again. */
    assembly->has_closed = assembly->under_way;
    assembly->under_way = FALSE;
}

static gboolean is_late(const TofTofcamAssembly *assembly, guint16 number)
{
    if (assembly->under_way)
        return (guint16)(assembly->number - 1 - number) < MAX_LAG;
    return assembly->has_closed && (guint16)(assembly->number - number) <= MAX_LAG;
}

static void begin(TofTofcamAssembly *assembly, const Head *head)
{
    assembly->bytes = g_realloc(assembly->bytes, head->total);
    assembly->have = memset(g_realloc(assembly->have, head->total), 0, head->total);
    assembly->size = assembly->n_missing = head->total;
    assembly->number = head->number;
    assembly->under_way = TRUE;
}

TofTofcamProgress tof_tofcam_assemble(TofTofcamAssembly *assembly, const guint8 *datagram,
                                      gsize size)
{
    Head head;

    if (!parse_head(datagram, size, &head) || is_late(assembly, head.number))
        return TOF_TOFCAM_IGNORED;
    if (!assembly->under_way || head.number != assembly->number)
        begin(assembly, &head);
    if (head.total != assembly->size || memchr(assembly->have + head.offset, TRUE, head.size))
        return TOF_TOFCAM_IGNORED;

    memcpy(assembly->bytes + head.offset, datagram + HEAD_BYTES, head.size);
    memset(assembly->have + head.offset, TRUE, head.size);
    assembly->n_missing -= head.size;
    if (assembly->n_missing > 0)
        return TOF_TOFCAM_ADDED;
    tof_tofcam_assembly_abandon(assembly);
    return TOF_TOFCAM_FINISHED;
}

void tof_tofcam_assembly_clear(TofTofcamAssembly *assembly)
{
    g_free(assembly->bytes);
    g_free(assembly->have);
    *assembly = (TofTofcamAssembly){0};
}
