/* The commands that still wait for their result. */
#pragma once

#include "daemon/base/list.h"
#include "daemon/display/setting_set.h"
#include "daemon/display/statistics.h"
#include "daemon/display/tint.h"

/* The state that a command set, and that no newer command has set again. */
struct claim {
    char *screen;
    unsigned screen_parts; /* a bit for each line and option */
    unsigned settings;
    uint64_t switches[SWITCH_GROUPS];
    char *notification_name;
    bool notification;
    bool dismissal;
    bool turn; /* of `show` */
};

enum ticket_stage {
    STAGE_WAITING, /* for a frame to begin */
    STAGE_DRAWING,
    STAGE_SETTLED, /* `status` is known, unless an action fails */
};

struct ticket {
    struct list_node node;
    struct tickets *tickets;
    result_fn *done;
    void *context;
    usec_t opened_at;

    struct claim claim;
    uint64_t notification;
    enum ticket_stage stage;
    bool skipped; /* as in its command */
    enum status status;

    size_t open_actions;
    struct problem *problem; /* of the first action or setting that failed */
    struct fields *data;
    struct warnings warnings;
};

/* Its owner fills in the first group; the rest starts zeroed. */
struct tickets {
    const struct content *content;
    const struct tint *tint;
    struct statistics *statistics;

    struct list open;
};

/* Before the command is applied. Supersedes the waiting commands whose state it replaces. */
struct ticket *tickets_open(struct tickets *tickets, const struct command *command, result_fn *done,
                            void *context);

/* A frame was rendered and is on its way. Commands that set anything `undecided` wait on. */
void tickets_begin_frame(struct tickets *tickets, bool powered, struct setting_set undecided);
/* The commands that wait for these settings will end with that problem. */
void tickets_refuse(struct tickets *tickets, struct setting_set refused,
                    const struct problem *problem);
/* The frame was confirmed; it failed, and another will follow. */
void tickets_confirm_frame(struct tickets *tickets);
void tickets_retry_frame(struct tickets *tickets);
/* No frame will be drawn for now: all that wait for one are pending. */
void tickets_postpone(struct tickets *tickets);

/* One of its actions has ended. `problem` is NULL on success. */
void ticket_end_action(struct ticket *ticket, const struct problem *problem);
/* Where its actions put their answers. */
struct fields *ticket_data(struct ticket *ticket);
/* Gives the result and frees the ticket, if nothing is left to wait for. */
void ticket_close_if_complete(struct ticket *ticket);
