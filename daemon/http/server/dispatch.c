#include "daemon/http/server/dispatch.h"

#include <stdlib.h>

#include "daemon/http/server/guard.h"
#include "daemon/http/server/router.h"

/* A client that is cut off while it sends may never see its answer, so this much is read past. */
enum { MAX_DISCARDED = 16 * 1024 * 1024 };

static const struct http_config *section;
static const struct route *routes;

void dispatch_configure(const struct http_config *config, const struct route *table) {
    section = config;
    routes = table;
}

static void call_turn_away(struct call *call, const struct problem *problem) {
    call_refuse(call, problem);
    answer_add_header(&call->answer, "Connection", "close");
}

static bool call_admit(const struct call *call, struct problem *problem) {
    if (!section)
        return problem_set(problem, PROBLEM_OFFLINE, "the server is stopping");
    return client_admit(client_of(call->connection)) ||
           problem_set(problem, PROBLEM_QUEUE_FULL,
                       "all %d HTTP connections are in use; try again shortly", MAX_CONNECTIONS);
}

static bool call_pass_guard(const struct call *call, struct problem *problem) {
    if (call->route && call->route->guard)
        return call->route->guard(section, call, problem);
    return guard_check_site(section, call_header(call, "Host"), call_header(call, "Origin"),
                            problem) &&
           ((call->route && call->route->public) ||
            guard_check_token(section, call_header(call, "Authorization"), problem));
}

/* All that the headers decide. Leaves the call with a route that it may take, or with an answer. */
static void call_screen(struct call *call, const char *method, const char *path) {
    struct problem problem;
    router_match(routes, call, method, path);
    if (!call_admit(call, &problem))
        call_turn_away(call, &problem);
    else if (!call_pass_guard(call, &problem))
        call_refuse(call, &problem);
    else if (!call->route)
        router_refuse(routes, call, method, path);
}

static enum MHD_Result call_respond(struct call *call) {
    if (!call->answer.response && !call->submitted)
        call->route->handle(call);
    if (call->submitted)
        return client_suspend(client_of(call->connection)) ? MHD_YES : MHD_NO;
    enum MHD_Result queued =
        MHD_queue_response(call->connection, call->answer.status, call->answer.response);
    answer_clear(&call->answer);
    return queued;
}

/* An answer before the body ends keep-alive, so it is given only where it saves an upload. */
static enum MHD_Result call_begin(struct call *call, const char *method, const char *path) {
    call_screen(call, method, path);
    const char *header = call_header(call, "Content-Length");
    unsigned long long announced = header ? strtoull(header, NULL, 10) : 0;
    bool doomed = call->answer.response || announced > MAX_PAYLOAD;
    if (!doomed || (announced <= MAX_DISCARDED && !call_header(call, "Expect")))
        return MHD_YES;
    call->length = MIN(announced, SIZE_MAX);
    return call_respond(call);
}

static void call_receive(struct call *call, const char *data, size_t size) {
    call->length += MIN(size, SIZE_MAX - call->length);
    if (call->length <= MAX_PAYLOAD && !call->answer.response)
        buffer_add(&call->body, data, size);
}

enum MHD_Result dispatch_step(void *unused, struct MHD_Connection *connection, const char *path,
                              const char *method, const char *version, const char *data,
                              size_t *size, void **context) {
    (void)unused, (void)version;
    if (*size > 0 && *context) {
        call_receive(*context, data, *size);
        *size = 0;
        return MHD_YES;
    }
    client_renew(client_of(connection));
    if (*context)
        return call_respond(*context);
    *context = call_new(connection);
    return call_begin(*context, method, path);
}

void dispatch_finish(void *unused, struct MHD_Connection *connection, void **context,
                     enum MHD_RequestTerminationCode code) {
    (void)unused, (void)code;
    client_renew(client_of(connection));
    if (*context)
        call_release(*context);
    *context = NULL;
}
