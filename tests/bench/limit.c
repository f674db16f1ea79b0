/* The rate at which a core can do one IEEE square root and one division, in its widest vectors and
 * with nothing else to do. No kernel that spends both on each bond can be faster. */
#include <math.h>

#include "bench.h"

#if defined(__x86_64__)
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

enum { CHAINS = 8, REPEATS = 200000 };

static volatile double source = 1.2345678901234567, sink;

/* Independent chains of x = a / sqrt(x) hide the latency. They settle on a^(2/3), whose mantissa is
 * full, so the divider has no early exit. */
#define DEFINE_RATE(name, attributes, type, splat, root)                                           \
    attributes static double name(void) {                                                          \
        enum { LANES = sizeof(type) / 8 };                                                         \
        const type a = splat(source);                                                              \
        union {                                                                                    \
            type vector;                                                                           \
            double lanes[LANES];                                                                   \
        } last;                                                                                    \
        type x[CHAINS];                                                                            \
        for (int k = 0; k < CHAINS; k++)                                                           \
            x[k] = splat(source + k);                                                              \
        const double start = seconds_now();                                                        \
        for (int n = 0; n < REPEATS; n++)                                                          \
            _Pragma("GCC unroll 8") for (int k = 0; k < CHAINS; k++) x[k] = a / root(x[k]);        \
        for (int k = 0; k < CHAINS; k++) {                                                         \
            last.vector = x[k];                                                                    \
            sink = last.lanes[0];                                                                  \
        }                                                                                          \
        return (double)LANES * CHAINS * REPEATS / (seconds_now() - start);                         \
    }

#if defined(__x86_64__)
DEFINE_RATE(rate_avx512, __attribute__((target("avx512f"))), __m512d, _mm512_set1_pd,
            _mm512_sqrt_pd)
DEFINE_RATE(rate_avx, __attribute__((target("avx"))), __m256d, _mm256_set1_pd, _mm256_sqrt_pd)
DEFINE_RATE(rate_baseline, , __m128d, _mm_set1_pd, _mm_sqrt_pd)
#define BASELINE "SSE2"
#elif defined(__aarch64__)
DEFINE_RATE(rate_baseline, , float64x2_t, vdupq_n_f64, vsqrtq_f64)
#define BASELINE "NEON"
#else
DEFINE_RATE(rate_baseline, , double, (double), sqrt)
#define BASELINE "scalar code"
#endif

double measure_limit(const char **instruction_set) {
    double (*rate)(void) = rate_baseline;
    *instruction_set = BASELINE;
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx512f")) {
        rate = rate_avx512;
        *instruction_set = "AVX-512";
    } else if (__builtin_cpu_supports("avx")) {
        rate = rate_avx;
        *instruction_set = "AVX";
    }
#endif
    /* A limit is the best that the core does. */
    return fmax(rate(), fmax(rate(), rate()));
}
