#include "daemon/probe/search.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/probe/sweep.h"
#include "protocols/registry.h"

enum { I2C_ADDRESSES = 128 };

static void try_alone(struct inquiry *inquiry, const struct candidate *candidate) {
    if (inquiry_try(inquiry, candidate) == TRIAL_SILENT)
        inquiry_tell(inquiry, candidate, "no answer");
}

/* A slave that was left selected answers without its address too. Its address is the truth. */
static void try_unaddressed(struct inquiry *inquiry, const struct candidate *candidate) {
    try_alone(inquiry, candidate);
    if (inquiry->count == 0 || !candidate->protocol->wiring.address_max)
        return;
    AUTO_FREE char *unaddressed = buffer_take(&inquiry->sections);
    inquiry->count = 0;
    sweep_addresses(inquiry, candidate);
    if (inquiry->count > 0)
        return;
    buffer_add_text(&inquiry->sections, unaddressed);
    inquiry->count = 1;
}

static void try_addressed(struct inquiry *inquiry, const struct candidate *candidate) {
    if (candidate->protocol->wiring.address_max)
        sweep_addresses(inquiry, candidate);
}

static bool can_be_there(const struct inquiry *inquiry, const struct protocol *protocol) {
    return (protocol->wiring.transports & ~protocol->wiring.mute) >> inquiry->transport & 1;
}

/* The protocol at its `rank`th likeliest rate, if it has that many. A server sets its own. */
static bool choose_baud(const struct inquiry *inquiry, unsigned rank, struct candidate *candidate) {
    if (!can_be_there(inquiry, candidate->protocol))
        return false;
    if (inquiry->link == LINK_TCP)
        return rank == 0;
    const unsigned *bauds = candidate->protocol->wiring.bauds;
    while (*bauds && rank-- > 0)
        bauds++;
    candidate->baud = *bauds;
    return *bauds;
}

typedef void attempt_fn(struct inquiry *inquiry, const struct candidate *candidate);

/* What was tried on a serial line, in case a late answer makes it worth another try. */
struct attempts {
    struct attempt {
        attempt_fn *run;
        struct candidate candidate;
        usec_t ended_at;
        bool perhaps_answered;
    } * items;
    size_t count;
    bool slow; /* some were repeated already */
};

static void note_sounds(const struct inquiry *inquiry, struct attempts *attempts, usec_t since) {
    for (size_t i = 0; inquiry->trial.heard_at > since && i < attempts->count; i++)
        attempts->items[i].perhaps_answered |= attempts->items[i].ended_at + LATENCY_LIMIT > since;
}

static void attempt(struct inquiry *inquiry, struct attempts *attempts, attempt_fn *run,
                    const struct candidate *candidate) {
    usec_t start = clock_now();
    run(inquiry, candidate);
    attempts->items = must_resize(attempts->items, (attempts->count + 1) * sizeof *attempts->items);
    attempts->items[attempts->count++] = (struct attempt){run, *candidate, clock_now(), false};
    note_sounds(inquiry, attempts, start);
}

static bool is_done(const struct inquiry *inquiry) {
    return inquiry->count > 0 || inquiry_is_over(inquiry);
}

/* Every protocol's default rate comes before any one's second choice. */
static void try_each_baud(struct inquiry *inquiry, struct attempts *attempts, attempt_fn *run) {
    bool more = true;
    for (unsigned rank = 0; more; rank++) {
        more = false;
        for (const struct protocol *const *protocol = protocols; *protocol; protocol++) {
            struct candidate candidate = {*protocol, .address = UNADDRESSED, .echo = inquiry->echo};
            if (is_done(inquiry))
                return;
            if (!choose_baud(inquiry, rank, &candidate))
                continue;
            attempt(inquiry, attempts, run, &candidate);
            more = true;
        }
    }
}

static void test_for_echo(struct inquiry *inquiry, const struct candidate *first) {
    inquiry->echo = inquiry_note(inquiry, trial_echo(&inquiry->trial, first)) == TRIAL_MATCH;
    if (inquiry->echo)
        fputs("  the port hears its own bytes\n", inquiry->progress);
}

/*
 * Waiting a second for each would take minutes, so only what was followed by a sound gets that.
 * An echo that came in time shows that the link is quick.
 */
