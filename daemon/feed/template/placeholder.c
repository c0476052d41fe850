#include "daemon/feed/template/placeholder.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/clock.h"
#include "daemon/base/terminal.h"
#include "daemon/feed/template/scalar.h"
#include "protocols/core/param.h"

#define DIGITS "0123456789"
#define LEVEL_PREFIX "@topic."

enum { MAX_LEVEL_DIGITS = 3 };

/* In the order of `enum built_in`, from its second on. */
static const char *const built_in_names[] = {"@fill", "@topic", "@time", "@node", "@address", NULL};

/* Sets the topic, and returns what follows its name. */
static const char *topic_parse(struct placeholder *placeholder, const struct scope *scope,
                               const char *inside) {
    const char *name = inside + strspn(inside, BLANKS);
    size_t length = strcspn(name, ".[|:" BLANKS);
    placeholder->topic = NO_TOPIC;
    for (size_t i = 0; i < scope->topic_count; i++) {
        const char *known = scope->topic_names[i];
        if (!*known) {
            placeholder->topic = (int)i;
        } else if (strlen(known) == length && strncasecmp(known, name, length) == 0) {
            placeholder->topic = (int)i;
            return name + length + (name[length] == '.');
        }
    }
    return inside;
}

static bool literal_parse(struct placeholder *placeholder, const char *text) {
    const char *decimals = strstr(text, ":.");
    if (decimals && !format_parse(&placeholder->literal_format, decimals + 1))
        return false;
    placeholder->literal_name =
        must_format("%.*s", (int)(decimals ? (size_t)(decimals - text) : strlen(text)), text);
    path_set_plain(&placeholder->literal_path, placeholder->literal_name);
    return true;
}

/* Cuts the format off. A name such as `switch:0` has none. */
static bool format_cut(struct placeholder *placeholder, char *text, struct problem *problem) {
    char *colon = strrchr(text, ':');
    if (!colon)
        return true;
    size_t length = strlen(colon + 1);
    if (format_parse(&placeholder->format, colon + 1))
        *colon = '\0';
    else if (strspn(colon + 1, DIGITS "<>^+,.%df") == length &&
             strspn(colon + 1, DIGITS) < length && strcmp(colon, ":%d") != 0)
        return problem_invalid(problem, "write a format as :.1, :5.1 or :02");
    return true;
}

/* Whether it is a bar or a fill. */
static bool is_drawn(const struct placeholder *placeholder) {
    size_t count = placeholder->filter_count;
    return placeholder->built_in == BUILT_IN_FILL ||
           (count > 0 && filter_makes_part(&placeholder->filters[count - 1]));
}

static bool filters_parse(struct placeholder *placeholder, const char *text,
                          struct problem *problem) {
    for (size_t length; *text++ == '|'; text += length) {
        if (is_drawn(placeholder))
            return problem_invalid(problem, "no filter can follow a bar or @fill");
        length = scalar_span(text, "|");
        AUTO_FREE char *spelling = scalar_trim(text, length);
        size_t index = placeholder->filter_count++;
        placeholder->filters =
            must_resize(placeholder->filters, (index + 1) * sizeof *placeholder->filters);
        placeholder->filters[index] = (struct filter_call){0};
        if (!filter_parse(&placeholder->filters[index], spelling, problem))
            return false;
    }
    return true;
}

static bool built_in_parse(struct placeholder *placeholder, struct problem *problem) {
    const char *name = placeholder->name;
    const char *level =
        strncmp(name, LEVEL_PREFIX, strlen(LEVEL_PREFIX)) == 0 ? name + strlen(LEVEL_PREFIX) : "";
    size_t digits = strspn(level, DIGITS);
    bool has_level = digits > 0 && digits <= MAX_LEVEL_DIGITS && !level[digits];
    placeholder->level = has_level ? (int)strtol(level, NULL, 10) : -1;
    placeholder->built_in = has_level ? BUILT_IN_TOPIC : names_find(built_in_names, name) + 1;
    return placeholder->built_in || problem_unknown(problem, "built-in", name, built_in_names);
}

static bool expression_parse(struct placeholder *placeholder, const char *inside, bool is_named,
                             struct problem *problem) {
    AUTO_FREE char *text = scalar_trim(inside, strlen(inside));
    if (!format_cut(placeholder, text, problem))
        return false;
    size_t length = scalar_span(text, "|");
    placeholder->name = scalar_trim(text, length);
    if (strstr(placeholder->name, ":.") && !strchr(placeholder->name, '['))
        return problem_invalid(problem, "the format comes last, after the filters");
    path_set_plain(&placeholder->plain_path, placeholder->name);
    bool is_built_in = placeholder->name[0] == '@' && !is_named;
    return (is_built_in ? built_in_parse(placeholder, problem)
                        : path_parse(&placeholder->path, placeholder->name, problem)) &&
           filters_parse(placeholder, text + length, problem);
}

static void expression_clear(struct placeholder *placeholder) {
    for (size_t i = 0; i < placeholder->filter_count; i++)
        free(placeholder->filters[i].argument);
    free(placeholder->filters);
    free(placeholder->name);
    path_clear(&placeholder->plain_path);
    path_clear(&placeholder->path);
    placeholder->name = NULL;
    placeholder->filters = NULL;
    placeholder->filter_count = 0;
    placeholder->built_in = BUILT_IN_NONE;
}

/* The caller frees it. NULL unless the display can keep it running. */
static char *clock_format(const struct placeholder *placeholder) {
    if (placeholder->built_in != BUILT_IN_TIME || placeholder->filter_count > 1)
        return NULL;
    return placeholder->filter_count ? filter_time_format(placeholder->filters)
                                     : must_copy_text(USUAL_TIME);
}

