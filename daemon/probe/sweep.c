#include "daemon/probe/sweep.h"

enum { MAX_ADDRESSES = 256, MAX_FALSE_ALARMS = 4 };

/*
 * Waiting out the link's latency at each of 256 addresses would take minutes. So they get a glance
 * each, and only after a sound do those that could have caused it get a trial.
 */
struct sweep {
    struct candidate candidate;
    usec_t glanced_at[MAX_ADDRESSES];
    bool tried[MAX_ADDRESSES];
    unsigned false_alarms;
};

/* Tries the suspects from the latest back, up to a match. Returns the earliest of them. */
static int sweep_back(struct inquiry *inquiry, struct sweep *sweep, int latest) {
    struct candidate suspect = sweep->candidate;
    usec_t latency = inquiry->trial.wire.link->latency;
    int earliest = latest;
    while (earliest > suspect.protocol->wiring.address_min &&
           sweep->glanced_at[earliest] + latency >= sweep->glanced_at[latest])
        earliest--;
    for (suspect.address = latest; suspect.address >= earliest && !inquiry_is_over(inquiry);
         suspect.address--) {
        if (sweep->tried[suspect.address])
            continue;
        sweep->tried[suspect.address] = true;
        if (inquiry_try(inquiry, &suspect) == TRIAL_MATCH)
            return earliest;
    }
    sweep->false_alarms++;
    return latest + 1;
}

static enum trial_outcome sweep_glance(struct inquiry *inquiry, struct sweep *sweep, int address) {
    struct candidate candidate = sweep->candidate;
    enum trial_outcome outcome = TRIAL_SILENT;
    candidate.address = address;
    sweep->glanced_at[address] = clock_now();
    if (!sweep->tried[address])
        outcome = trial_glance(&inquiry->trial, &candidate);
    if (outcome == TRIAL_SILENT && address == candidate.protocol->wiring.address_max)
        outcome = trial_linger(&inquiry->trial);
    return inquiry_note(inquiry, outcome);
}

/* Returns the address at which to go on. */
static int sweep_step(struct inquiry *inquiry, struct sweep *sweep, int address) {
    enum trial_outcome outcome = sweep_glance(inquiry, sweep, address);
    if (outcome == TRIAL_UNOPENED)
        return MAX_ADDRESSES;
    return outcome == TRIAL_OTHER ? sweep_back(inquiry, sweep, address) : address + 1;
}

/* The address up to which it had got at the first sound, or -1 if these made none. */
static int sweep_until_sound(struct inquiry *inquiry, struct sweep *sweep, int first, int last) {
    for (int address = first; address <= last && !inquiry_is_over(inquiry); address++) {
        enum trial_outcome outcome = sweep_glance(inquiry, sweep, address);
        bool heard = outcome == TRIAL_OTHER;
        if (heard || (outcome == TRIAL_SILENT && address == last))
            heard |= inquiry_note(inquiry, trial_linger(&inquiry->trial)) == TRIAL_OTHER;
        if (heard || outcome != TRIAL_SILENT)
            return heard ? address : -1;
    }
    return -1;
}

/* On a slow link a sound has too many suspects for a trial each, so they are halved. */
static int sweep_slow_step(struct inquiry *inquiry, struct sweep *sweep, int first) {
    int last =
        sweep_until_sound(inquiry, sweep, first, sweep->candidate.protocol->wiring.address_max);
    while (first < last) {
        int middle = (first + last) / 2,
            heard_at = sweep_until_sound(inquiry, sweep, first, middle);
        first = heard_at < 0 ? middle + 1 : first;
        last = heard_at < 0 ? last : heard_at;
    }
    if (last < 0 || inquiry_is_over(inquiry))
        return MAX_ADDRESSES;
    struct candidate suspect = sweep->candidate;
    suspect.address = last;
    if (sweep->tried[last] || inquiry_try(inquiry, &suspect) != TRIAL_MATCH)
        sweep->false_alarms++;
    return last + 1;
}

void sweep_addresses(struct inquiry *inquiry, const struct candidate *candidate) {
    const struct wiring *wiring = &candidate->protocol->wiring;
    struct sweep sweep = {.candidate = *candidate};
    sweep.tried[wiring->address_risky] = wiring->address_risky != 0;
    inquiry_tell(inquiry, candidate, "asking the RS-485 addresses %d to %d", wiring->address_min,
                 wiring->address_max);
    for (int address = wiring->address_min;
         address <= wiring->address_max && !inquiry_is_over(inquiry);) {
        address = (inquiry->trial.latency ? sweep_slow_step : sweep_step)(inquiry, &sweep, address);
        if (sweep.false_alarms == MAX_FALSE_ALARMS) {
            inquiry_tell(inquiry, candidate, "stopped before address %d: the line is noisy",
                         address);
            return;
        }
    }
    if (!inquiry->trial.wire.open)
        return;
    sweep.candidate.address = wiring->address_risky;
    if (wiring->address_risky && inquiry->matched && !inquiry_is_over(inquiry))
        inquiry_try(inquiry, &sweep.candidate);
    else if (wiring->address_risky && !inquiry_is_over(inquiry))
        inquiry_tell(inquiry, &sweep.candidate, "not asked, as other devices could mishear it");
}
