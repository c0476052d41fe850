#include "daemon/api/json_reader.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistr.h>

#include "daemon/base/buffer.h"

#define DIGITS "0123456789"

enum { MAX_NUMBER = 63 /* cJSON reads no longer one */, EXCERPT = 16, UNIT_ESCAPE = 6 };

struct scan {
    const char *text, *at;
    unsigned max_nesting;
    struct buffer numbers; /* their spellings in order, each with its NUL */
    struct problem *problem;
};

static bool refuse(const struct scan *scan, const char *why) {
    unsigned line = 1;
    const char *start = scan->text; /* of the line */
    for (const char *at = start; at < scan->at; at++)
        if (*at == '\n') {
            line++;
            start = at + 1;
        }
    size_t column = 1 + u8_mbsnlen((const uint8_t *)start, (size_t)(scan->at - start));
    problem_set(scan->problem, PROBLEM_INVALID_JSON, "not JSON at line %u, column %zu", line,
                column);
    if (*scan->at)
        problem_append(scan->problem, " (%.*s): %s", EXCERPT, scan->at, why);
    else
        problem_append(scan->problem, ", where it ends too early: %s", why);
    return false;
}

/* Names the usual slips before it falls back on what was expected. */
static bool refuse_token(const struct scan *scan, const char *expected) {
    if (*scan->at == '\'' || strncmp(scan->at, "“", strlen("“")) == 0)
        return refuse(scan, "strings and keys take straight double quotes");
    if (!strncmp(scan->at, "True", 4) || !strncmp(scan->at, "False", 5) ||
        !strncmp(scan->at, "None", 4))
        return refuse(scan, "write true, false and null; in a template, use the to_json filter");
    return refuse(scan, expected);
}

static void skip_blanks(struct scan *scan) {
    scan->at += strspn(scan->at, " \t\n\r");
}

static bool accept(struct scan *scan, const char *token) {
    size_t length = strlen(token);
    bool found = strncmp(scan->at, token, length) == 0;
    scan->at += found ? length : 0;
    return found;
}

/* The UTF-16 unit of a \uXXXX, or -1. */
static long read_unit(const char *at) {
    char digits[5] = "";
    if (at[0] != '\\' || at[1] != 'u' || strspn(at + 2, DIGITS "abcdefABCDEF") < 4)
        return -1;
    return strtol(memcpy(digits, at + 2, 4), NULL, 16);
}

/* Takes the NULs that end a C string, which is where cJSON ends it too. */
static bool scan_nuls(struct scan *scan) {
    const char *end = scan->at;
    while (read_unit(end) == 0)
        end += UNIT_ESCAPE;
    if (*end != '"')
        return refuse(scan, "text cannot hold a NUL");
    scan->at = end;
    return true;
}

static bool scan_escape(struct scan *scan) {
    if (scan->at[1] && strchr("\"\\/bfnrt", scan->at[1])) {
        scan->at += 2;
        return true;
    }
    long unit = read_unit(scan->at);
    if (unit < 0)
        return refuse(scan, "no such escape; a backslash itself is written \\\\");
    if (unit == 0)
        return scan_nuls(scan);
    long next = read_unit(scan->at + UNIT_ESCAPE);
    uint16_t units[] = {unit, MAX(next, 0)};
    int count = u16_mblen(units, COUNT_OF(units));
    if (count < 0)
        return refuse(scan, "half of a surrogate pair");
    scan->at += (size_t)count * UNIT_ESCAPE;
    return true;
}

static bool scan_string(struct scan *scan) {
    for (scan->at++; *scan->at != '"';) {
        if (*scan->at == '\0')
            return refuse(scan, "a string has no closing quote");
        if ((uint8_t)*scan->at < ' ')
            return refuse(scan, "inside a string, write a line break as \\n and a tab as \\t");
        if (*scan->at != '\\')
            scan->at++;
        else if (!scan_escape(scan))
            return false;
    }
    scan->at++;
    return true;
}

static bool scan_digits(struct scan *scan) {
    size_t count = strspn(scan->at, DIGITS);
    scan->at += count;
    return count > 0 || refuse(scan, "expected a digit");
}