static void doubts_warn(const struct placeholder *placeholder, const struct scope *scope,
                        const char *inside, struct warnings *warnings) {
    if (placeholder->built_in == BUILT_IN_TIME && !placeholder_makes_part(placeholder))
        warnings_add(warnings, "{%.64s} will stand still; only {@time|time FORMAT} ticks", inside);
    else if (placeholder->built_in == BUILT_IN_TOPIC && scope->topic_count == 0)
        warnings_add(warnings, "{%.64s} will show --, as this screen has no topic", inside);
    else if (placeholder->built_in == BUILT_IN_NONE && placeholder->topic == NO_TOPIC)
        warnings_add(warnings, "{%.64s} will show --, as %s", inside,
                     scope->topic_count ? "it does not start with the name of a topic.NAME"
                                        : "this screen has no topic");
}

const struct placeholder *placeholder_parse(struct scope *scope, const char *inside,
                                            struct warnings *warnings, struct problem *problem) {
    struct placeholder *placeholder = must_allocate(sizeof *placeholder);
    placeholder->index = scope->count++;
    scope->placeholders =
        must_resize(scope->placeholders, scope->count * sizeof(struct placeholder *));
    scope->placeholders[placeholder->index] = placeholder;

    AUTO_FREE char *plain = scalar_plain_blanks(inside);
    bool is_literal = literal_parse(placeholder, topic_parse(placeholder, scope, inside));
    const char *rest = topic_parse(placeholder, scope, plain);
    if (expression_parse(placeholder, rest, rest != plain, problem)) {
        doubts_warn(placeholder, scope, inside, warnings);
        return placeholder;
    }
    expression_clear(placeholder);
    if (!is_literal) {
        problem_prefix(problem, "in {%.64s}, write the decimals as :.0 to :.9; ", inside);
        return NULL;
    }
    warnings_add(warnings, "{%.64s} is taken as the name of a field: %s", inside, problem->message);
    return placeholder;
}

void scope_clear(struct scope *scope) {
    for (size_t i = 0; i < scope->count; i++) {
        struct placeholder *placeholder = scope->placeholders[i];
        expression_clear(placeholder);
        path_clear(&placeholder->literal_path);
        free(placeholder->literal_name);
        free(placeholder);
    }
    free(scope->placeholders);
    *scope = (struct scope){0};
}

const char *placeholder_name(const struct placeholder *placeholder) {
    return placeholder->name ? placeholder->name : placeholder->literal_name;
}

struct finding placeholder_find(const struct placeholder *placeholder,
                                const struct payload *payload) {
    const char *text =
        placeholder->literal_name ? path_find(&placeholder->literal_path, payload) : NULL;
    if (text || !placeholder->name)
        return (struct finding){text, .is_literal = text};
    text = path_find(&placeholder->plain_path, payload);
    if (!text && !placeholder->built_in)
        text = path_find(&placeholder->path, payload);
    return (struct finding){text, false};
}

static char *topic_level(const char *topic, int level) {
    for (int i = 0; topic && i < level; i++)
        topic = strchr(topic, '/') ? strchr(topic, '/') + 1 : NULL;
    return topic && level >= 0 ? must_format("%.*s", (int)strcspn(topic, "/"), topic)
                               : must_copy_text(topic);
}

/* NULL for none. */
static char *built_in_text(const struct placeholder *placeholder,
                           const struct surroundings *surroundings) {
    switch (placeholder->built_in) {
    case BUILT_IN_TOPIC:
        return topic_level(surroundings->topic, placeholder->level);
    case BUILT_IN_TIME:
        return must_format("%" PRId64, clock_moment().wall / (int64_t)SECOND);
    case BUILT_IN_NODE:
        return must_copy_text(surroundings->node);
    case BUILT_IN_ADDRESS:
        return must_copy_text(surroundings->address);
    default:
        return NULL;
    }
}

struct sample placeholder_filter(const struct placeholder *placeholder, struct finding finding,
                                 const struct surroundings *surroundings) {
    struct sample sample = {.text = finding.text ? must_copy_text(finding.text)
                                                 : built_in_text(placeholder, surroundings)};
    /* Here, so that an unfinished sequence cannot take the template's text with it. */
    if (sample.text)
        terminal_strip(sample.text);
    for (size_t i = 0; sample.text && !finding.is_literal && i < placeholder->filter_count; i++)
        filter_apply(&placeholder->filters[i], &sample);
    return sample;
}

struct sample placeholder_fill(const struct placeholder *placeholder, struct finding finding,
                               const struct surroundings *surroundings) {
    if (!finding.text && placeholder->built_in == BUILT_IN_FILL)
        return (struct sample){SAMPLE_FILL, must_copy_text(" ")};
    char *clock = finding.text ? NULL : clock_format(placeholder);
    if (clock)
        return (struct sample){SAMPLE_CLOCK, clock};
    struct sample sample = placeholder_filter(placeholder, finding, surroundings);
    if (sample.kind == SAMPLE_BAR)
        return sample;
    bool is_literal = finding.is_literal || !placeholder->name;
    struct buffer out = {0};
    format_write(is_literal ? &placeholder->literal_format : &placeholder->format, &sample, &out);
    free(sample.text);
    return (struct sample){SAMPLE_TEXT, buffer_take(&out)};
}

bool placeholder_makes_part(const struct placeholder *placeholder) {
    AUTO_FREE char *clock = clock_format(placeholder);
    return clock || is_drawn(placeholder);
}
