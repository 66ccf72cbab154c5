/* Chooses among a kernel's instruction sets at run time, so one binary suits every processor. */
#pragma once

#include <glib.h>

typedef enum {
    TOF_ISA_BASELINE, /* what the compiler may assume: SSE2 on x86-64, NEON on aarch64 */
    TOF_ISA_AVX2,
    TOF_ISA_AVX512,
    TOF_N_ISAS,
} TofIsa;

/* The widest set that this processor runs. It also runs all those before it. */
TofIsa tof_isa_best(void);
const char *tof_isa_name(TofIsa isa);

/* Keeps tof_isa_best() to that set or below, so that a test can take whole frames through each. No
 * other thread may be at work meanwhile. */
void tof_isa_limit(TofIsa isa);

/* A kernel is written once, as a plain loop without branches in a TOF_KERNEL_BODY function that
 * takes `const Job *`. TOF_DEFINE_KERNEL has the compiler vectorise it for each set, and defines
 * `void name(TofIsa isa, const Job *job)`. */
#define TOF_KERNEL_BODY static inline __attribute__((always_inline))

#ifdef __x86_64__
#define TOF_TARGET_AVX2 __attribute__((target("avx2")))
#define TOF_TARGET_AVX512 __attribute__((target("avx512f,avx512bw,avx512dq,avx512vl")))
#else
#define TOF_TARGET_AVX2
#define TOF_TARGET_AVX512
#endif

/* Under ThreadSanitizer a kernel could not keep up with a camera. The frame that holds its pixels
 * is still watched. */
#define TOF_UNWATCHED __attribute__((no_sanitize_thread))

#define TOF_DEFINE_KERNEL(name, Job, body)                                                         \
    TOF_UNWATCHED TOF_TARGET_AVX512 static void body##_avx512(const Job *job)                      \
    {                                                                                              \
        body(job);                                                                                 \
    }                                                                                              \
    TOF_UNWATCHED TOF_TARGET_AVX2 static void body##_avx2(const Job *job)                          \
    {                                                                                              \
        body(job);                                                                                 \
    }                                                                                              \
    TOF_UNWATCHED void name(TofIsa isa, const Job *job)                                            \
    {                                                                                              \
        if (isa == TOF_ISA_AVX512)                                                                 \
            body##_avx512(job);                                                                    \
        else if (isa == TOF_ISA_AVX2)                                                              \
            body##_avx2(job);                                                                      \
        else                                                                                       \
            body(job);                                                                             \
    }

/* Goes before a loop whose outputs overlap none of its inputs, which spares the compiler the
 * checks that would stop it from vectorising. */
#ifdef __clang__
#define TOF_NO_ALIASING _Pragma("clang loop vectorize(assume_safety)")
#else
#define TOF_NO_ALIASING _Pragma("GCC ivdep")
#endif

/* `condition ? a : b` for a condition of 0 or 1. GCC turns a chain of the plain form into branches,
 * which it then cannot vectorise for the baseline. */
TOF_KERNEL_BODY gint32 tof_pick(gboolean condition, gint32 a, gint32 b)
{
    return b ^ ((a ^ b) & -condition);
}

TOF_KERNEL_BODY float tof_pick_float(gboolean condition, float a, float b)
{
    union {
        float number;
        gint32 bits;
    } picked = {a}, other = {b};

    picked.bits = tof_pick(condition, picked.bits, other.bits);
    return picked.number;
}
