#include "noise.h"

#include <math.h>

/* Small enough to stay in the cache; large enough that runs rarely coincide. */
#define N_STARTS 32768

struct TofNoise {
    float values[N_STARTS + TOF_NOISE_MAX_RUN];
};

TofNoise *tof_noise_new(guint32 seed)
{
    TofNoise *noise = g_new(TofNoise, 1);
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);

    /* The Box-Muller transform. */
    for (gsize i = 0; i < G_N_ELEMENTS(noise->values); i += 2) {
        double radius = sqrt(-2 * log(1 - g_rand_double(random)));
        double angle = 2 * G_PI * g_rand_double(random);

        noise->values[i] = (float)(radius * cos(angle));
        noise->values[i + 1] = (float)(radius * sin(angle));
    }
    return noise;
}

void tof_noise_free(TofNoise *noise)
{
    g_free(noise);
}

const float *tof_noise_run(const TofNoise *noise, guint64 key)
{
    /* Multiplying by 2^64 over the golden ratio and folding scatters neighbouring keys. */
    for (int round = 0; round < 3; round++) {
        key = (key + 1) * G_GUINT64_CONSTANT(0x9E3779B97F4A7C15);
        key ^= key >> 32;
    }
    return &noise->values[key % N_STARTS];
}
