#include "daemon/http/server/answer.h"

#include <stdlib.h>

/* libmicrohttpd's name for it differs between versions. */
enum { HTTP_CONTENT_TOO_LARGE = 413 };

static const unsigned problem_statuses[] = {
    [PROBLEM_NONE] = MHD_HTTP_INTERNAL_SERVER_ERROR,
    [PROBLEM_INVALID_JSON] = MHD_HTTP_BAD_REQUEST,
    [PROBLEM_INVALID_COMMAND] = MHD_HTTP_BAD_REQUEST,
    [PROBLEM_UNSUPPORTED] = MHD_HTTP_BAD_REQUEST,
    [PROBLEM_UNAUTHORIZED] = MHD_HTTP_UNAUTHORIZED,
    [PROBLEM_FORBIDDEN] = MHD_HTTP_FORBIDDEN,
    [PROBLEM_NOT_FOUND] = MHD_HTTP_NOT_FOUND,
    [PROBLEM_TOO_LARGE] = HTTP_CONTENT_TOO_LARGE,
    [PROBLEM_QUEUE_FULL] = MHD_HTTP_TOO_MANY_REQUESTS,
    [PROBLEM_DEVICE_ERROR] = MHD_HTTP_BAD_GATEWAY,
    [PROBLEM_OFFLINE] = MHD_HTTP_SERVICE_UNAVAILABLE,
    [PROBLEM_TIMEOUT] = MHD_HTTP_GATEWAY_TIMEOUT,
};

struct answer answer_from_response(struct MHD_Response *response, const char *type,
                                   const char *cache_control) {
    if (!response)
        abort(); /* out of memory, as in `must_allocate` */
    struct answer answer = {.status = MHD_HTTP_OK, .response = response};
    answer_add_header(&answer, "Content-Type", type);
    answer_add_header(&answer, "Cache-Control", cache_control);
    answer_add_header(&answer, "X-Content-Type-Options", "nosniff");
    return answer;
}

struct answer answer_from_buffer(struct buffer *body, const char *type) {
    size_t length = body->length;
    return answer_from_response(
        MHD_create_response_from_buffer(length, buffer_take(body), MHD_RESPMEM_MUST_FREE), type,
        "no-store");
}

struct answer answer_from_json(struct buffer *body) {
    buffer_add_text(body, "\n"); /* for the shell's prompt, after curl */
    return answer_from_buffer(body, "application/json");
}

static struct answer answer_from_error(struct buffer *body, enum problem_code code) {
    struct answer answer = answer_from_json(body);
    answer.status = problem_statuses[code];
    if (code == PROBLEM_UNAUTHORIZED)
        answer_add_header(&answer, "WWW-Authenticate", "Bearer realm=\"displayd\"");
    if (code == PROBLEM_QUEUE_FULL)
        answer_add_header(&answer, "Retry-After", "1");
    return answer;
}

struct answer answer_from_reply(const struct reply *reply) {
    struct buffer body = {0};
    buffer_add(&body, reply->json, reply->length);
    if (reply->status == STATUS_ERROR)
        return answer_from_error(&body, reply->code);
    struct answer answer = answer_from_json(&body);
    if (reply->status == STATUS_PENDING)
        answer.status = MHD_HTTP_ACCEPTED;
    return answer;
}

struct answer answer_from_problem(const struct problem *problem) {
    struct buffer body = {0};
    api_write_error(&body, problem);
    return answer_from_error(&body, problem->code);
}

void answer_add_header(const struct answer *answer, const char *name, const char *value) {
    MHD_add_response_header(answer->response, name, value);
}

void answer_clear(struct answer *answer) {
    if (answer->response && !answer->shared)
        MHD_destroy_response(answer->response);
    *answer = (struct answer){0};
}
