#include "daemon/link/poller.h"

#include <assert.h>

void poller_begin(struct poller *poller, const struct standing_poll *poll, usec_t not_before) {
    assert(poll->exchange.expect <= MAX_POLL_ANSWER && poll->interval > 0);
    poller->standing = true;
    poller->poll = *poll;
    poller->not_before = MAX(poller->not_before, not_before);
    poller->refused_since = NEVER;
}

void poller_end(struct poller *poller) {
    poller->standing = false;
}

void poller_hasten(struct poller *poller) {
    poller->due = 0;
}

bool poller_goes_first(const struct poller *poller) {
    return poller->standing && poller->refused_since != NEVER;
}

usec_t poller_next(const struct poller *poller) {
    return poller->standing ? MAX(poller->due, poller->not_before) : NEVER;
}

static bool is_usual(const struct standing_poll *poll, const uint8_t *answer) {
    for (size_t i = 0; i < poll->exchange.expect; i++)
        if ((answer[i] ^ poll->usual[i]) & poll->mask[i])
            return false;
    return true;
}

/* It is tried again after as long as it has refused so far. False if that was too long. */
static bool bear_refusal(struct poller *poller, usec_t start, usec_t end) {
    struct exchange *exchange = &poller->poll.exchange;
    poller->refused_since = MIN(poller->refused_since, start);
    usec_t refused_for = end - poller->refused_since;
    poller->due = MIN(poller->due, end + refused_for);
    exchange_lengthen_select_wait(exchange);
    return refused_for < exchange->patience;
}

bool poller_note(struct poller *poller, usec_t start, usec_t end, enum transfer_result result,
                 const uint8_t *answer) {
    poller->due = start + poller->poll.interval;
    poller->not_before = end + (end - start); /* polls take at most half of the bus's time */
    if (result == TRANSFER_DONE) {
        poller->refused_since = NEVER;
        poller->standing = is_usual(&poller->poll, answer);
    } else {
        poller->standing = bear_refusal(poller, start, end);
    }
    return !poller->standing;
}
