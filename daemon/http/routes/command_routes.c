#include "daemon/http/routes/command_routes.h"

#include <string.h>

#include "daemon/api/command_json.h"
#include "daemon/display/fleet.h"
#include "daemon/http/routes/display_routes.h"
#include "daemon/http/routes/form_command.h"
#include "daemon/http/server/guard.h"

#define SHOWN_AS_TYPED                                                                             \
    "the body looks like a form, but was taken as typed. One is decoded if it has a form's "       \
    "Content-Type, and "

/* Where a call's command goes. */
struct delivery {
    struct call *call;
    struct display *display;
    const char *key; /* the route's own, or NULL */
    bool is_webhook;
};

static void deliver(const struct delivery *to, const char *payload, size_t length,
                    const char *warning) {
    call_submit(to->call, to->display,
                &(struct request){.key = to->key,
                                  .payload = payload,
                                  .length = length,
                                  .content_only = to->is_webhook,
                                  .warning = warning});
}

static void deliver_form(const struct delivery *to, const struct web_form *form) {
    if (to->key) {
        deliver(to, buffer_text(&form->fields[0].value), form->fields[0].value.length, NULL);
        return;
    }
    AUTO_FREE char *command = web_form_to_command(form);
    deliver(to, command, strlen(command), NULL);
}

static bool form_is_only(const struct web_form *form, const char *name) {
    return form->count == 1 && !form->ragged && web_form_has(form, name);
}

static bool form_has_content(const struct web_form *form) {
    for (size_t i = 0; i < form->count; i++)
        if (command_key_is_content(form->fields[i].name))
            return true;
    return false;
}

/* curl calls every body a form, so only one that can mean nothing else is taken for one. */
static bool form_is_meant(const struct delivery *to, const struct web_form *form) {
    if (to->key)
        return form_is_only(form, to->key);
    return web_form_has_only_keys(form) &&
           (to->is_webhook ? form_has_content(form)
                           : web_form_has(form, "text") || web_form_has(form, "notify"));
}

static void refuse_form(const struct delivery *to, const char *what, const struct web_form *form) {
    struct problem problem;
    if (form->ragged)
        problem_invalid(&problem, "%s cannot be read as names with values; it ", what);
    else
        problem_invalid(&problem, "%s ", what);
    if (to->key)
        problem_append(&problem, "must have the one field \"%.64s\"", to->key);
    else
        problem_append(&problem, "must have text or notify, and only keys of a command");
    call_refuse(to->call, &problem);
}

/* The webhook takes any query, and so the error names the key that is wrong. */
static void query_deliver(const struct delivery *to, const struct web_form *query) {
    if (form_is_meant(to, query) || (to->key && form_is_only(query, "value")) ||
        (to->is_webhook && query->count > 0 && !query->ragged))
        deliver_form(to, query);
    else
        refuse_form(to, "a query in place of a body", query);
}

static const char *form_warning(const struct delivery *to, const struct web_form *form) {
    bool begins_as_one =
        form->count > 0 && strcasecmp(form->fields[0].name, to->key ? to->key : "text") == 0;
    if (!begins_as_one && !web_form_has_only_keys(form))
        return NULL;
    return to->key ? SHOWN_AS_TYPED "its one field is the route's key"
                   : SHOWN_AS_TYPED "text or notify, and only keys of a command; else send JSON";
}

static void body_deliver(const struct delivery *to) {
    struct call *call = to->call;
    enum body_kind kind = call->length <= MAX_PAYLOAD ? call_body_kind(call) : BODY_OTHER;
    AUTO_WEB_FORM form = {0};
    if (kind == BODY_MULTIPART)
        web_form_read_multipart(&form, call);
    else if (kind != BODY_OTHER)
        web_form_read_urlencoded(&form, call);

    if (kind != BODY_UNTYPED && form_is_meant(to, &form))
        deliver_form(to, &form);
    else if (kind == BODY_MULTIPART)
        refuse_form(to, "a multipart form", &form);
    else
        deliver(to, buffer_text(&call->body), call->length, form_warning(to, &form));
}

/* More likely a script whose variable was empty than a wish to blank the display. */
static void refuse_empty_body(struct call *call) {
    struct problem problem;
    problem_set(&problem, PROBLEM_INVALID_JSON,
                "the body is empty; to blank the display, send {\"text\": \"\"}");
    call_refuse(call, &problem);
}

/* A webhook's query wins, as some senders add a body of their own that cannot be changed. */
static void post_deliver(const struct delivery *to) {
    AUTO_WEB_FORM query = {0};
    if (to->call->length == 0 || to->is_webhook)
        web_form_read_query(&query, to->call);
    if (query.count > 0 || query.ragged)
        query_deliver(to, &query);
    else if (to->call->length > 0)
        body_deliver(to);
    else if (to->key)
        deliver(to, "", 0, NULL);
    else
        refuse_empty_body(to->call);
}

void command_post(struct call *call) {
    struct delivery to = {call, call_find_display(call), .key = call->rest};
    if (to.display)
        post_deliver(&to);
}

/* The last segment of the path. All before it is the token, which in base64 has slashes. */
static const char *webhook_display_name(const struct call *call) {
    const char *slash = strrchr(call->rest, '/');
    return slash ? slash + 1 : call->rest;
}

bool webhook_guard(const struct http_config *config, const struct call *call,
                   struct problem *problem) {
    AUTO_FREE char *path = must_format("%s/%s", call->name, call->rest);
    *strrchr(path, '/') = '\0';
    return guard_check_webhook(config, path, problem);
}

/* It reads nothing out, so the refusal names no display. */
static struct delivery webhook_delivery(struct call *call) {
    struct delivery to = {call, fleet_find(webhook_display_name(call)), .is_webhook = true};
    if (!to.display)
        call_refuse(call, &(struct problem){PROBLEM_NOT_FOUND, "no display has that name"});
    return to;
}

void webhook_get(struct call *call) {
    struct delivery to = webhook_delivery(call);
    AUTO_WEB_FORM query = {0};
    web_form_read_query(&query, call);
    if (to.display)
        query_deliver(&to, &query);
}

void webhook_post(struct call *call) {
    struct delivery to = webhook_delivery(call);
    if (to.display)
        post_deliver(&to);
}
