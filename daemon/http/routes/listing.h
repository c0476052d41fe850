/*
 * An answer that grows with the number of displays. It is written as the client takes it, so one
 * that does not read holds a few kilobytes of it, and only until another needs its place.
 */
#pragma once

#include "daemon/http/server/call.h"

/* Its text is `rounds` rounds over the displays. One that leaves meanwhile is passed over. */
struct listing {
    const char *type;
    size_t rounds;
    void (*begin_round)(struct buffer *out, size_t round);
    void (*write)(struct buffer *out, size_t round, const struct display *display);
    const char *separator; /* between the displays of a round */
    const char *ending;
};

/* Keeps the pointer. */
void call_answer_listing(struct call *call, const struct listing *listing);