static void try_slowly(struct inquiry *inquiry, struct attempts *attempts, size_t count) {
    if (is_done(inquiry) || inquiry->trial.heard_at == 0 || (inquiry->echo && !attempts->slow))
        return;
    inquiry->trial.latency = SECOND;
    if (!attempts->slow) {
        fputs("  answers may be coming late; asking again, and waiting for them\n",
              inquiry->progress);
        inquiry_note(inquiry, trial_linger(&inquiry->trial));
        test_for_echo(inquiry, &attempts->items[0].candidate);
    }
    attempts->slow = true;
    for (struct attempt *again = attempts->items; again < attempts->items + count; again++) {
        again->candidate.echo = inquiry->echo;
        if (again->perhaps_answered && !is_done(inquiry))
            again->run(inquiry, &again->candidate);
        again->perhaps_answered = false;
    }
    inquiry->trial.latency = 0;
}

static void await_last_answers(struct inquiry *inquiry, struct attempts *attempts) {
    usec_t start = clock_now();
    if (is_done(inquiry))
        return;
    inquiry->trial.latency = SECOND;
    inquiry_note(inquiry, trial_linger(&inquiry->trial));
    note_sounds(inquiry, attempts, start);
}

static size_t count_protocols(const struct inquiry *inquiry) {
    size_t count = 0;
    for (const struct protocol *const *protocol = protocols; *protocol; protocol++)
        count += can_be_there(inquiry, *protocol);
    return count;
}

/* The default rates on a slow link are likelier than slaves, and quicker to try. */
static void search_line(struct inquiry *inquiry, struct candidate first) {
    struct attempts attempts = {0};
    choose_baud(inquiry, 0, &first);
    test_for_echo(inquiry, &first);
    if (!inquiry->opened)
        return;
    try_each_baud(inquiry, &attempts, try_unaddressed);
    try_slowly(inquiry, &attempts, MIN(attempts.count, count_protocols(inquiry)));
    try_each_baud(inquiry, &attempts, try_addressed);
    await_last_answers(inquiry, &attempts);
    try_slowly(inquiry, &attempts, attempts.count);
    free(attempts.items);
}

static void try_i2c_addresses(struct inquiry *inquiry, struct candidate candidate,
                              bool found[I2C_ADDRESSES]) {
    const struct wiring *wiring = &candidate.protocol->wiring;
    inquiry_tell(inquiry, &candidate, "reading the addresses 0x%02X to 0x%02X", wiring->address_min,
                 wiring->address_max);
    for (candidate.address = wiring->address_min;
         candidate.address <= wiring->address_max && !inquiry_is_over(inquiry); candidate.address++)
        if (!found[candidate.address])
            found[candidate.address] = inquiry_try(inquiry, &candidate) == TRIAL_MATCH;
}

/* Reads alone tell little, so of two kinds that fit, the one with fewer addresses is believed. */
static void search_i2c(struct inquiry *inquiry) {
    bool found[I2C_ADDRESSES] = {0};
    for (int span = 0; span < I2C_ADDRESSES; span++)
        for (const struct protocol *const *protocol = protocols; *protocol; protocol++)
            if ((*protocol)->wiring.address_max - (*protocol)->wiring.address_min == span &&
                can_be_there(inquiry, *protocol) && !inquiry_is_over(inquiry))
                try_i2c_addresses(inquiry, (struct candidate){*protocol, .address = UNADDRESSED},
                                  found);
}

static void search_spi(struct inquiry *inquiry) {
    for (const struct protocol *const *protocol = protocols; *protocol; protocol++)
        if (can_be_there(inquiry, *protocol) && !is_done(inquiry))
            try_alone(inquiry, &(struct candidate){*protocol, .address = UNADDRESSED});
}

/* Nothing can find these, so the user gets what there is to know of each. */
static void offer_unfindable(const struct inquiry *inquiry) {
    AUTO_BUFFER sections = {0};
    for (const struct protocol *const *protocol = protocols; *protocol; protocol++) {
        const struct wiring *wiring = &(*protocol)->wiring;
        struct finding finding = {.candidate = {*protocol, .address = UNADDRESSED}};
        if (!(wiring->transports & (wiring->mute | 1 << TRANSPORT_GPIO) & 1 << inquiry->transport))
            continue;
        buffer_add_text(&sections, "\n");
        proposal_write(&sections, &finding, inquiry->trial.port);
        if (inquiry->transport == TRANSPORT_SPI && (*protocol)->spi_guesses)
            buffer_add_text(&sections, (*protocol)->spi_guesses);
    }
    if (sections.length)
        fprintf(inquiry->progress,
                "  No probe can find the following. If you have one, start from its section:\n%s\n",
                sections.data);
}

