/* Answers the port: gives it the display's jobs, and takes what it reports to the right parts. */
#pragma once

#include "daemon/display/attachment.h"
#include "daemon/display/keypad.h"
#include "daemon/display/turns.h"

/* All that the port can reach. Its owner fills it in. */
struct liaison {
    struct attachment *attachment;
    struct announcer *announcer;
    struct availability *availability;
    struct content *content;
    struct keypad *keypad;
    struct sensors *sensors;
    struct tickets *tickets;
    struct painter *painter;
    struct actions *actions;
    struct turns *turns;
    void (*lit)(void *context, double percent); /* a reading of light; NAN withdraws them */
    void *context;
};

/* Their owner is a `struct liaison`. */
extern const struct peer_ops liaison_ops;
