#include "daemon/port/latency.h"

#include "daemon/base/clock.h"

/* A link that has been quicker for this long is believed. */
#define HALF_LIFE (600 * SECOND)

usec_t latency_with_margin(const struct latency *latency) {
    return latency->delay + latency->delay / 4;
}

usec_t latency_allowance(const struct latency *latency, enum allowance allowance) {
    if (allowance == ALLOW_SHORT)
        return latency->slack / 2 + latency_with_margin(latency);
    usec_t delay = allowance == ALLOW_SOUNDING ? LATENCY_LIMIT : latency->delay;
    return latency->slack + delay + delay / 2;
}

static void raise_delay(struct latency *latency, usec_t delay) {
    latency->delay = MAX(latency->delay, MIN(delay, LATENCY_LIMIT));
    latency->needed_at = clock_now();
}

/* On a link that was never found slow, a late answer is more likely our own lateness. */
void latency_note_answer(struct latency *latency, usec_t lateness) {
    if (latency->given || latency->delay == 0)
        return;
    if (lateness > latency->delay / 2) {
        raise_delay(latency, MIN(lateness, latency_allowance(latency, ALLOW_USUAL)));
    } else if (clock_now() >= latency->needed_at + HALF_LIFE) {
        latency->delay = latency->delay > latency->slack / 2 ? latency->delay / 2 : 0;
        latency->needed_at = clock_now();
    }
}

void latency_note_sounding(struct latency *latency, usec_t round_trip) {
    if (!latency->given && round_trip > latency->slack / 2)
        raise_delay(latency, round_trip);
}
