/* Status texts, the version check, and messages that belong to a thread. */
#include "support/check.h"

#include <pthread.h>
#include <stdio.h>

static void every_status_has_its_own_text(void **state) {
    (void)state;
    const char *unknown = pdbond_status_string(-1);
    assert_string_equal(unknown, "unknown status");
    assert_string_equal(pdbond_status_string(1000), unknown);
    for (int i = PDBOND_OK; i <= PDBOND_ERROR_VERSION; i++) {
        assert_true(strlen(pdbond_status_string(i)) > 0);
        for (int j = -1; j < i; j++)
            assert_string_not_equal(pdbond_status_string(i), pdbond_status_string(j));
    }
}

static void the_library_serves_its_own_and_older_headers(void **state) {
    (void)state;
    const int major = PDBOND_VERSION_MAJOR, minor = PDBOND_VERSION_MINOR;
    char text[40];
    (void)snprintf(text, sizeof text, "%d.%d.%d", major, minor, PDBOND_VERSION_PATCH);
    assert_string_equal(pdbond_version(), text);
    for (int older = 0; older <= minor; older++)
        assert_ok(pdbond_check_version(major, older));
    assert_fails(pdbond_check_version(major, minor + 1), PDBOND_ERROR_VERSION, "minor: ");
    assert_fails(pdbond_check_version(major, -1), PDBOND_ERROR_VERSION, "minor: ");
    assert_fails(pdbond_check_version(major + 1, 0), PDBOND_ERROR_VERSION, "major: ");
    assert_fails(pdbond_check_version(major - 1, 0), PDBOND_ERROR_VERSION, text);
}

typedef struct {
    char before[100], after[100];
} messages;

/* cmocka's assertions work on the main thread only, so this just records. */
static void *fail_on_a_thread(void *context) {
    messages *seen = context;
    (void)snprintf(seen->before, sizeof seen->before, "%s", pdbond_last_error());
    (void)pdbond_criteria_equivalent(PDBOND_INFLUENCE_POWER, 1, NULL);
    (void)snprintf(seen->after, sizeof seen->after, "%s", pdbond_last_error());
    return NULL;
}

static void each_thread_has_its_own_message(void **state) {
    (void)state;
    assert_fails(pdbond_check_version(-1, 0), PDBOND_ERROR_VERSION, "major: ");
    messages seen = {"unset", "unset"};
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, fail_on_a_thread, &seen), 0);
    assert_int_equal(pthread_join(thread, NULL), 0);
    assert_string_equal(seen.before, "");
    assert_string_equal(seen.after, "equivalent: must not be NULL");
    assert_memory_equal(pdbond_last_error(), "major: ", 7);
}

static void an_error_is_not_a_warning(void **state) {
    (void)state;
    assert_fails(pdbond_check_version(-1, 0), PDBOND_ERROR_VERSION, "major: ");
    int32_t kind = PDBOND_WARNING_TIME_STEP;
    assert_null(pdbond_next_warning(&kind));
    assert_int_equal(kind, PDBOND_WARNING_NONE);
    assert_null(pdbond_next_warning(NULL));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_status_has_its_own_text),
        cmocka_unit_test(the_library_serves_its_own_and_older_headers),
        cmocka_unit_test(each_thread_has_its_own_message),
        cmocka_unit_test(an_error_is_not_a_warning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
