#include "daemon/probe/search.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/probe/proposal.h"
#include "protocols/registry.h"

/* A line that never falls silent makes every trial slow. */
#define TIME_LIMIT (40 * SECOND)

enum { MAX_ADDRESSES = 256, MAX_FALSE_ALARMS = 4, MAX_FIRST_REFUSALS = 3 };

struct search {
    struct trial trial;
    FILE *progress;
    enum link_kind link;
    enum transport transport;
    bool echo;
    usec_t deadline; /* moves on with each finding */

    struct buffer sections;
    unsigned count;
    unsigned first_refusals; /* to open, before it ever did */
    bool opened, heard, matched, broken;
    struct problem failure; /* of the port, most recently */
};

PRINTF_LIKE(3)
static void tell(const struct search *search, const struct candidate *candidate, const char *format,
                 ...) {
    fprintf(search->progress, "  %s", candidate->protocol->name);
    if (candidate->baud)
        fprintf(search->progress, " at %u baud", candidate->baud);
    if (candidate->address != UNADDRESSED)
        fprintf(search->progress, candidate->protocol->wiring.bauds ? ", address %d" : " at 0x%02X",
                candidate->address);
    fputs(": ", search->progress);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(search->progress, format, arguments);
    va_end(arguments);
    fputc('\n', search->progress);
}

static bool is_over(const struct search *search) {
    return search->broken || clock_now() >= search->deadline;
}

static void keep_finding(struct search *search) {
    const struct finding *finding = &search->trial.finding;
    if (search->count++ > 0)
        buffer_add_text(&search->sections, "\n");
    proposal_write(&search->sections, finding, search->trial.port);
    search->deadline = clock_now() + TIME_LIMIT;
    if (finding->doubt[0])
        tell(search, &finding->candidate, "perhaps: %s", finding->doubt);
    else
        tell(search, &finding->candidate, "found");
}

/* An adapter may lack one baud rate, and one address on a bus may be taken. */
static enum trial_outcome note(struct search *search, enum trial_outcome outcome) {
    const struct trial *trial = &search->trial;
    if (outcome == TRIAL_UNOPENED && search->opened &&
        strcmp(search->failure.message, trial->problem.message) != 0)
        tell(search, &trial->finding.candidate, "skipped: %s", trial->problem.message);
    if (outcome == TRIAL_UNOPENED || outcome == TRIAL_BROKEN)
        search->failure = trial->problem;
    search->opened |= outcome != TRIAL_UNOPENED;
    search->heard |= outcome == TRIAL_OTHER;
    search->matched |= outcome == TRIAL_MATCH;
    search->first_refusals += !search->opened;
    search->broken |= outcome == TRIAL_BROKEN || search->first_refusals == MAX_FIRST_REFUSALS;
    return outcome;
}

static enum trial_outcome try_candidate(struct search *search, const struct candidate *candidate) {
    enum trial_outcome outcome = note(search, trial_run(&search->trial, candidate));
    const char *reason = search->trial.problem.message;
    if (outcome == TRIAL_MATCH)
        keep_finding(search);
    else if (outcome == TRIAL_OTHER)
        tell(search, candidate, "no; %s", *reason ? reason : "the answer does not fit");
    return outcome;
}

static void try_alone(struct search *search, const struct candidate *candidate) {
    if (try_candidate(search, candidate) == TRIAL_SILENT)
        tell(search, candidate, "no answer");
}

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
static int sweep_back(struct search *search, struct sweep *sweep, int latest) {
    struct candidate suspect = sweep->candidate;
    usec_t latency = search->trial.wire.link->latency;
    int earliest = latest;
    while (earliest > suspect.protocol->wiring.address_min &&
           sweep->glanced_at[earliest] + latency >= sweep->glanced_at[latest])
        earliest--;
    for (suspect.address = latest; suspect.address >= earliest && !is_over(search);
         suspect.address--) {
        if (sweep->tried[suspect.address])
            continue;
        sweep->tried[suspect.address] = true;
        if (try_candidate(search, &suspect) == TRIAL_MATCH)
            return earliest;
    }
    sweep->false_alarms++;
    return latest + 1;
}

