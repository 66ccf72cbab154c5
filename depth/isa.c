#include "isa.h"

static TofIsa limit = TOF_ISA_AVX512;

static TofIsa find_widest(void)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"))
        return TOF_ISA_AVX512;
    if (__builtin_cpu_supports("avx2"))
        return TOF_ISA_AVX2;
#endif
    return TOF_ISA_BASELINE;
}

TofIsa tof_isa_best(void)
{
    const TofIsa widest = find_widest();

    return MIN(widest, limit);
}

void tof_isa_limit(TofIsa isa)
{
    limit = isa;
}

const char *tof_isa_name(TofIsa isa)
{
    static const char *const names[TOF_N_ISAS] = {"baseline", "avx2", "avx512"};

    g_return_val_if_fail(isa < TOF_N_ISAS, NULL);
    return names[isa];
}
