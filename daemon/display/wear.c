#include "daemon/display/wear.h"

#define STORE_COST (60 * SECOND)
#define ALLOWANCE (10 * STORE_COST)

usec_t wear_wait(const struct wear *wear) {
    usec_t limit = clock_now() + ALLOWANCE - STORE_COST;
    return wear->repaid_at > limit ? wear->repaid_at - limit : 0;
}

void wear_add(struct wear *wear) {
    wear->repaid_at = MAX(wear->repaid_at, clock_now()) + STORE_COST;
}
