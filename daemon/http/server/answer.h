/* What a request is answered with. */
#pragma once

#include <microhttpd.h>

#include "daemon/api/api.h"

struct answer {
    unsigned status;
    struct MHD_Response *response; /* NULL while the answer is not known */
    bool shared;                   /* a cache owns the response, so it must be sent at once */
};

/* 200, with the headers that every answer has. */
struct answer answer_from_response(struct MHD_Response *response, const char *type,
                                   const char *cache_control);
/* Each leaves `body` empty. */
struct answer answer_from_buffer(struct buffer *body, const char *type);
struct answer answer_from_json(struct buffer *body);

/* A result, with the status that stands for it. */
struct answer answer_from_reply(const struct reply *reply);
struct answer answer_from_problem(const struct problem *problem);

void answer_add_header(const struct answer *answer, const char *name, const char *value);
void answer_clear(struct answer *answer);
