/* Chooses a display's next job among frames, actions and polls, and hands each its outcome. */
#pragma once

#include "daemon/display/actions.h"

/* Its owner fills in the first group; the rest starts zeroed. */
struct turns {
    struct availability *availability;
    struct painter *painter;
    struct actions *actions;
    struct sensors *sensors;

    struct job job; /* the one that is running; else zeroed */
    bool job_is_action;
    bool frame_goes_first; /* an action had the last turn; polls do not count */
};

/* As in `struct peer_ops`. */
bool turns_next_command(struct turns *turns, struct job *job);
struct poll_time turns_poll_time(const struct turns *turns);
void turns_next_poll(struct turns *turns, struct job *job);
void turns_finish(struct turns *turns, enum job_outcome outcome, const struct dialog *dialog);
