/*
 * Steps through the test pattern. A picture's time counts from when the device has confirmed it,
 * so a slow wire makes the test longer and skips nothing.
 */
#pragma once

#include "daemon/content/test_pattern.h"

/* Zeroed, it is at rest. */
struct tester {
    bool running;
    unsigned number;
    struct test_picture picture;
    usec_t ends_at; /* NEVER until the picture is confirmed */
};

void tester_start(struct tester *tester, const struct device *device);
/* Moves on if a picture's time is over, and says whether it did. Behind the last it is at rest. */
bool tester_advance(struct tester *tester, const struct device *device);
/* The picture is on the glass. Returns when its time is over. */
usec_t tester_confirm(struct tester *tester);
