#include "daemon/http/server/call.h"

#include <stdlib.h>

enum { CROWD = 64 /* connections */ };

struct call *call_new(struct MHD_Connection *connection) {
    struct call *call = must_allocate(sizeof *call);
    call->connection = connection;
    return call;
}

void call_release(struct call *call) {
    call->connection = NULL;
    if (call->submitted)
        return;
    answer_clear(&call->answer);
    buffer_free(&call->body);
    free(call->name);
    free(call->rest);
    free(call);
}

const char *call_header(const struct call *call, const char *name) {
    return MHD_lookup_connection_value(call->connection, MHD_HEADER_KIND, name);
}

const char *call_argument(const struct call *call, const char *name) {
    return MHD_lookup_connection_value(call->connection, MHD_GET_ARGUMENT_KIND, name);
}

static void call_take_reply(void *context, const struct reply *reply) {
    struct call *call = context;
    call->submitted = false;
    if (!call->connection) {
        call_release(call);
        return;
    }
    call->answer = answer_from_reply(reply);
    client_resume(client_of(call->connection));
}

void call_submit(struct call *call, struct display *display, const struct request *request) {
    call->submitted = true;
    api_submit(display, request, call_take_reply, call);
    buffer_free(&call->body);
}

void call_close_if_crowded(const struct call *call) {
    if (clients_count() > CROWD)
        answer_add_header(&call->answer, "Connection", "close");
}

void call_refuse(struct call *call, const struct problem *problem) {
    call->answer = answer_from_problem(problem);
}