static bool scan_number(struct scan *scan) {
    const char *start = scan->at;
    accept(scan, "-");
    if (scan->at[0] == '0' && isdigit((unsigned char)scan->at[1]))
        return refuse(scan, "a number has no leading zero; put it in quotes to keep one");
    if (!scan_digits(scan) || (accept(scan, ".") && !scan_digits(scan)))
        return false;
    if (accept(scan, "e") || accept(scan, "E")) {
        scan->at += *scan->at == '+' || *scan->at == '-';
        if (!scan_digits(scan))
            return false;
    }
    if (scan->at - start > MAX_NUMBER)
        return refuse(scan, "the number is too long; put it in quotes");
    buffer_add(&scan->numbers, start, (size_t)(scan->at - start));
    buffer_add(&scan->numbers, "", 1);
    return true;
}

static bool scan_key(struct scan *scan) {
    if (*scan->at != '"')
        return refuse_token(scan, "expected a key in double quotes");
    if (!scan_string(scan))
        return false;
    skip_blanks(scan);
    return accept(scan, ":") || refuse(scan, "expected a colon after the key");
}

static bool scan_value(struct scan *scan, unsigned depth);

static bool scan_container(struct scan *scan, unsigned depth) {
    bool is_object = *scan->at++ == '{';
    const char *closing = is_object ? "}" : "]";
    if (depth > scan->max_nesting)
        return problem_set(scan->problem, PROBLEM_TOO_LARGE, "the JSON is nested more than %u deep",
                           scan->max_nesting);
    skip_blanks(scan);
    if (accept(scan, closing))
        return true;
    do {
        skip_blanks(scan);
        if (*scan->at == *closing)
            return refuse(scan, "a trailing comma stands before this; remove it");
        if ((is_object && !scan_key(scan)) || !scan_value(scan, depth))
            return false;
    } while (accept(scan, ","));
    return accept(scan, closing) ||
           refuse(scan, is_object ? "expected a comma or }" : "expected a comma or ]");
}

/* With the blanks on both sides of it. */
static bool scan_value(struct scan *scan, unsigned depth) {
    bool valid;
    skip_blanks(scan);
    if (*scan->at == '{' || *scan->at == '[')
        valid = scan_container(scan, depth + 1);
    else if (*scan->at == '"')
        valid = scan_string(scan);
    else if (*scan->at == '-' || isdigit((unsigned char)*scan->at))
        valid = scan_number(scan);
    else
        valid = accept(scan, "true") || accept(scan, "false") || accept(scan, "null") ||
                refuse_token(scan, "expected a value; text goes in double quotes");
    skip_blanks(scan);
    return valid;
}

/* Returns the spellings that are left. */
static const char *attach_spellings(cJSON *json, const char *spellings) {
    if (cJSON_IsNumber(json)) {
        json->valuestring = must_copy_text(spellings);
        return spellings + strlen(spellings) + 1;
    }
    for (cJSON *child = json->child; child; child = child->next)
        spellings = attach_spellings(child, spellings);
    return spellings;
}

cJSON *json_parse(const char *text, unsigned max_nesting, struct problem *problem) {
    struct scan scan = {.text = text, .at = text, .max_nesting = max_nesting, .problem = problem};
    cJSON *json = NULL;
    if (scan_value(&scan, 0) && (!*scan.at || refuse(&scan, "there is more after the end"))) {
        json = cJSON_Parse(text);
        if (json)
            attach_spellings(json, buffer_text(&scan.numbers));
        else
            problem_set(problem, PROBLEM_TOO_LARGE, "there is no memory for this JSON");
    }
    buffer_free(&scan.numbers);
    return json;
}

void json_free_pointee(cJSON **json) {
    cJSON_Delete(*json);
}

const char *json_scalar_text(const cJSON *json) {
    if (cJSON_IsBool(json))
        return cJSON_IsTrue(json) ? "true" : "false";
    return cJSON_IsString(json) || cJSON_IsNumber(json) ? json->valuestring : NULL;
}