static enum trial_outcome sweep_glance(struct search *search, struct sweep *sweep, int address) {
    struct candidate candidate = sweep->candidate;
    enum trial_outcome outcome = TRIAL_SILENT;
    candidate.address = address;
    sweep->glanced_at[address] = clock_now();
    if (!sweep->tried[address])
        outcome = trial_glance(&search->trial, &candidate);
    if (outcome == TRIAL_SILENT && address == candidate.protocol->wiring.address_max)
        outcome = trial_linger(&search->trial);
    return note(search, outcome);
}

static void sweep_addresses(struct search *search, const struct candidate *candidate) {
    const struct wiring *wiring = &candidate->protocol->wiring;
    struct sweep sweep = {.candidate = *candidate};
    sweep.tried[wiring->address_risky] = wiring->address_risky != 0;
    tell(search, candidate, "asking the RS-485 addresses %d to %d", wiring->address_min,
         wiring->address_max);
    for (int address = wiring->address_min; address <= wiring->address_max && !is_over(search);) {
        enum trial_outcome outcome = sweep_glance(search, &sweep, address);
        if (outcome == TRIAL_UNOPENED)
            return;
        address = outcome == TRIAL_OTHER ? sweep_back(search, &sweep, address) : address + 1;
        if (sweep.false_alarms == MAX_FALSE_ALARMS) {
            tell(search, candidate, "stopped before address %d: the line is noisy", address);
            return;
        }
    }
    sweep.candidate.address = wiring->address_risky;
    if (wiring->address_risky && search->matched && !is_over(search))
        try_candidate(search, &sweep.candidate);
    else if (wiring->address_risky && !is_over(search))
        tell(search, &sweep.candidate, "not asked, as other devices could mishear it");
}

/* A slave that was left selected answers without its address too. Its address is the truth. */
static void try_unaddressed(struct search *search, const struct candidate *candidate) {
    try_alone(search, candidate);
    if (search->count == 0 || !candidate->protocol->wiring.address_max)
        return;
    AUTO_FREE char *unaddressed = buffer_take(&search->sections);
    search->count = 0;
    sweep_addresses(search, candidate);
    if (search->count > 0)
        return;
    buffer_add_text(&search->sections, unaddressed);
    search->count = 1;
}

static void try_addressed(struct search *search, const struct candidate *candidate) {
    if (candidate->protocol->wiring.address_max)
        sweep_addresses(search, candidate);
}

static bool can_be_there(const struct search *search, const struct protocol *protocol) {
    return protocol->wiring.transports >> search->transport & 1;
}

/* The protocol at its `rank`th likeliest rate, if it has that many. A server sets its own. */
static bool choose_baud(const struct search *search, unsigned rank, struct candidate *candidate) {
    if (!can_be_there(search, candidate->protocol))
        return false;
    if (search->link == LINK_TCP)
        return rank == 0;
    const unsigned *bauds = candidate->protocol->wiring.bauds;
    while (*bauds && rank-- > 0)
        bauds++;
    candidate->baud = *bauds;
    return *bauds;
}

/* Every protocol's default rate comes before any one's second choice. */
static void try_each_baud(struct search *search,
                          void (*attempt)(struct search *, const struct candidate *)) {
    bool more = true;
    for (unsigned rank = 0; more; rank++) {
        more = false;
        for (const struct protocol *const *protocol = protocols; *protocol; protocol++) {
            struct candidate candidate = {*protocol, .address = UNADDRESSED, .echo = search->echo};
            if (search->count > 0 || is_over(search))
                return;
            if (!choose_baud(search, rank, &candidate))
                continue;
            attempt(search, &candidate);
            more = true;
        }
    }
}

