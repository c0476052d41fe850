#include "daemon/display/tester.h"

#include "daemon/base/clock.h"

static void show(struct tester *tester, const struct device *device, unsigned number) {
    *tester = (struct tester){.number = number, .ends_at = NEVER};
    tester->running = test_pattern_find(device, number, &tester->picture);
}

void tester_start(struct tester *tester, const struct device *device) {
    show(tester, device, 0);
}

bool tester_advance(struct tester *tester, const struct device *device) {
    if (!tester->running || clock_now() < tester->ends_at)
        return false;
    show(tester, device, tester->number + 1);
    return true;
}

usec_t tester_confirm(struct tester *tester) {
    if (tester->ends_at == NEVER)
        tester->ends_at = clock_now() + test_picture_duration(tester->picture);
    return tester->ends_at;
}
