#include "daemon/api/api.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/api/command_json.h"
#include "daemon/api/json_values.h"
#include "daemon/api/json_writer.h"
#include "daemon/api/typed_text.h"
#include "daemon/base/encoding.h"

static const char *const code_names[] = {
    [PROBLEM_NONE] = "device_error",
    [PROBLEM_INVALID_JSON] = "invalid_json",
    [PROBLEM_INVALID_COMMAND] = "invalid_command",
    [PROBLEM_UNSUPPORTED] = "unsupported",
    [PROBLEM_UNAUTHORIZED] = "unauthorized",
    [PROBLEM_FORBIDDEN] = "forbidden",
    [PROBLEM_NOT_FOUND] = "not_found",
    [PROBLEM_TOO_LARGE] = "too_large",
    [PROBLEM_QUEUE_FULL] = "queue_full",
    [PROBLEM_DEVICE_ERROR] = "device_error",
    [PROBLEM_OFFLINE] = "offline",
    [PROBLEM_TIMEOUT] = "timeout",
};

/* Who waits for a result. */
struct caller {
    reply_fn *reply;
    void *context;
    struct buffer id;         /* as JSON; empty for none */
    struct warnings warnings; /* from before the display had the command */
    bool content_only;
};

static void put_messages(struct buffer *out, const struct warnings *warnings) {
    for (size_t i = 0; warnings && i < warnings->count; i++)
        json_put_text(out, NULL, warnings->messages[i]);
}

/* Either may be NULL. */
static void put_warnings(struct buffer *out, const struct warnings *first,
                         const struct warnings *second) {
    if (!(first && first->count) && !(second && second->count))
        return;
    json_begin_array(out, "warnings");
    put_messages(out, first);
    put_messages(out, second);
    json_end_array(out);
}

/* Why a display is offline names its port or host, which is not for every caller. */
static const char *message_for(const struct caller *caller, const struct problem *problem) {
    return caller->content_only && problem->code == PROBLEM_OFFLINE ? "the display is offline"
                                                                    : problem->message;
}

static void write_result(struct buffer *out, const struct caller *caller,
                         const struct result *result) {
    json_begin_object(out, NULL);
    if (caller->id.data)
        json_put_raw(out, "id", caller->id.data);
    json_put_text(out, "status", status_names[result->status]);
    if (result->problem) {
        json_begin_object(out, "error");
        json_put_text(out, "code", code_names[result->problem->code]);
        json_put_text(out, "message", message_for(caller, result->problem));
        json_end_object(out);
    }
    if (result->data)
        json_put_fields(out, "data", result->data);
    put_warnings(out, result->problem ? NULL : &caller->warnings, result->warnings);
    json_end_object(out);
}

void api_write_error(struct buffer *out, const struct problem *problem) {
    write_result(out, &(struct caller){0},
                 &(struct result){.status = STATUS_ERROR, .problem = problem});
}

static void on_result(void *context, const struct result *result) {
    struct caller *caller = context;
    AUTO_BUFFER json = {0};
    write_result(&json, caller, result);
    struct reply reply = {
        .status = result->status,
        .code = result->problem ? result->problem->code : PROBLEM_NONE,
        .message = result->problem ? result->problem->message : NULL,
        .json = json.data,
        .length = json.length,
    };
    if (caller->reply)
        caller->reply(caller->context, &reply);
    buffer_free(&caller->id);
    warnings_clear(&caller->warnings);
    free(caller);
}

static char first_character(const char *text) {
    return text[strspn(text, " \t\n")];
}

/* `leds/2` and a value give {"leds": {"2": value}}. */
static cJSON *nest(const char *path, cJSON *value) {
    AUTO_FREE char *keys = text_decode(path, strlen(path));
    for (char *slash = keys; value && slash;) {
        cJSON *object = cJSON_CreateObject();
        slash = strrchr(keys, '/');
        cJSON_AddItemToObject(object, slash ? slash + 1 : keys, value);
        value = object;
        if (slash)
            *slash = '\0';
    }
    return value;
}

