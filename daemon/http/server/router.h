/* Finds a request's route in a table. */
#pragma once

#include "daemon/http/server/call.h"

/*
 * The first pattern that fits a path owns it, and its routes stand together. A table ends with an
 * entry that has no pattern.
 */
struct route {
    const char *methods; /* as in an Allow header */
    const char *pattern; /* `*` is one segment of the path, and `**` all the rest */
    /* Sets the call's answer or submits it, once the body is in. */
    void (*handle)(struct call *call);
    bool public;                      /* needs no token */
    bool (*exists)(const char *path); /* narrows the pattern; may be NULL */
    /* If set, it alone says who may call, in place of the checks of the site and the token. */
    bool (*guard)(const struct http_config *config, const struct call *call,
                  struct problem *problem);
};

/* Sets the call's route, if there is one, and the parts of the path. */
void router_match(const struct route *routes, struct call *call, const char *method,
                  const char *path);
/* Answers a call that has no route, with 404 or 405. */
void router_refuse(const struct route *routes, struct call *call, const char *method,
                   const char *path);
