/* Payloads in, results out: what MQTT and HTTP have in common. */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/display/display.h"

enum { MAX_PAYLOAD = 64 * 1024 };

struct request {
    /* NULL: a JSON command, or bare text. Else the key of a plain value: "text", "leds/2". */
    const char *key;
    const void *payload; /* in any encoding; not read if it is too large */
    size_t length;
    bool state_only;     /* a replayed command: its actions are dropped */
    bool content_only;   /* all keys but those of screens and notifications are forbidden */
    const char *warning; /* the front end's, for the result if that is no error; or NULL */
};

/* Valid only during the callback. */
struct reply {
    enum status status;
    enum problem_code code; /* with STATUS_ERROR */
    const char *message;    /* likewise */
    const char *json;
    size_t length;
};

typedef void reply_fn(void *context, const struct reply *reply);

/*
 * Calls `reply` exactly once, perhaps before it returns and at the latest in `fleet_free`.
 * It cannot be cancelled. `reply` may be NULL.
 */
void api_submit(struct display *display, const struct request *request, reply_fn *reply,
                void *context);

/* Refuses a payload beyond MAX_PAYLOAD. */
bool api_check_length(size_t length, struct problem *problem);

/* The result for a refusal that a front end makes itself. */
void api_write_error(struct buffer *out, const struct problem *problem);
