#include "daemon/http/http.h"

#include <string.h>

#include "daemon/base/log.h"
#include "daemon/http/routes/about.h"
#include "daemon/http/routes/event_stream.h"
#include "daemon/http/routes/routes.h"
#include "daemon/http/routes/state_cache.h"
#include "daemon/http/server/dispatch.h"
#include "daemon/http/server/listener.h"
#include "daemon/http/server/server.h"

static const struct http_config *serving; /* NULL while stopped */

static void http_notify(void *unused, const struct event *event) {
    (void)unused;
    /* A new display may get the memory of one that has gone. */
    if (event->kind == EVENT_ADDED || event->kind == EVENT_REMOVED)
        state_cache_clear();
    streams_publish(event);
}

static struct observer observer = {.notify = http_notify};

static bool text_equal(const char *a, const char *b) {
    return a && b ? strcmp(a, b) == 0 : a == b;
}

static void http_announce(const struct http_config *http) {
    bool bracketed = strchr(http->host, ':');
    log_info(NULL, "listening on %s://%s%s%s:%u/", http->tls_cert ? "https" : "http",
             bracketed ? "[" : "", http->host, bracketed ? "]" : "", http->port);
}

/* Only another certificate needs another server; short of that, requests in progress go on. */
static bool http_apply(const struct http_config *http, struct problem *problem) {
    struct MHD_Daemon *successor = NULL;
    if (!serving || !text_equal(serving->tls_cert, http->tls_cert) ||
        !text_equal(serving->tls_key, http->tls_key)) {
        successor = server_prepare(http, problem);
        if (!successor)
            return false;
    }
    if (!listener_open(http, server_add_connection, problem)) {
        server_discard(successor);
        return false;
    }
    /* Their readers passed the guard of the earlier section, perhaps with a token now withdrawn. */
    streams_end();
    if (successor)
        server_start(successor);
    if (!serving)
        events_listen(&observer);
    http_announce(http);
    return true;
}

bool http_configure(const struct config *config, struct problem *problem) {
    const struct http_config *http = &config->http;
    if (!http->enabled) {
        http_stop();
        return true;
    }
    if ((!serving || serving->fingerprint != http->fingerprint) && !http_apply(http, problem))
        return false;
    serving = http;
    dispatch_configure(http, routes);
    about_configure(config);
    state_cache_clear(); /* the displays may change places */
    return true;
}

void http_stop(void) {
    if (!serving)
        return;
    serving = NULL;
    dispatch_configure(NULL, routes);
    events_ignore(&observer);
    listener_close();
    streams_end();
    server_stop();
    state_cache_clear();
}
