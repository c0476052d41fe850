#include "daemon/mqtt/broker/filters.h"

#include <string.h>

#include "daemon/base/buffer.h"

bool filter_has_wildcard(const char *filter) {
    return strpbrk(filter, "+#");
}

static bool level_ends(char character) {
    return character == '/' || character == '\0';
}

static size_t level_length(const char *level) {
    return strcspn(level, "/");
}

/* NULL after the last. */
static const char *level_next(const char *level) {
    const char *slash = strchr(level, '/');
    return slash ? slash + 1 : NULL;
}

static bool levels_equal(const char *one, const char *other) {
    while (*one == *other && !level_ends(*one))
        one++, other++;
    return level_ends(*one) && level_ends(*other);
}

/* `#` also matches no level at all. */
static bool level_is_rest(const char *level) {
    return level && *level == '#';
}

bool filters_overlap(const char *one, const char *other) {
    if ((*one == '$') != (*other == '$'))
        return false;
    for (; one && other; one = level_next(one), other = level_next(other)) {
        if (level_is_rest(one) || level_is_rest(other))
            return true;
        if (*one != '+' && *other != '+' && !levels_equal(one, other))
            return false;
    }
    return one == other || level_is_rest(one) || level_is_rest(other);
}

char *filters_merge(const char *one, const char *other) {
    struct buffer merged = {0};
    for (const char *slash = ""; one || other; slash = "/") {
        buffer_add_text(&merged, slash);
        if (!one || !other || level_is_rest(one) || level_is_rest(other)) {
            buffer_add_text(&merged, "#");
            break;
        }
        if (levels_equal(one, other))
            buffer_add(&merged, one, level_length(one));
        else
            buffer_add_text(&merged, "+");
        one = level_next(one);
        other = level_next(other);
    }
    return buffer_take(&merged);
}
