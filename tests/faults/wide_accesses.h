/* ThreadSanitizer passes over accesses of more than 16 bytes. `make race` puts this before the
 * kernels' source, so that the loads and stores of AVX2 report themselves. */
#ifndef TESTS_WIDE_ACCESSES_H
#define TESTS_WIDE_ACCESSES_H

#if defined(__AVX2__) && !defined(__AVX512F__)
#include <immintrin.h>

void __tsan_read_range(const void *address, unsigned long size);
void __tsan_write_range(void *address, unsigned long size);

static inline __m256d reported_load(const double *from) {
    __tsan_read_range(from, sizeof(__m256d));
    return _mm256_loadu_pd(from);
}

static inline void reported_store(double *to, __m256d value) {
    __tsan_write_range(to, sizeof value);
    _mm256_storeu_pd(to, value);
}

#define _mm256_loadu_pd reported_load
#define _mm256_storeu_pd reported_store
#endif

#endif