/* The config knows what kind of port a name is. Returns the first protocol that can be on it. */
static const struct protocol *classify_port(struct inquiry *inquiry) {
    for (const struct protocol *const *protocol = protocols; *protocol; protocol++) {
        struct problem unused;
        struct finding finding = {.candidate = {*protocol, .address = UNADDRESSED}};
        struct config *config = proposal_parse(&finding, inquiry->trial.port, &unused);
        if (!config)
            continue;
        inquiry->link = config->displays[0]->link;
        inquiry->transport = config->displays[0]->setup.transport;
        config_free(config);
        return inquiry->link == LINK_EMULATOR ? NULL : *protocol;
    }
    return NULL;
}

static void explain_silence(const struct inquiry *inquiry, struct problem *problem) {
    problem_set(problem, PROBLEM_NOT_FOUND, "%s: ", inquiry->trial.port);
    if (inquiry->heard)
        problem_append(problem, "something is there, but it is no display that displayd knows");
    else if (inquiry->echo)
        problem_append(problem, "nothing answered but the port's own echo");
    else
        problem_append(problem, "nothing answered");
    problem_append(problem, "; check the power and the wiring%s",
                   inquiry->link == LINK_TCP ? ", and the server's baud rate and raw mode" : "");
    if (inquiry->transport == TRANSPORT_SERIAL && !inquiry->heard)
        problem_append(problem, ". A display that cannot answer, such as an Adafruit backpack, "
                                "needs a section from its page in the manual");
    if (inquiry->transport == TRANSPORT_SPI)
        problem_append(problem, ". A display that cannot answer needs one of the sections above");
}

static void explain_failure(const struct inquiry *inquiry, struct problem *problem) {
    if (inquiry->transport == TRANSPORT_GPIO) {
        offer_unfindable(inquiry);
        problem_set(problem, PROBLEM_NOT_FOUND,
                    "%s: no line was touched, for each may be wired to anything; gpioinfo lists "
                    "them",
                    inquiry->trial.port);
        return;
    }
    if (inquiry->opened && !inquiry->broken) {
        offer_unfindable(inquiry);
        explain_silence(inquiry, problem);
        return;
    }
    *problem = inquiry->failure;
    if (strstr(problem->message, "in use"))
        problem_append(problem, "; if that is the service, run: sudo systemctl stop displayd");
}

static void inquiry_clear(struct inquiry *inquiry) {
    trial_clear(&inquiry->trial);
    buffer_free(&inquiry->sections);
}

char *search_port(const char *port, turn_fn *turn, FILE *progress, struct problem *problem) {
    CLEANUP(inquiry_clear)
    struct inquiry inquiry = {.trial = {.port = port, .turn = turn},
                              .progress = progress,
                              .deadline = clock_now() + INQUIRY_TIME};
    struct candidate first = {classify_port(&inquiry), .address = UNADDRESSED};
    if (!first.protocol) {
        problem_invalid(problem,
                        "cannot probe \"%.200s\"; give a serial port such as /dev/ttyUSB0, "
                        "tcp://HOST:PORT, /dev/i2c-N or /dev/spidevB.C",
                        port);
        return NULL;
    }
    fprintf(progress, "Probing %s\n", port);
    if (inquiry.transport == TRANSPORT_SERIAL)
        search_line(&inquiry, first);
    else if (inquiry.transport == TRANSPORT_I2C)
        search_i2c(&inquiry);
    else if (inquiry.transport == TRANSPORT_SPI)
        search_spi(&inquiry);
    if (inquiry.count > 0 && inquiry_is_over(&inquiry))
        fprintf(progress, "  there may be more: %s\n",
                inquiry.broken ? inquiry.failure.message : "the time is up");
    if (inquiry.count > 0)
        return buffer_take(&inquiry.sections);
    explain_failure(&inquiry, problem);
    return NULL;
}
