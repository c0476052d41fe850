/* Writes one entity after another, for the files that describe them. */
#pragma once

#include "daemon/api/json_writer.h"
#include "daemon/display/display.h"
#include "daemon/mqtt/topics.h"

/* Home Assistant takes a longer state as an error. */
enum { MAX_TEXT_STATE = 255 };

struct entity {
    const char *platform;
    const char *id;         /* letters, digits and `_` */
    struct buffer *members; /* a JSON object that is still open */
    bool unconfirmed;       /* the device may lack it, so it is neither announced nor removed */
    bool outlasts_display;  /* it stays available while the display is offline */
};

typedef void entity_fn(void *context, const struct entity *entity);

struct entity_draft {
    const struct display *display;
    const struct capabilities *capabilities;
    entity_fn *visit;
    void *context;
    struct entity entity;
    struct buffer id, json;
};

/* `kind` and `label` make both the id and the name: "line" and "2" are `line_2`, "Line 2". */
void draft_begin(struct entity_draft *draft, const char *platform, const char *kind,
                 const char *label);
void draft_end(struct entity_draft *draft);

void draft_put(struct entity_draft *draft, const char *key, const char *format, ...) PRINTF_LIKE(3);
void draft_put_percent_range(struct entity_draft *draft);

/* Frees `text`. */
void draft_take(struct entity_draft *draft, const char *key, char *text);
#define draft_put_topic(draft, key, ...)                                                           \
    draft_take(draft, key, topic_of_display(display_name((draft)->display), __VA_ARGS__))

/*
 * A template that gives nothing unless the payload is a JSON object, as when a topic is cleared.
 * The object may be the state of another kind of display, and Home Assistant logs each use of a
 * member that is missing: so read members with `get`.
 */
#define draft_put_template(draft, key, format, ...)                                                \
    draft_put(draft, key, "{%% if value_json is mapping %%}" format "{%% endif %%}", __VA_ARGS__)

/* As a string in a template. The caller frees it. */
char *label_quote(const char *label);
