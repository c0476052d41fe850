/*
 * What stands between two braces: `grid.total|scale 0.001:.1`.
 *
 * It has two readings, and a payload's own names decide. In the *literal* one, all before `:.N` is
 * a field's name, whatever signs it holds. Only if the payload has no such field are filters,
 * brackets, a width or an `@` what they seem.
 */
#pragma once

#include "daemon/content/slide/warnings.h"
#include "daemon/feed/template/format.h"
#include "daemon/feed/template/path.h"

enum { NO_TOPIC = -1 };

enum built_in {
    BUILT_IN_NONE,
    BUILT_IN_FILL,
    BUILT_IN_TOPIC,
    BUILT_IN_TIME,
    BUILT_IN_NODE,
    BUILT_IN_ADDRESS,
};

struct placeholder {
    size_t index; /* in its scope */
    int topic;    /* whose payloads it reads: an index in its scope, or NO_TOPIC */

    char *literal_name;
    struct path literal_path;
    struct format literal_format;

    char *name;
    struct path plain_path, path; /* the name as a field's, and with its brackets */
    enum built_in built_in;
    int level; /* of `@topic`; -1 for all */
    struct filter_call *filters;
    size_t filter_count;
    struct format format;
};

/* The placeholders of one feed. Starts zeroed but for the topics, whose names it borrows. */
struct scope {
    const char *const *topic_names; /* "" for the topic that has none */
    size_t topic_count;
    struct placeholder **placeholders;
    size_t count;
};

void scope_clear(struct scope *scope);

/*
 * It belongs to the scope. What looks mistaken is a warning, and keeps only the literal reading.
 * NULL, with a problem, if it has neither.
 */
const struct placeholder *placeholder_parse(struct scope *scope, const char *inside,
                                            struct warnings *warnings, struct problem *problem);

/* Of its field, for messages. */
const char *placeholder_name(const struct placeholder *placeholder);

/* A field's text. NULL if there is no such field. */
struct finding {
    const char *text;
    bool is_literal;
};

/* Valid as long as the payload. */
struct finding placeholder_find(const struct placeholder *placeholder,
                                const struct payload *payload);

/* What is built in. Each may be NULL. */
struct surroundings {
    const char *topic, *node, *address;
};

/* The value after its filters. The caller frees its text, which is NULL if there was no field. */
struct sample placeholder_filter(const struct placeholder *placeholder, struct finding finding,
                                 const struct surroundings *surroundings);

/* Text, or what a part is made of. Only the template decides which. The caller frees its text. */
struct sample placeholder_fill(const struct placeholder *placeholder, struct finding finding,
                               const struct surroundings *surroundings);

bool placeholder_makes_part(const struct placeholder *placeholder);
