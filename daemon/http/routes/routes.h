/* Which function answers which request. */
#pragma once

#include "daemon/http/server/call.h"

struct route {
    const char *methods; /* as in an Allow header */
    const char *pattern; /* `*` is one segment of the path, and `**` all the rest */
    /* Sets the call's answer or submits it, once the body is in. */
    void (*handle)(struct call *call);
    bool public; /* needs no token */
};

/* Sets the call's route, if there is one, and the parts of the path. */
void routes_match(struct call *call, const char *method, const char *path);
/* Answers a call that has no route, with 404 or 405. */
void routes_refuse(struct call *call, const char *method, const char *path);
