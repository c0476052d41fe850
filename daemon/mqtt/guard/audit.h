/*
 * An ACL may drop traffic without a word, so the daemon checks that what it publishes comes back.
 * Only a broker that keeps answering meanwhile is blamed, not one that is slow or stalled.
 */
#pragma once

#include "daemon/base/list.h"
#include "daemon/base/timer.h"

/* Something that must come back. Whoever receives it calls `audit_hear`. */
struct echo {
    callback_fn *repeat; /* publishes it again */
    void *context;
    bool is_discovery;

    /* Of audit.c. */
    char *filter; /* while it is awaited */
    unsigned strikes;
    bool denied;
    struct list_node node;
};

/*
 * For one connection. While nothing else is awaited, it has `topic` replayed now and then, which no
 * other client sees. `pulse` is to hear any message there.
 */
void audit_start(const char *topic, struct echo *pulse, callback_fn *changed);
void audit_stop(void);

/* It has just been published, to a topic of this filter, which is subscribed to. */
void audit_expect(struct echo *echo, const char *filter);
void audit_hear(struct echo *echo);
void audit_cancel(struct echo *echo);

bool audit_blames_acl(void);
