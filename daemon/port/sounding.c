#include "daemon/port/sounding.h"

#include "daemon/base/log.h"

/* Noise on a dead line looks like late answers, and a device that comes back should not wait. */
#define REST (10 * SECOND)

enum { HINTS_NEEDED = 2 };

void sounding_begin(struct sounding *sounding, struct wire *wire, size_t peers) {
    *sounding = (struct sounding){.hellos_left = peers + 1};
    wire_await_owed(wire);
}

bool sounding_is_under_way(const struct sounding *sounding) {
    return sounding->hellos_left > 0;
}

/* Any hello tells, for a link may be just quick enough for it and too slow for other commands. */
void sounding_note_hello(struct sounding *sounding, struct wire *wire) {
    struct latency *latency = &wire->timing.latency;
    usec_t before = latency->delay;
    if (wire->timing.arrears.count == 0 && wire->timing.round_trip != NEVER)
        latency_note_sounding(latency, MIN(wire->timing.round_trip,
                                           latency_allowance(latency, wire->timing.allowance)));
    if (sounding_is_under_way(sounding) && latency->delay > before + before / 4)
        log_info(wire->peer->name, "answers on %s take %.2f s; allowing for that latency",
                 wire->link->config->port, (double)latency->delay / SECOND);
    sounding->hints = sounding->hellos_left = 0;
}

bool sounding_note_failure(struct sounding *sounding, struct wire *wire) {
    sounding->hints += wire->timing.arrears.heard;
    wire->timing.arrears.heard = false;
    if (!sounding_is_under_way(sounding))
        return sounding->hints >= HINTS_NEEDED && clock_now() >= sounding->rest_until;
    if (--sounding->hellos_left == 0)
        *sounding = (struct sounding){.rest_until = clock_now() + REST};
    return false;
}