static void search_line(struct search *search, struct candidate first) {
    choose_baud(search, 0, &first);
    search->echo = note(search, trial_echo(&search->trial, &first)) == TRIAL_MATCH;
    if (!search->opened)
        return;
    if (search->echo)
        fputs("  the port hears its own bytes\n", search->progress);
    try_each_baud(search, try_unaddressed);
    try_each_baud(search, try_addressed);
}

static void try_i2c_addresses(struct search *search, struct candidate candidate) {
    const struct wiring *wiring = &candidate.protocol->wiring;
    tell(search, &candidate, "reading the addresses 0x%02X to 0x%02X", wiring->address_min,
         wiring->address_max);
    for (candidate.address = wiring->address_min;
         candidate.address <= wiring->address_max && !is_over(search); candidate.address++)
        try_candidate(search, &candidate);
}

static void search_bus(struct search *search) {
    for (const struct protocol *const *protocol = protocols; *protocol; protocol++) {
        struct candidate candidate = {*protocol, .address = UNADDRESSED};
        if (!can_be_there(search, *protocol) || is_over(search))
            continue;
        if (search->transport == TRANSPORT_I2C)
            try_i2c_addresses(search, candidate);
        else if (search->count == 0)
            try_alone(search, &candidate);
    }
}

/* The config knows what kind of port a name is. Returns the first protocol that can be on it. */
static const struct protocol *classify_port(struct search *search) {
    for (const struct protocol *const *protocol = protocols; *protocol; protocol++) {
        struct problem unused;
        struct finding finding = {.candidate = {*protocol, .address = UNADDRESSED}};
        struct config *config = proposal_parse(&finding, search->trial.port, &unused);
        if (!config)
            continue;
        search->link = config->displays[0]->link;
        search->transport = config->displays[0]->setup.transport;
        config_free(config);
        return search->link == LINK_EMULATOR ? NULL : *protocol;
    }
    return NULL;
}

static void explain_silence(const struct search *search, struct problem *problem) {
    problem_set(problem, PROBLEM_NOT_FOUND, "%s: ", search->trial.port);
    if (search->heard)
        problem_append(problem, "something is there, but it is no display that displayd knows");
    else if (search->echo)
        problem_append(problem, "nothing answered but the port's own echo");
    else
        problem_append(problem, "nothing answered");
    problem_append(problem, "; check the power and the wiring%s",
                   search->link == LINK_TCP ? ", and the server's baud rate and raw mode" : "");
    if (search->transport == TRANSPORT_SERIAL && !search->heard)
        problem_append(problem, ". A display that cannot answer, such as an Adafruit backpack, "
                                "needs a section from its page in the manual");
}

static void explain_failure(const struct search *search, struct problem *problem) {
    if (search->opened && !search->broken) {
        explain_silence(search, problem);
        return;
    }
    *problem = search->failure;
    if (strstr(problem->message, "in use"))
        problem_append(problem, "; if that is the service, run: sudo systemctl stop displayd");
}

static void search_clear(struct search *search) {
    trial_clear(&search->trial);
    buffer_free(&search->sections);
}

char *search_port(const char *port, turn_fn *turn, FILE *progress, struct problem *problem) {
    CLEANUP(search_clear)
    struct search search = {.trial = {.port = port, .turn = turn},
                            .progress = progress,
                            .deadline = clock_now() + TIME_LIMIT};
    struct candidate first = {classify_port(&search), .address = UNADDRESSED};
    if (!first.protocol) {
        problem_invalid(problem,
                        "cannot probe \"%.200s\"; give a serial port such as /dev/ttyUSB0, "
                        "tcp://HOST:PORT, /dev/i2c-N or /dev/spidevB.C",
                        port);
        return NULL;
    }
    fprintf(progress, "Probing %s\n", port);
    if (search.transport == TRANSPORT_SERIAL)
        search_line(&search, first);
    else
        search_bus(&search);
    if (search.count > 0 && is_over(&search))
        fprintf(progress, "  there may be more: %s\n",
                search.broken ? search.failure.message : "the time is up");
    if (search.count > 0)
        return buffer_take(&search.sections);
    explain_failure(&search, problem);
    return NULL;
}
