#include "s110d-decoder.h"

#include <string.h>

#define LINE_PIXELS (TOF_S110D_WIDTH / 2)

/* Data bytes are taken for words as they lie. */
G_STATIC_ASSERT(G_BYTE_ORDER == G_LITTLE_ENDIAN);

/* SSE2 has no byte shuffle, and spelling one out costs more than it saves. */
#ifdef __x86_64__
#define FIRST_ISA_WITH_SHUFFLES TOF_ISA_AVX2
#else
#define FIRST_ISA_WITH_SHUFFLES TOF_ISA_BASELINE
#endif

typedef guint8 Bytes __attribute__((vector_size(32)));
typedef guint32 Groups __attribute__((vector_size(32)));

typedef struct {
    TofS110dUnpackJob given;
    gboolean shuffles;
} Job;

/* A group of five bytes has bits 9:2 of four samples and then a byte with bits 1:0 of each. This
 * gives bits 7:0 of the four. It is a macro so that it serves both one group and a vector. */
#define JOIN_GROUP(high, low)                                                                      \
    (((high) << 2 & 0xFCFCFCFC) | (((low) | (low) << 6 | ((low) | (low) << 6) << 12) & 0x03030303))

/* Compilers do not find the shuffles for a stride of five bytes. Starting one byte early puts three
 * whole groups in each half of the vector, and shuffles within a half are the cheap ones. This
 * reads a byte on either side of the six groups, and writes eight bytes beyond their data. */
TOF_KERNEL_BODY void read_six_groups(const guint8 *bytes, guint8 *data)
{
    Bytes in;

    memcpy(&in, bytes - 1, sizeof in);

    Bytes high =
        __builtin_shufflevector(in, in, 1, 2, 3, 4, 6, 7, 8, 9, 11, 12, 13, 14, 0, 0, 0, 0, 16, 17,
                                18, 19, 21, 22, 23, 24, 26, 27, 28, 29, 16, 16, 16, 16);
    Bytes low =
        __builtin_shufflevector(in, in, 5, 5, 5, 5, 10, 10, 10, 10, 15, 15, 15, 15, 0, 0, 0, 0, 20,
                                20, 20, 20, 25, 25, 25, 25, 30, 30, 30, 30, 16, 16, 16, 16);
    Groups out = JOIN_GROUP((Groups)high, (Groups)low & 0xFF);

    out = __builtin_shufflevector(out, out, 0, 1, 2, 4, 5, 6, 3, 7);
    memcpy(data, &out, sizeof out);
}

/* With `shuffles`, the byte before `bytes` must be readable. */
TOF_KERNEL_BODY void read_packed(const guint8 *bytes, gsize n_groups, gboolean shuffles,
                                 guint8 *data)
{
    gsize group = 0;

    for (; shuffles && group + 8 <= n_groups; group += 6)
        read_six_groups(bytes + 5 * group, data + 4 * group);
    for (; group < n_groups; group++) {
        guint32 high, low = bytes[5 * group + 4];

        memcpy(&high, bytes + 5 * group, sizeof high);
        high = JOIN_GROUP(high, low);
        memcpy(data + 4 * group, &high, sizeof high);
    }
}

TOF_KERNEL_BODY void read_samples(const TofS110dLayout *layout, const guint8 *restrict bytes,
                                  gsize count, gboolean shuffles, guint8 *restrict data)
{
    const guint shift = layout->shift & 7;

    if (layout->packed) {
        read_packed(bytes, count / 4, shuffles, data);
        return;
    }
    for (gsize i = 0; i < count; i++) {
        guint16 word;

        memcpy(&word, bytes + 2 * i, sizeof word);
        data[i] = word >> shift;
    }
}

void tof_s110d_read_samples(const TofS110dLayout *layout, const guint8 *bytes, gsize count,
                            guint8 *data)
{
    read_samples(layout, bytes, count, FALSE, data);
}

/* `n_words` is a constant in each use, which lets the inner loop unroll. */
TOF_KERNEL_BODY void unpack_lines(const TofS110dUnpackJob *job, guint n_words, gboolean shuffles)
{
    const gsize line_bytes = tof_s110d_line_bytes(job->layout.mode, job->layout.packed);
    guint16 words[LINE_PIXELS * TOF_S110D_MAX_WORDS];

    for (gsize line = 1; line < TOF_S110D_LINES; line++) {
        const gsize first = (line - 1) * LINE_PIXELS;

        read_samples(&job->layout, job->bytes + line * line_bytes, 2 * LINE_PIXELS * n_words,
                     shuffles, (guint8 *)words);
        TOF_NO_ALIASING
        for (gsize i = 0; i < LINE_PIXELS; i++) {
            for (guint k = 0; k < n_words; k++)
                job->planes[k][first + i] = words[i * n_words + k];
        }
    }
}

TOF_KERNEL_BODY void unpack(const Job *job)
{
    if (job->given.layout.mode == 0)
        unpack_lines(&job->given, 4, job->shuffles);
    else if (job->given.layout.mode == 1)
        unpack_lines(&job->given, 2, job->shuffles);
    else
        unpack_lines(&job->given, 1, job->shuffles);
}

static void run_unpack(TofIsa isa, const Job *job);
TOF_DEFINE_KERNEL(run_unpack, Job, unpack)

void tof_s110d_unpack(TofIsa isa, const TofS110dUnpackJob *job)
{
    run_unpack(isa, &(Job){*job, isa >= FIRST_ISA_WITH_SHUFFLES});
}
