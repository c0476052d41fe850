#include "daemon/port/timing.h"

#include "daemon/base/clock.h"

/* Beyond its time on the bus. A kernel gives up on a stuck bus after a second. */
#define TRANSFER_LIMIT (5 * SECOND)

void timing_init(struct timing *timing, const struct link *link) {
    const struct display_config *config = link->config;
    *timing = (struct timing){
        .link = link,
        .latency = {.slack = link->latency,
                    .delay = config->latency,
                    .given = config->latency_given},
    };
}

usec_t timing_heard_by(const struct timing *timing) {
    return MAX(clock_now(), timing->sent_by + latency_with_margin(&timing->latency));
}

/* A slow link holds our bytes up unevenly too, which must not swallow a silence. */
usec_t timing_jitter(const struct timing *timing) {
    return timing->link->jitter + timing->latency.delay / 4;
}

static usec_t time_for(const struct timing *timing, size_t length) {
    return wire_time(&timing->link->config->setup, length);
}

static usec_t answer_due(const struct timing *timing, const struct exchange *exchange) {
    return timing->sent_by + exchange->wait + time_for(timing, exchange->expect);
}

static usec_t deadline(const struct timing *timing, const struct exchange *exchange) {
    usec_t due = answer_due(timing, exchange);
    if (timing->link->config->setup.transport != TRANSPORT_SERIAL)
        return due + TRANSFER_LIMIT + exchange->leg_count * LEG_ALLOWANCE;
    if (exchange->expect)
        return due + latency_allowance(&timing->latency, timing->allowance);
    return due + (exchange->wait ? timing_jitter(timing) : 0);
}

usec_t timing_note_sent(struct timing *timing, const struct exchange *exchange) {
    timing->sent_by = clock_now() + time_for(timing, exchange->length);
    if (exchange->expect)
        arrears_note_exchange(&timing->arrears, timing->sent_by);
    return deadline(timing, exchange);
}

/* An answer that begins just in time may also end. */
usec_t timing_note_answer(struct timing *timing, const struct exchange *exchange, size_t length) {
    usec_t now = clock_now(), earliest = timing->sent_by + time_for(timing, length);
    timing->round_trip = MIN(timing->round_trip, now - MIN(now, earliest));
    latency_note_answer(&timing->latency, now - MIN(now, answer_due(timing, exchange)));
    arrears_note_answer(&timing->arrears);
    usec_t end = now + time_for(timing, exchange->expect) + timing_jitter(timing);
    return MAX(end, deadline(timing, exchange));
}
