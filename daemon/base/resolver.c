#include "daemon/base/resolver.h"

#include <errno.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/timer.h"
#include "daemon/base/worker.h"

struct lookup {
    resolved_fn *resolved;
    void *context;
    struct addresses addresses;
    struct timer timer;    /* for a numeric host */
    struct worker *worker; /* for a name */
};

static void addresses_add(struct addresses *addresses, const struct addrinfo *found) {
    char *text = addresses->numeric[addresses->count];
    if (getnameinfo(found->ai_addr, found->ai_addrlen, text, MAX_ADDRESS_TEXT, NULL, 0,
                    NI_NUMERICHOST) != 0)
        return;
    for (size_t i = 0; i < addresses->count; i++)
        if (strcmp(addresses->numeric[i], text) == 0)
            return;
    addresses->count++;
}

/* Blocks, unless `flags` has AI_NUMERICHOST. */
static bool addresses_find(struct addresses *addresses, const char *host, int flags) {
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = flags}, *list;
    memset(addresses, 0, sizeof(*addresses));
    int error = getaddrinfo(host, NULL, &hints, &list);
    if (error != 0) {
        snprintf(addresses->error, sizeof(addresses->error), "%s",
                 error == EAI_SYSTEM ? strerror(errno) : gai_strerror(error));
        return false;
    }
    for (struct addrinfo *at = list; at && addresses->count < MAX_ADDRESSES; at = at->ai_next)
        addresses_add(addresses, at);
    freeaddrinfo(list);
    return true;
}

static void lookup_work(const void *host, size_t length, struct buffer *response) {
    (void)length;
    struct addresses addresses;
    addresses_find(&addresses, host, 0);
    buffer_add(response, &addresses, sizeof(addresses));
}

static void lookup_finish(void *context) {
    struct lookup finished = *(struct lookup *)context;
    lookup_cancel(context);
    finished.resolved(finished.context, &finished.addresses);
}

static void lookup_on_response(void *context, const struct buffer *response) {
    struct lookup *lookup = context;
    if (response)
        memcpy(&lookup->addresses, response->data, sizeof(lookup->addresses));
    else
        lookup->addresses = (struct addresses){.error = "the process that looks up names failed"};
    lookup_finish(lookup);
}

struct lookup *lookup_start(const char *host, resolved_fn *resolved, void *context) {
    struct lookup *lookup = must_allocate(sizeof(*lookup));
    lookup->resolved = resolved;
    lookup->context = context;
    timer_init(&lookup->timer, lookup_finish, lookup);
    if (addresses_find(&lookup->addresses, host, AI_NUMERICHOST)) {
        timer_soon(&lookup->timer);
    } else {
        lookup->worker = worker_new(lookup_work, lookup_on_response, lookup);
        worker_call(lookup->worker, host, strlen(host) + 1);
    }
    return lookup;
}

void lookup_cancel(struct lookup *lookup) {
    if (!lookup)
        return;
    timer_stop(&lookup->timer);
    worker_free(lookup->worker);
    free(lookup);
}
