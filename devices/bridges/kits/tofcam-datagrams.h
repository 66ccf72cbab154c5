/* Puts a TOFcam-660's image together from its UDP datagrams, which may come in any order, twice or
 * never. It does no input or output, and belongs to one thread. */
#pragma once

#include <glib.h>

/* Starts as zeros. */
typedef struct {
    guint8 *bytes; /* the image */
    gsize size;

    guint8 *have; /* a flag for each of its bytes */
    gsize n_missing;
    guint16 number; /* of its measurement */
    gboolean under_way;
    gboolean has_closed; /* it was finished or given up */
} TofTofcamAssembly;

typedef enum {
    TOF_TOFCAM_IGNORED, /* malformed, a repeat, or late */
    TOF_TOFCAM_ADDED,
    TOF_TOFCAM_FINISHED, /* the image is whole, and stays so until the next datagram */
} TofTofcamProgress;

/* A datagram of a later measurement starts afresh. */
TofTofcamProgress tof_tofcam_assemble(TofTofcamAssembly *assembly, const guint8 *datagram,
                                      gsize size);

/* Gives up any image under way, so that its late datagrams are ignored. */
void tof_tofcam_assembly_abandon(TofTofcamAssembly *assembly);

void tof_tofcam_assembly_clear(TofTofcamAssembly *assembly);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TofTofcamAssembly, tof_tofcam_assembly_clear)
