#include "daemon/probe/inquiry.h"

#include <stdarg.h>
#include <string.h>

enum { MAX_FIRST_REFUSALS = 3 };

void inquiry_tell(const struct inquiry *inquiry, const struct candidate *candidate,
                  const char *format, ...) {
    fprintf(inquiry->progress, "  %s", candidate->protocol->name);
    if (candidate->baud)
        fprintf(inquiry->progress, " at %u baud", candidate->baud);
    if (candidate->address != UNADDRESSED)
        fprintf(inquiry->progress,
                candidate->protocol->wiring.bauds ? ", address %d" : " at 0x%02X",
                candidate->address);
    fputs(": ", inquiry->progress);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(inquiry->progress, format, arguments);
    va_end(arguments);
    fputc('\n', inquiry->progress);
}

bool inquiry_is_over(const struct inquiry *inquiry) {
    return inquiry->broken || clock_now() >= inquiry->deadline;
}

static void keep_finding(struct inquiry *inquiry) {
    const struct finding *finding = &inquiry->trial.finding;
    if (inquiry->count++ > 0)
        buffer_add_text(&inquiry->sections, "\n");
    proposal_write(&inquiry->sections, finding, inquiry->trial.port);
    inquiry->deadline = clock_now() + INQUIRY_TIME;
    if (finding->doubt[0])
        inquiry_tell(inquiry, &finding->candidate, "perhaps: %s", finding->doubt);
    else
        inquiry_tell(inquiry, &finding->candidate, "found");
    if (inquiry->trial.latency)
        inquiry_tell(inquiry, &finding->candidate, "its answers take %.2f s",
                     (double)inquiry->trial.latency / SECOND);
}

/* An adapter may lack one baud rate, and one address on a bus may be taken. */
enum trial_outcome inquiry_note(struct inquiry *inquiry, enum trial_outcome outcome) {
    const struct trial *trial = &inquiry->trial;
    if (outcome == TRIAL_UNOPENED && inquiry->opened &&
        strcmp(inquiry->failure.message, trial->problem.message) != 0)
        inquiry_tell(inquiry, &trial->finding.candidate, "skipped: %s", trial->problem.message);
    if (outcome == TRIAL_UNOPENED || outcome == TRIAL_BROKEN)
        inquiry->failure = trial->problem;
    inquiry->opened |= outcome != TRIAL_UNOPENED;
    inquiry->heard |= outcome == TRIAL_OTHER;
    inquiry->matched |= outcome == TRIAL_MATCH;
    inquiry->first_refusals += !inquiry->opened;
    inquiry->broken |= outcome == TRIAL_BROKEN || inquiry->first_refusals == MAX_FIRST_REFUSALS;
    return outcome;
}

enum trial_outcome inquiry_try(struct inquiry *inquiry, const struct candidate *candidate) {
    enum trial_outcome outcome = inquiry_note(inquiry, trial_run(&inquiry->trial, candidate));
    const char *reason = inquiry->trial.problem.message;
    if (outcome == TRIAL_MATCH)
        keep_finding(inquiry);
    else if (outcome == TRIAL_OTHER)
        inquiry_tell(inquiry, candidate, "no; %s", *reason ? reason : "the answer does not fit");
    return outcome;
}
