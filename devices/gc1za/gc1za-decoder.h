/* The camera's three bus formats (2.2): bytes in, whole pictures out. It has no clock and does no
 * I/O. One thread at a time may use a decoder.
 *
 *   14-bit  Little-endian words with VD and HD in the top two bits, fed in pieces of any size. The
 *           order and polarity of the two, and the alignment of the bytes, are found in the stream.
 *   16-bit  Little-endian words without blanking, one picture to a call.
 *   36-bit  Likewise, but a depth pixel is the three bytes of IMG_DAT[23:0], lowest first.
 *
 * No document says how a bridge packs the last two; these are the plainest ways. */
#pragma once

#include "gc1za.h"

#define TOF_GC1ZA_LINE_WORDS (2 * TOF_GC1ZA_WIDTH)

typedef struct TofGc1zaDecoder TofGc1zaDecoder;

typedef struct {
    gboolean is_bayer;       /* 480 lines; else 240, with a depth and an IR word for each pixel */
    gboolean ir_first;       /* the order of those two */
    const guint16 *words;    /* without sync bits; the decoder's, and valid during the call */
    gsize n_skipped;         /* pixel words since the last picture that made none */
    gboolean follows_damage; /* they were more than a few strays, so a picture may be missing */
} TofGc1zaPicture;

typedef void (*TofGc1zaPictureFunc)(const TofGc1zaPicture *picture, gpointer user_data);

/* `switches` are those of gc1za.h. */
TofGc1zaDecoder *tof_gc1za_decoder_new(TofGc1zaBus bus, const TofSettings *switches,
                                       TofGc1zaPictureFunc func, gpointer user_data);
void tof_gc1za_decoder_free(TofGc1zaDecoder *decoder);

void tof_gc1za_decoder_feed(TofGc1zaDecoder *decoder, const guint8 *bytes, gsize size);

/* At the end of a file: passes on a last picture that lacks only the blanking after it. */
void tof_gc1za_decoder_flush(TofGc1zaDecoder *decoder);

/* At a gap or the end: forgets any picture under way. Returns the pixel words skipped since
 * the last picture. */
gsize tof_gc1za_decoder_abandon(TofGc1zaDecoder *decoder);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofGc1zaDecoder, tof_gc1za_decoder_free)
