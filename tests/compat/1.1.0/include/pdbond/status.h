/**
 * @file status.h
 * Status codes, error messages and warnings.
 */
#ifndef PDBOND_STATUS_H
#define PDBOND_STATUS_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Marks the symbols that the shared library exports. On Windows the linker chooses them. */
#if defined(__GNUC__) && !defined(_WIN32)
#define PDBOND_API __attribute__((visibility("default")))
#else
#define PDBOND_API
#endif

/** The outcome of a call. Later releases may add values; only 0 means success. */
typedef enum pdbond_status {
    PDBOND_OK = 0,                  /**< Success. */
    PDBOND_ERROR_ARGUMENT = 1,      /**< An argument broke a rule. */
    PDBOND_ERROR_STATE = 2,         /**< The handle lacks something that the call needs. */
    PDBOND_ERROR_MEMORY = 3,        /**< Not enough memory. */
    PDBOND_ERROR_LIMIT = 4,         /**< The problem is beyond a stated limit. */
    PDBOND_ERROR_UNSUPPORTED = 5,   /**< This processor, build or kind of grid cannot do that. */
    PDBOND_ERROR_CALLBACK = 6,      /**< A callback failed or gave an invalid value. */
    PDBOND_ERROR_DIVERGED = 7,      /**< The motion grew without bound. */
    PDBOND_ERROR_NOT_CONVERGED = 8, /**< An iteration did not reach its tolerance. */
    PDBOND_ERROR_VERSION = 9,       /**< The header and the library do not match. */
    PDBOND_ERROR_FILE = 10,         /**< A file could not be read or written. */
    PDBOND_ERROR_CHECKPOINT = 11,   /**< A checkpoint is damaged, or is of another problem. */
    PDBOND_STOPPED = 12,            /**< The caller's monitor asked to stop. */
    PDBOND_PARTED = 13              /**< A static step ended where the body parted, as asked. */
} pdbond_status;

/** What a warning is about. Later releases may add values. */
typedef enum pdbond_warning {
    PDBOND_WARNING_NONE = 0,            /**< No warning is waiting. */
    PDBOND_WARNING_TIME_STEP = 1,       /**< The time step is unstable, or too long for breaks. */
    PDBOND_WARNING_ISOLATED_NODE = 2,   /**< Some nodes have no bond. */
    PDBOND_WARNING_HORIZON_EDGE = 3,    /**< Many pairs lie almost exactly at the horizon. */
    PDBOND_WARNING_NOTHING_CUT = 4,     /**< A notch crosses no bond. */
    PDBOND_WARNING_APPROXIMATE = 5,     /**< A quantity had to be estimated. */
    PDBOND_WARNING_OVERLAP = 6,         /**< Parts overlap each other, or an impactor. */
    PDBOND_WARNING_GAP = 7,             /**< Bonds bridge a gap in the body. */
    PDBOND_WARNING_RESOLUTION = 8,      /**< The horizon does not suit some of the body. */
    PDBOND_WARNING_INTERFACE = 9,       /**< A joint is far weaker than its materials. */
    PDBOND_WARNING_BOUNDARY_BREAK = 10, /**< The first breaks are at a load or constraint. */
    PDBOND_WARNING_ROTATION = 11,       /**< A rotation is large enough to falsify stretches. */
    PDBOND_WARNING_THREADS = 12,        /**< Fewer threads run than were asked for. */
    PDBOND_WARNING_OVERSHOOT = 13,      /**< A static step took bonds far past their threshold. */
    PDBOND_WARNING_INPUT = 14           /**< libpdbond-io has a remark on a deck or a file. */
} pdbond_warning;

/**
 * Describes a status in a few words.
 * @param status Any value.
 * @return A static string, never NULL.
 */
PDBOND_API const char *pdbond_status_string(pdbond_status status);

/**
 * Says why the latest failed call on this thread failed. A message about an argument starts with
 * its name and a colon, as in `alpha: must be below 3 in 2D, got 3.5`.
 * @return A string owned by the library, valid until this thread's next call; empty at first.
 */
PDBOND_API const char *pdbond_last_error(void);

/**
 * Takes the oldest warning that calls on this thread have raised. The newest 8 are kept.
 * @param[out] kind A ::pdbond_warning: what it is about. May be NULL.
 * @return A string owned by the library, valid until this thread's next call, or NULL when no
 * warning is waiting.
 */
PDBOND_API const char *pdbond_next_warning(int32_t *kind);

#ifdef __cplusplus
}
#endif

#endif
