#include "daemon/display/tickets.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/clock.h"

static unsigned screen_parts(const struct screen_change *screen) {
    if (!screen->name)
        return 0;
    if (screen->remove || screen->slide.text)
        return UINT_MAX;
    unsigned parts = screen->options << MAX_LINES;
    for (unsigned line = 0; line < MAX_LINES; line++)
        parts |= (unsigned)(screen->slide.lines[line].kind != ITEM_NONE) << line;
    return parts;
}

static struct claim claim_of(const struct command *command) {
    const struct content_change *content = &command->content;
    struct claim claim = {
        .screen = must_copy_text(content->screen.name),
        .screen_parts = screen_parts(&content->screen),
        .settings = command->settings.given,
        .notification_name = must_copy_text(content->notify.name),
        .notification = content->notify.given,
        .dismissal = content->dismiss,
        .turn = content->show != SHOW_NOTHING,
    };
    for (int group = 0; group < SWITCH_GROUPS; group++)
        claim.switches[group] = command->settings.switches[group].named;
    return claim;
}

static bool claim_is_empty(const struct claim *claim) {
    uint64_t switches = 0;
    for (int group = 0; group < SWITCH_GROUPS; group++)
        switches |= claim->switches[group];
    return !(claim->screen_parts || claim->settings || switches || claim->notification ||
             claim->dismissal || claim->turn);
}

static bool same_name(const char *a, const char *b) {
    return a && b && strcmp(a, b) == 0;
}

static void claim_yield(struct claim *old, const struct claim *newer) {
    if (same_name(old->screen, newer->screen))
        old->screen_parts &= ~newer->screen_parts;
    if (same_name(old->notification_name, newer->notification_name))
        old->notification = false;
    old->turn &= !newer->turn;
    old->settings &= ~newer->settings;
    for (int group = 0; group < SWITCH_GROUPS; group++)
        old->switches[group] &= ~newer->switches[group];
}

void ticket_close_if_complete(struct ticket *ticket) {
    if (ticket->stage != STAGE_SETTLED || ticket->open_actions > 0)
        return;
    struct result result = {
        .status = ticket->problem   ? STATUS_ERROR
                  : ticket->skipped ? STATUS_SKIPPED
                                    : ticket->status,
        .problem = ticket->problem,
        .data = ticket->data && ticket->data->count ? ticket->data : NULL,
        .warnings = &ticket->warnings,
    };
    list_remove(&ticket->tickets->open, &ticket->node);
    statistics_count_result(ticket->tickets->statistics, result.status,
                            clock_now() - ticket->opened_at);
    ticket->done(ticket->context, &result);

    warnings_clear(&ticket->warnings);
    free(ticket->claim.screen);
    free(ticket->claim.notification_name);
    free(ticket->problem);
    free(ticket->data);
    free(ticket);
}

static void settle(struct ticket *ticket, enum status status) {
    ticket->stage = STAGE_SETTLED;
    ticket->status = status;
    ticket_close_if_complete(ticket);
}

struct ticket *tickets_open(struct tickets *tickets, const struct command *command, result_fn *done,
                            void *context) {
    struct ticket *ticket = must_allocate(sizeof *ticket);
    *ticket = (struct ticket){
        .tickets = tickets,
        .done = done,
        .context = context,
        .opened_at = clock_now(),
        .claim = claim_of(command),
        .open_actions = command_action_count(command),
        .skipped = command->skipped,
    };
    ticket->stage = claim_is_empty(&ticket->claim) ? STAGE_SETTLED : STAGE_WAITING;

    LIST_FOR_EACH (struct ticket, old, &tickets->open) {
        if (old->stage != STAGE_WAITING)
            continue;
        claim_yield(&old->claim, &ticket->claim);
        if (claim_is_empty(&old->claim))
            settle(old, STATUS_SUPERSEDED);
    }
    list_append(&tickets->open, &ticket->node, ticket);
    return ticket;
}

static bool is_hidden(const struct ticket *ticket, const struct content *content, bool powered) {
    const struct claim *claim = &ticket->claim;
    return (claim->screen_parts &&
            (!powered || content_screen_is_covered(content, claim->screen))) ||
           (claim->settings & SETTING_COLOR && tint_is_held_back(ticket->tickets->tint)) ||
           (claim->turn && (!powered || content_notification_count(content) > 0)) ||
           (claim->notification &&
            (!powered || content_notification_is_covered(content, ticket->notification)));
}

static bool sets_any(const struct ticket *ticket, struct setting_set set) {
    struct setting_set own = setting_set_named(ticket->claim.settings, ticket->claim.switches);
    return !setting_set_is_empty(setting_set_common(own, set));
}

void tickets_refuse(struct tickets *tickets, struct setting_set refused,
                    const struct problem *problem) {
    LIST_FOR_EACH (struct ticket, ticket, &tickets->open)
        if (ticket->stage == STAGE_WAITING && !ticket->problem && sets_any(ticket, refused))
            ticket->problem = must_copy(problem, sizeof *problem);
}

void tickets_begin_frame(struct tickets *tickets, bool powered, struct setting_set undecided) {
    const struct content *content = tickets->content;
    LIST_FOR_EACH (struct ticket, ticket, &tickets->open) {
        if (ticket->stage != STAGE_WAITING || sets_any(ticket, undecided))
            continue;
        ticket->stage = STAGE_DRAWING;
        ticket->claim.notification &= content_has_notification(content, ticket->notification);
        if (claim_is_empty(&ticket->claim))
            settle(ticket, STATUS_SUPERSEDED);
        else
            ticket->status = is_hidden(ticket, content, powered) ? STATUS_PENDING : STATUS_DONE;
    }
}

void tickets_confirm_frame(struct tickets *tickets) {
    LIST_FOR_EACH (struct ticket, ticket, &tickets->open)
        if (ticket->stage == STAGE_DRAWING)
            settle(ticket, ticket->status);
}

/* Commands that came while the frame was on its way now replace those that were in it. */
void tickets_retry_frame(struct tickets *tickets) {
    LIST_FOR_EACH (struct ticket, ticket, &tickets->open) {
        if (ticket->stage != STAGE_DRAWING)
            continue;
        ticket->stage = STAGE_WAITING;
        for (const struct list_node *later = ticket->node.next; later; later = later->next)
            claim_yield(&ticket->claim, &((const struct ticket *)later->item)->claim);
        if (claim_is_empty(&ticket->claim))
            settle(ticket, STATUS_SUPERSEDED);
    }
}

void tickets_postpone(struct tickets *tickets) {
    LIST_FOR_EACH (struct ticket, ticket, &tickets->open)
        if (ticket->stage != STAGE_SETTLED)
            settle(ticket, STATUS_PENDING);
}

void ticket_end_action(struct ticket *ticket, const struct problem *problem) {
    if (problem && !ticket->problem)
        ticket->problem = must_copy(problem, sizeof *problem);
    ticket->open_actions--;
    ticket_close_if_complete(ticket);
}

struct fields *ticket_data(struct ticket *ticket) {
    if (!ticket->data)
        ticket->data = must_allocate(sizeof *ticket->data);
    return ticket->data;
}
