/* cmocka, and the assertions that every suite shares. */
#ifndef TESTS_CHECK_H
#define TESTS_CHECK_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>
#include <pdbond.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

#define TEST(name) static void name(void **state __attribute__((unused)))

#define assert_ok(call)                                                                            \
    do {                                                                                           \
        if ((call) != PDBOND_OK)                                                                   \
            fail_msg("%s failed: %s", #call, pdbond_last_error());                                 \
    } while (0)

/* The call returns `status`, with a message that contains `text`. */
#define assert_fails(call, status, text)                                                           \
    do {                                                                                           \
        assert_int_equal((call), (status));                                                        \
        if (!strstr(pdbond_last_error(), (text)))                                                  \
            fail_msg("expected \"%s\" in \"%s\"", (text), pdbond_last_error());                    \
    } while (0)

#define assert_invalid(call, text) assert_fails(call, PDBOND_ERROR_ARGUMENT, text)

/* Any error, where more than one status would be right. */
#define assert_refused(call, text)                                                                 \
    do {                                                                                           \
        const pdbond_status refusal_ = (call);                                                     \
        assert_int_not_equal(refusal_, PDBOND_OK);                                                 \
        assert_fails(refusal_, refusal_, text);                                                    \
    } while (0)

/* Absolute tolerance. A NaN fails. */
#define assert_within(actual, expected, tolerance)                                                 \
    do {                                                                                           \
        const double actual_ = (actual), expected_ = (expected);                                   \
        if (!(fabs(actual_ - expected_) <= (tolerance)))                                           \
            fail_msg("%s is %.17g, expected %.17g", #actual, actual_, expected_);                  \
    } while (0)

/* Relative tolerance. */
#define assert_close(actual, expected, tolerance)                                                  \
    assert_within(actual, expected, fabs(expected_) * (tolerance))

#endif
