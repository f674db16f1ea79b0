/**
 * @file version.h
 * The version of the headers and of the library.
 */
#ifndef PDBOND_VERSION_H
#define PDBOND_VERSION_H

#include "status.h"

#ifdef __cplusplus
extern "C" {
#endif

#define PDBOND_VERSION_MAJOR 1 /**< Changes only if existing programs would break. */
#define PDBOND_VERSION_MINOR 1 /**< Changes when something is added. */
#define PDBOND_VERSION_PATCH 0 /**< Changes when something is corrected. */

/**
 * Gives the version of the library in use.
 * @return A static string, `major.minor.patch`.
 */
PDBOND_API const char *pdbond_version(void);

/**
 * Checks that the library in use can serve a program written for a given version.
 * @param major The program's ::PDBOND_VERSION_MAJOR.
 * @param minor The program's ::PDBOND_VERSION_MINOR.
 * @return ::PDBOND_OK or ::PDBOND_ERROR_VERSION.
 */
PDBOND_API pdbond_status pdbond_check_version(int32_t major, int32_t minor);

#ifdef __cplusplus
}
#endif

#endif
