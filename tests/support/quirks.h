/* Runs a suite under each value of each quirk in an emulator's table, and with stray zeros. */
#pragma once

#include "protocols/core/protocol.h"

/* A quirk that the suite cannot simply be run under. A table ends with no protocol. */
struct quirk_need {
    const char *protocols; /* one name or several */
    const char *quirk;     /* NAME=VALUE; it is run even if the table does not lead to this value */
    const char *option;    /* the config line without which the suite fails; NULL for none */
    const char *hardware;  /* config lines in place of the example, where that lacks the part */
    const char *hopeless;  /* why the suite fails whatever the config says */
    const char *revealed_by; /* what tells a user of the option, if the test pattern cannot */
};

/* Returns the number of failures. It runs in a child process. */
typedef int suite_fn(const char *hardware, const char *config);

/*
 * A number is run at both ends of its range, and at each value if it has few. `only` picks one
 * NAME=VALUE, or is NULL. Returns how many did not go as `needs` says, and prints each of them.
 */
unsigned quirks_run(const struct protocol *protocol, const struct quirk_need *needs,
                    const char *only, suite_fn *suite);
