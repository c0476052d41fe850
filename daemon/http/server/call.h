/* One HTTP request, as the routes see it. */
#pragma once

#include "daemon/http/server/answer.h"
#include "daemon/http/server/clients.h"

struct route;

struct call {
    struct MHD_Connection *connection; /* NULL once it has closed */
    const struct route *route;
    bool head;          /* the answer's body will not be sent */
    char *name;         /* what the path has for the route's `*`: a display or a file */
    char *rest;         /* and for its `**` */
    size_t length;      /* of the whole body */
    struct buffer body; /* as sent; incomplete if `length` exceeds MAX_PAYLOAD */

    struct answer answer;
    bool submitted; /* a command is on its way, and its result will be the answer */
};

struct call *call_new(struct MHD_Connection *connection);
/* The connection is done with it. A command that is on its way still runs. */
void call_release(struct call *call);

/* Each is NULL if the request has none. */
const char *call_header(const struct call *call, const char *name);
const char *call_argument(const struct call *call, const char *name);

/* Sets the answer to the request's result, now or later. Frees the body. */
void call_submit(struct call *call, struct display *display, const struct request *request);
/*
 * For a large answer, which must not be a shared one. A connection that is kept holds all of its
 * buffer, even while the client has yet to read what the kernel took.
 */
void call_close_if_crowded(const struct call *call);
/* Sets the answer to an error result. */
void call_refuse(struct call *call, const struct problem *problem);