static cJSON *parse_plain(const char *key, const char *text, struct warnings *warnings,
                          struct problem *problem) {
    const char *slash = strchr(key, '/');
    if (slash && strchr(slash + 1, '/')) {
        problem_invalid(problem, "\"%.64s\" is no key; one has at most two parts, as in leds/2",
                        key);
        return NULL;
    }
    bool structured = first_character(text) == '{' || first_character(text) == '[';
    bool is_json = structured && !command_key_takes_text(key) && !strcasestr(key, "/text");
    if (structured && !is_json)
        typed_text_warn_of_json(text, key, warnings);
    return nest(key, is_json ? json_parse(text, MAX_NESTING, problem) : cJSON_CreateString(text));
}

static cJSON *parse_bare(const char *text, struct problem *problem) {
    char first = first_character(text);
    if (first == '{' || first == '[') {
        cJSON *json = json_parse(text, MAX_NESTING, problem);
        if (!json && first == '[')
            problem_append(problem, "; to show this as it is, send it to the text topic or route");
        return json;
    }
    cJSON *string = first == '"' ? json_parse(text, 0, problem) : NULL;
    return nest("text", string ? string : cJSON_CreateString(text));
}

bool api_check_length(size_t length, struct problem *problem) {
    return length <= MAX_PAYLOAD || problem_set(problem, PROBLEM_TOO_LARGE,
                                                "the payload has more than %d bytes", MAX_PAYLOAD);
}

static cJSON *parse_request(const struct request *request, struct warnings *warnings,
                            struct problem *problem) {
    if (!api_check_length(request->length, problem))
        return NULL;
    AUTO_FREE char *text = text_decode(request->payload, request->length);
    return request->key ? parse_plain(request->key, text, warnings, problem)
                        : parse_bare(text, problem);
}

static bool read_id(const cJSON *json, struct buffer *id, struct problem *problem) {
    const cJSON *given = cJSON_IsObject(json) ? cJSON_GetObjectItem(json, "id") : NULL;
    AUTO_FREE char *checked = NULL;
    if (given && !json_read_text(given, "id", MAX_TEXT, &checked, problem))
        return false;
    if (cJSON_IsNumber(given))
        json_put_raw(id, NULL, json_scalar_text(given));
    else if (given)
        json_put_text(id, NULL, json_scalar_text(given));
    return true;
}

static bool check_content_only(const cJSON *json, struct problem *problem) {
    for (const cJSON *key = cJSON_IsObject(json) ? json->child : NULL; key; key = key->next) {
        if (command_key_is_content(key->string) || strcasecmp(key->string, "id") == 0)
            continue;
        return problem_set(
            problem, command_has_key(key->string) ? PROBLEM_FORBIDDEN : PROBLEM_INVALID_COMMAND,
            "%.64s: this route takes only notify, dismiss, and content such as text, line1 or "
            "screen",
            key->string);
    }
    return true;
}

void api_submit(struct display *display, const struct request *request, reply_fn *reply,
                void *context) {
    struct caller *caller = must_allocate(sizeof *caller);
    struct command command = {0};
    struct problem problem = {PROBLEM_TOO_LARGE, "there is no memory for this command"};
    *caller =
        (struct caller){.reply = reply, .context = context, .content_only = request->content_only};
    if (request->warning)
        warnings_add(&command.warnings, "%s", request->warning);

    AUTO_JSON *json = parse_request(request, &command.warnings, &problem);
    if (!json || !read_id(json, &caller->id, &problem) ||
        (request->content_only && !check_content_only(json, &problem)) ||
        !command_from_json(json, display, &command, &problem)) {
        command_clear(&command);
        display_count_error(display);
        on_result(caller, &(struct result){.status = STATUS_ERROR, .problem = &problem});
        return;
    }
    if (request->state_only && command_has_actions(&command)) {
        command_drop_actions(&command);
        command.skipped = true;
        warnings_add(&command.warnings, "the broker replayed this retained command, so its actions "
                                        "were not run; any state in it was applied");
    }
    caller->warnings = command.warnings;
    command.warnings = (struct warnings){0};
    display_submit(display, &command, on_result, caller);
}
