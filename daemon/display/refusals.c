#include "daemon/display/refusals.h"

/* Each retry that fails costs a restore. */
#define FIRST_RETRY (10 * SECOND)
#define LAST_RETRY (3600 * SECOND)

enum { RETRY_GROWTH = 6 };
/* Fewer than take a display offline. The device's own word counts for all of them. */
enum { FAILURES_OF_PROOF = 2 };

#define NONE ((struct setting_set){0})

static void on_retry(void *context) {
    struct refusals *refusals = context;
    refusals->suspects = setting_set_union(refusals->suspects, refusals->refused);
    refusals->retry_delay = MIN(RETRY_GROWTH * refusals->retry_delay, LAST_RETRY);
    refusals->redraw(refusals->context);
}

void refusals_init(struct refusals *refusals, const struct peer *peer, callback_fn *redraw,
                   void *context) {
    *refusals = (struct refusals){
        .peer = peer,
        .redraw = redraw,
        .context = context,
        .taken = {.power = true, .brightness = 100, .color = COLOR_WHITE},
        .retry_delay = FIRST_RETRY,
    };
    timer_init(&refusals->retry, on_retry, refusals);
}

void refusals_clear(struct refusals *refusals) {
    timer_stop(&refusals->retry);
}

static void try_again(struct refusals *refusals, struct setting_set set) {
    refusals->suspects =
        setting_set_union(refusals->suspects, setting_set_common(refusals->refused, set));
}

void refusals_reconsider(struct refusals *refusals, const struct preferences *change) {
    uint64_t named[SWITCH_GROUPS];
    for (int group = 0; group < SWITCH_GROUPS; group++)
        named[group] = change->switches[group].named;
    try_again(refusals, setting_set_named(change->given, named));
}

unsigned refusals_begin_frame(struct refusals *refusals, struct settings *settings) {
    refusals->wanted = *settings;
    try_again(refusals, setting_set_changed(settings, &refusals->refused_values));
    if (setting_set_is_empty(refusals->trial))
        refusals->trial = setting_set_first(refusals->suspects);
    refusals->in_frame = refusals->failures == 0;

    struct setting_set out =
        setting_set_without(setting_set_union(refusals->suspects, refusals->refused),
                            refusals->in_frame ? refusals->trial : NONE);
    setting_set_copy(out, &refusals->taken, settings);
    if (out.kinds & KIND_LIGHT)
        settings->power = true; /* the frame is blank already, if it should be */
    if (out.kinds & KIND_CONTRAST)
        settings->contrast_given = false;
    return out.kinds;
}

static void end_trial(struct refusals *refusals) {
    refusals->suspects = setting_set_without(refusals->suspects, refusals->trial);
    refusals->trial = NONE;
    refusals->strikes = 0;
}

static void acquit(struct refusals *refusals) {
    refusals->refused = setting_set_without(refusals->refused, refusals->trial);
    end_trial(refusals);
    if (!setting_set_is_empty(refusals->refused))
        return;
    timer_stop(&refusals->retry);
    refusals->retry_delay = FIRST_RETRY;
}

static struct setting_set convict(struct refusals *refusals) {
    struct setting_set guilty = refusals->trial;
    struct problem cause = refusals->reason;
    refusals->refused = setting_set_union(refusals->refused, guilty);
    setting_set_copy(guilty, &refusals->wanted, &refusals->refused_values);
    end_trial(refusals);
    timer_after(&refusals->retry, refusals->retry_delay);

    setting_set_describe(guilty, &refusals->peer->device.capabilities, &refusals->wanted,
                         &refusals->reason);
    problem_append(&refusals->reason, ", so the display goes on without it (%s)", cause.message);
    log_once(&refusals->logged, LOG_WARNING, refusals->peer->name, "%s", refusals->reason.message);
    return guilty;
}

/* A group is tried whole at first, so that outputs are not let go for a mere suspicion. */
static bool split_group(struct refusals *refusals) {
    struct setting_set changed = setting_set_changed(&refusals->wanted, &refusals->taken);
    changed.kinds = 0;
    for (int group = 0; group < SWITCH_GROUPS; group++)
        if (!(refusals->trial.kinds & KIND_SWITCHES << group))
            changed.switches[group] = 0;
    changed =
        setting_set_without(changed, setting_set_union(refusals->suspects, refusals->refused));
    refusals->suspects = setting_set_union(refusals->suspects, changed);
    return !setting_set_is_empty(changed);
}

struct setting_set refusals_confirm_frame(struct refusals *refusals, const struct settings *sent) {
    bool was_refused =
        !setting_set_is_empty(setting_set_common(refusals->trial, refusals->refused));
    refusals->taken = *sent;
    refusals->failures = 0;
    if (refusals->in_frame)
        acquit(refusals);
    else if (refusals->strikes > 0 && split_group(refusals))
        refusals->strikes = 0;
    else if (refusals->strikes >= (was_refused ? 1 : FAILURES_OF_PROOF))
        return convict(refusals);
    return NONE;
}

void refusals_fail_frame(struct refusals *refusals, enum job_outcome outcome,
                         const struct problem *problem) {
    if (problem->code == PROBLEM_OFFLINE)
        return;
    unsigned weight = outcome == OUTCOME_REFUSED ? FAILURES_OF_PROOF : 1;
    if (refusals->in_frame && !setting_set_is_empty(refusals->trial)) {
        refusals->strikes += weight;
        refusals->reason = *problem;
        refusals->failures = 1;
        return;
    }
    refusals->failures = MIN(refusals->failures + weight, FAILURES_OF_PROOF);
    if (refusals->failures < FAILURES_OF_PROOF)
        return;
    refusals->suspects.kinds |= ALL_KINDS & ~refusals->refused.kinds;
    refusals->trial = NONE;
    refusals->strikes = 0;
}
