/**
 * @file kernel.h
 * The back ends that an integrator can run on.
 */
#ifndef PDBOND_KERNEL_H
#define PDBOND_KERNEL_H

#include "status.h"

#ifdef __cplusplus
extern "C" {
#endif

/**
 * The back end that does the work. The four here give the same bits. Later releases may add others,
 * but the automatic choice stays among those that give these bits.
 */
typedef enum pdbond_kernel {
    PDBOND_KERNEL_AUTO = 0,   /**< The fastest that this processor has. */
    PDBOND_KERNEL_SCALAR = 1, /**< Plain C. */
    PDBOND_KERNEL_AVX2 = 2,   /**< x86-64 with AVX2 and FMA. */
    PDBOND_KERNEL_AVX512 = 3, /**< x86-64 with AVX-512 F and DQ. */
    PDBOND_KERNEL_NEON = 4    /**< 64-bit Arm. */
} pdbond_kernel;

/**
 * Names a kernel.
 * @param kernel The kernel.
 * @return A static string: `auto`, `scalar`, `avx2`, `avx512` or `neon`; NULL for any other value.
 */
PDBOND_API const char *pdbond_kernel_name(pdbond_kernel kernel);

#ifdef __cplusplus
}
#endif

#endif
