#include "core/capacity.h"

#include <fcntl.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

/* Empty if it cannot be read. Unlike stdio, this needs no memory. */
static void read_start(const char *path, char *text, size_t room) {
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    const ssize_t length = file < 0 ? 0 : read(file, text, room - 1);
    text[length > 0 ? length : 0] = '\0';
    if (file >= 0)
        (void)close(file);
}

/* Going up also serves a container, which sees its own group at the root. */
static double least_upward(const char *root, const char *controller, char *group,
                           const char *name) {
    double least = INFINITY;
    for (char *slash = group + strlen(group); slash; slash = strrchr(group, '/')) {
        char path[1024], text[32];
        *slash = '\0';
        if (snprintf(path, sizeof path, "%s%s%s/%s", root, controller, group, name) >=
            (int)sizeof path)
            continue;
        read_start(path, text, sizeof text);
        const unsigned long long limit = strtoull(text, NULL, 10); /* 0 for "max" */
        if (limit > 0)
            least = fmin(least, (double)limit);
    }
    return least;
}

double pdb_cgroup_limit(const char *listing, const char *root) {
    static const char version_1[] = ":memory:", version_2[] = "::";
    char text[4096], *rest = NULL;
    read_start(listing, text, sizeof text);
    double least = INFINITY;
    for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        line += strcspn(line, ":");
        if (strncmp(line, version_1, strlen(version_1)) == 0)
            least = fmin(least, least_upward(root, "/memory", line + strlen(version_1),
                                             "memory.limit_in_bytes"));
        else if (strncmp(line, version_2, strlen(version_2)) == 0)
            least = fmin(least, least_upward(root, "", line + strlen(version_2), "memory.max"));
    }
    return least;
}

double pdb_memory_capacity(const char **source) {
    const double pages = (double)sysconf(_SC_PHYS_PAGES);
    double bytes = pages > 0 ? pages * (double)sysconf(_SC_PAGESIZE) : INFINITY;
    bytes = fmin(bytes, (double)SIZE_MAX / 2);
    *source = "the machine has";
    const double group = pdb_cgroup_limit("/proc/self/cgroup", "/sys/fs/cgroup");
    if (group < bytes) {
        bytes = group;
        *source = "the control group allows";
    }
    struct rlimit cap;
    if (getrlimit(RLIMIT_AS, &cap) == 0 && cap.rlim_cur != RLIM_INFINITY &&
        (double)cap.rlim_cur < bytes) {
        bytes = (double)cap.rlim_cur;
        *source = "the limit on address space is";
    }
    return bytes;
}
