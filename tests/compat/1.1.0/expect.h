/* The checks of the two C programs. LAST_ERROR is the function that explains a failed call. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void expect(int holds, const char *claim, int line) {
    if (holds)
        return;
    fprintf(stderr, "line %d: %s\nlast error: %s\n", line, claim, LAST_ERROR());
    exit(1);
}

#define EXPECT(claim) expect((claim), #claim, __LINE__)
#define OK(call) expect((call) == PDBOND_OK, #call, __LINE__)
#define WITHIN(a, b, share) expect(fabs((a) - (b)) <= (share) * fabs(b), #a " is " #b, __LINE__)
#define NEAR(a, b) WITHIN(a, b, 1e-9)
