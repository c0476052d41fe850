/* Whether a display can be given work, and why not. Logs and announces each change. */
#pragma once

#include "daemon/base/log.h"
#include "daemon/display/announcer.h"
#include "daemon/display/statistics.h"

/* It is unknown until the first attempt has ended. */
enum availability_state { AVAILABILITY_UNKNOWN, AVAILABILITY_ONLINE, AVAILABILITY_OFFLINE };

struct availability {
    const char *name;
    struct announcer *announcer;
    struct statistics *statistics;

    enum availability_state state;
    char *error;       /* NULL while online */
    usec_t online_at;  /* 0 if it never was */
    bool winding_down; /* set by the owner: nothing new is to start */
    struct log_memory faults;
};

void availability_init(struct availability *availability, const char *name,
                       struct announcer *announcer, struct statistics *statistics);
void availability_clear(struct availability *availability);

static inline bool availability_is_online(const struct availability *availability) {
    return availability->state == AVAILABILITY_ONLINE;
}

static inline bool availability_is_offline(const struct availability *availability) {
    return availability->state == AVAILABILITY_OFFLINE;
}

/* Only while it is not online. */
void availability_go_online(struct availability *availability);
/* False if it was offline already, perhaps for another reason. */
bool availability_go_offline(struct availability *availability, const char *reason);
