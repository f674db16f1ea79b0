/* Checkpoint files, and that no failure to write one harms the one before. */
#include "bytes.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static char folder[1024], path[1100], part[1100];
static struct body body; /* some steps past the file, which is many blocks long */
static struct bytes previous;

static pdbond_status write_to(const char *file) {
    return pdbond_integrator_write_checkpoint(body.integrator, 3, file);
}

static pdbond_status read_from(const char *file) {
    return pdbond_integrator_read_checkpoint(body.integrator, 3, file);
}

static int set_up(void **state) {
    (void)state;
    const char *temporary = getenv("TMPDIR");
    (void)snprintf(folder, sizeof folder, "%s/pdbond-XXXXXX", temporary ? temporary : "/tmp");
    assert_non_null(mkdtemp(folder));
    (void)snprintf(path, sizeof path, "%s/a run.ckp", folder);
    (void)snprintf(part, sizeof part, "%s/a run.ckp.part", folder);
    const struct problem problem = cracking_block(64, 32, 0);
    body = make_body(&problem);
    advance(&body, 20);
    assert_true(read_break_count(&body) > 0);
    assert_ok(write_to(path));
    previous = checkpoint_of(&body, 3);
    advance(&body, 10);
    return 0;
}

/* The folder can go only if nothing else was left in it. */
static int tear_down(void **state) {
    (void)state;
    body_destroy(&body);
    free(previous.data);
    return unlink(path) || rmdir(folder);
}

static void assert_previous_is_unharmed(void) {
    const struct bytes file = file_bytes(path);
    assert_int_equal(file.size, previous.size);
    assert_true(memcmp(file.data, previous.data, (size_t)file.size) == 0);
    free(file.data);
}

TEST(a_file_holds_the_bytes_of_a_buffer_and_is_replaced_by_the_next) {
    assert_previous_is_unharmed();
    const struct bytes later = checkpoint_of(&body, 3);
    assert_ok(read_from(path));
    assert_checkpoint_is(&body, 3, previous);
    advance(&body, 10);
    assert_ok(write_to(path));
    advance(&body, 1);
    assert_ok(read_from(path));
    assert_checkpoint_is(&body, 3, later);
    free(later.data);
}

static void die(int number) {
    (void)number;
    (void)raise(SIGKILL);
}

/* Writes in a child whose files cannot pass a size, and gives its wait status. */
static int write_in_child(int64_t limit, void (*at_limit)(int)) {
    const pid_t child = fork();
    assert_true(child >= 0);
    if (child == 0) {
        const struct rlimit size = {(rlim_t)limit, (rlim_t)limit};
        if (signal(SIGXFSZ, at_limit) == SIG_ERR || setrlimit(RLIMIT_FSIZE, &size) != 0)
            _exit(2);
        _exit(write_to(path) != PDBOND_ERROR_FILE || !strstr(pdbond_last_error(), "too large"));
    }
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    return status;
}

TEST(a_full_disk_or_a_kill_at_any_point_leaves_the_previous_file) {
    int64_t size;
    assert_ok(pdbond_integrator_pack_checkpoint(body.integrator, 0, 0, NULL, &size));
    const int64_t limits[] = {0, 100, 16384, size / 2, size - 8, size - 1};
    for (int n = 0; n < COUNT(limits); n++) {
        assert_int_equal(write_in_child(limits[n], SIG_IGN), 0);
        assert_int_equal(access(part, F_OK), -1);
        assert_previous_is_unharmed();

        const int status = write_in_child(limits[n], die);
        assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
        assert_previous_is_unharmed();
        assert_fails(read_from(part), PDBOND_ERROR_CHECKPOINT, "a run.ckp.part: is truncated");
    }
    assert_ok(write_to(path)); /* over what the last kill left */
    assert_ok(read_from(path));
    assert_int_equal(pdbond_integrator_step_count(body.integrator), 30);
}

TEST(paths_that_cannot_be_used_are_named) {
    const int64_t hash = read_hash(&body);
    char other[1200], endless[5000] = {0};
    memset(endless, 'a', sizeof endless - 1);
    (void)snprintf(other, sizeof other, "%s/missing/run.ckp", folder);
    assert_fails(write_to(other), PDBOND_ERROR_FILE, "missing/run.ckp");
    assert_fails(read_from(other), PDBOND_ERROR_FILE, "missing/run.ckp: No such file");
    assert_fails(read_from(folder), PDBOND_ERROR_FILE, "not a regular file");

    (void)snprintf(other, sizeof other, "%s/taken", folder);
    assert_int_equal(mkdir(other, 0700), 0);
    assert_fails(write_to(other), PDBOND_ERROR_FILE, "not a regular file");
    assert_int_equal(rmdir(other), 0);
    assert_int_equal(mkfifo(other, 0600), 0);
    assert_fails(read_from(other), PDBOND_ERROR_FILE, "not a regular file");
    assert_fails(write_to(other), PDBOND_ERROR_FILE, "not a regular file");
    assert_int_equal(unlink(other), 0);

    assert_invalid(write_to(NULL), "path:");
    assert_invalid(write_to(""), "path:");
    assert_invalid(read_from(endless), "path:");
    assert_fails(read_from("Makefile"), PDBOND_ERROR_CHECKPOINT, "not a libpdbond checkpoint");
    assert_int_equal(read_hash(&body), hash);
    assert_previous_is_unharmed();
}

#define WITH_FILE(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        WITH_FILE(a_file_holds_the_bytes_of_a_buffer_and_is_replaced_by_the_next),
        WITH_FILE(a_full_disk_or_a_kill_at_any_point_leaves_the_previous_file),
        WITH_FILE(paths_that_cannot_be_used_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
