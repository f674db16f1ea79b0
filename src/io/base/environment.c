#include "base/environment.h"

bool environment_enter(host_environment *host) {
    (void)fegetenv(&host->arithmetic);
    (void)fesetenv(FE_DFL_ENV);
    host->plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    host->locale = uselocale(host->plain);
    return host->plain != (locale_t)0;
}

void environment_leave(const host_environment *host) {
    (void)uselocale(host->locale);
    if (host->plain)
        freelocale(host->plain);
    (void)fesetenv(&host->arithmetic);
}
