/* Control groups, laid out in a temporary folder as Linux mounts them. */
#include "../../lib/core/capacity.h"
#include "support/check.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* A name and its content, or NULL for a folder. */
static const char *const tree[][2] = {
    {"job", NULL},        {"job/memory.max", "3000\n"},
    {"job/step", NULL},   {"job/step/memory.max", "max\n"},
    {"job/task", NULL},   {"job/task/memory.max", "2000\n"},
    {"memory", NULL},     {"memory/memory.limit_in_bytes", "9000000000\n"},
    {"memory/old", NULL}, {"memory/old/memory.limit_in_bytes", "5000\n"}};
enum { ENTRIES = sizeof tree / sizeof *tree };

static void write_file(const char *path, const char *content) {
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    assert_true(fputs(content, file) >= 0);
    assert_int_equal(fclose(file), 0);
}

static double limit_of(const char *listing) {
    write_file("listing", listing);
    const double limit = pdb_cgroup_limit("listing", ".");
    assert_int_equal(remove("listing"), 0);
    return limit;
}

static void the_least_limit_above_the_process_counts(void **state) {
    (void)state;
    char folder[] = "/tmp/pdbond-XXXXXX";
    assert_non_null(mkdtemp(folder));
    assert_int_equal(chdir(folder), 0);
    for (int i = 0; i < ENTRIES; i++)
        if (tree[i][1])
            write_file(tree[i][0], tree[i][1]);
        else
            assert_int_equal(mkdir(tree[i][0], 0700), 0);

    assert_true(limit_of("0::/job/step\n") == 3000);
    assert_true(limit_of("0::/job/task\n") == 2000);
    assert_true(limit_of("5:cpu:/job\n4:memory:/old\n0::/\n") == 5000);
    assert_true(limit_of("4:memory:/docker/hidden\n") == 9e9);
    assert_true(limit_of("0::/\n") == INFINITY);
    assert_true(limit_of("nonsense") == INFINITY);
    assert_true(pdb_cgroup_limit("absent", ".") == INFINITY);

    for (int i = ENTRIES - 1; i >= 0; i--)
        assert_int_equal(remove(tree[i][0]), 0);
    assert_int_equal(rmdir(folder), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_least_limit_above_the_process_counts)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
