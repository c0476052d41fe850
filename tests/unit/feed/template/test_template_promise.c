/* Random templates and payloads, against the rules of release 0.1.0. */
#include <ctype.h>

#include "daemon/api/json_writer.h"
#include "daemon/content/layout/number.h"
#include "protocols/core/param.h"
#include "tests/unit/feed/template/filling.h"

enum { ROUNDS = 20000 };

#define PICK(seed, words) ((words)[random_below(seed, COUNT_OF(words))])

static const char *const fragments[] = {
    "a",     "b",     "0",      ".",     "|",       "|bar",      "|scale 2",   "|time", "|map 1=x",
    "[0]",   "['a']", "[",      "'",     ":",       ":5",        ":02",        ":5.1",  " ",
    "@time", "@fill", "@topic", "@node", "@",       "$.",        "value_json", "%H",    "é",
    "\n",    ":.",    ":.1",    ":.2f",  "|offset", "|duration", "@topic.1",   "=",     "\"",
};

static char *name_make(uint64_t *seed) {
    struct buffer name = {0};
    for (unsigned count = random_below(seed, 4); count > 0; count--)
        buffer_add_text(&name, PICK(seed, fragments));
    return buffer_take(&name);
}

static const cJSON *old_child(const cJSON *parent, const char *path, size_t *length) {
    if (cJSON_IsArray(parent)) {
        *length = strcspn(path, ".");
        bool is_index = *length > 0 && *length <= 6 && strspn(path, "0123456789") == *length;
        return is_index ? cJSON_GetArrayItem(parent, (int)strtol(path, NULL, 10)) : NULL;
    }
    const cJSON *found = NULL;
    for (const cJSON *member = parent->child; member; member = member->next) {
        size_t size = strlen(member->string);
        if (!strncmp(path, member->string, size) && strchr(".", path[size]) &&
            (!found || size > *length)) {
            found = member;
            *length = size;
        }
    }
    return found;
}

/* Returns whether it found the field. */
static bool old_field(const char *path, int decimals, const char *payload, struct buffer *out) {
    struct problem ignored;
    AUTO_JSON *root = json_parse(payload, 32, &ignored);
    const cJSON *json = root;
    const char *text = *path ? NULL : payload;
    for (size_t length = 0; !text && (json = old_child(json, path, &length)); path += length + 1)
        if (!path[length])
            text = json_scalar_text(json) ? json_scalar_text(json) : "";
    double number;
    AUTO_FREE char *rounded = text && decimals >= 0 && parse_number(text, &number)
                                  ? number_format(number, decimals)
                                  : NULL;
    buffer_add_text(out, rounded ? rounded : text && *text && decimals < 0 ? text : "--");
    return text;
}

/* Returns whether the template was valid. */
static bool old_expand(const char *at, const char *payload, struct buffer *out, bool *found_all) {
    for (; *at; at++) {
        bool brace = *at == '{' || *at == '}';
        if (!brace || at[1] == *at) {
            buffer_add(out, at, 1);
            at += brace;
            continue;
        }
        size_t length = strcspn(at + 1, "{}");
        if (*at != '{' || at[1 + length] != '}')
            return false;
        AUTO_FREE char *inside = must_format("%.*s", (int)length, at + 1);
        char *format = strstr(inside, ":.");
        if (format && (!isdigit(format[2]) || (format[3] && strcmp(format + 3, "f") != 0)))
            return false;
        if (format)
            *format = '\0';
        *found_all &= old_field(inside, format ? format[2] - '0' : -1, payload, out);
        at += 1 + length;
    }
    return true;
}

/* The payload has most of the template's names, and what the new rules would find instead. */
static void case_make(uint64_t *seed, struct buffer *template, struct buffer *payload) {
    static const char *const between[] = {"", "", " ", "x\n", "{{", "}}", "|", "@time", "}"};
    static const char *const formats[] = {"", "", ":.0", ":.3f"};
    static const char *const values[] = {"21.45",       "\"-7.5\"", "true", "\"on\"",
                                         "null",        "[1,2]",    "\"\"", "\"a\\nb\"",
                                         "\"{@fill}\"", "\"50%\""};
    json_begin_object(payload, NULL);
    for (unsigned count = 1 + random_below(seed, 3); count > 0; count--) {
        AUTO_FREE char *name = name_make(seed);
        buffer_printf(template, "%s{%s%s}", PICK(seed, between), name, PICK(seed, formats));
        if (random_below(seed, 8))
            json_put_raw(payload, name, PICK(seed, values));
    }
    json_put_raw(payload, "a", "[3]");
    json_put_raw(payload, "b", "4");
    json_end_object(payload);
}

static void what_was_valid_stays_so_and_shows_what_it_found(void **state) {
    uint64_t seed = 13;
    unsigned compared = 0;
    (void)state;
    for (unsigned round = 0; round < ROUNDS; round++) {
        AUTO_BUFFER template = {0};
        AUTO_BUFFER payload = {0};
        AUTO_BUFFER old = {0};
        bool found_all = true;
        case_make(&seed, &template, &payload);
        AUTO_FILLING filling = fill(template.data, payload.data);
        if (!old_expand(buffer_text(&template), buffer_text(&payload), &old, &found_all))
            continue;
        if (!filling.json)
            fail_msg("%s is refused: %s", template.data, filling.problem.message);
        const char *text = cJSON_GetStringValue(filling.json);
        if (found_all && (!text || strcmp(text, buffer_text(&old)) != 0))
            fail_msg("%s with %s gives %s, not %s", template.data, payload.data,
                     text ? text : "parts", buffer_text(&old));
        compared += found_all;
    }
    assert_true(compared > ROUNDS / 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_was_valid_stays_so_and_shows_what_it_found),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
