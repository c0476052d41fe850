#include "daemon/config/ini.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/encoding.h"

#define BLANKS " \t"
#define NO_BREAK_SPACE "\xC2\xA0"

enum { MAX_ENTRIES = 128, MAX_SECTIONS = 10000 };

/* Text that was pasted from a web page has no-break spaces where it seems to have blanks. */
static size_t blank_length(const char *text) {
    return *text == ' ' || *text == '\t' ? 1 : strncmp(text, NO_BREAK_SPACE, 2) == 0 ? 2 : 0;
}

static char *trim(char *text) {
    while (blank_length(text))
        text += blank_length(text);
    char *end = text;
    for (char *at = text; *at; at += MAX(blank_length(at), 1))
        if (!blank_length(at))
            end = at + 1;
    *end = '\0';
    return text;
}

static bool starts_comment(char character) {
    return character == ';' || character == '#';
}

static void cut_comment(char *text) {
    char *at = text + strspn(text, BLANKS);
    char *closing = *at == '"' ? strchr(at + 1, '"') : NULL;
    for (at = closing ? closing : text; *at; at++) {
        if (blank_length(at) && starts_comment(at[blank_length(at)])) {
            *at = '\0';
            return;
        }
    }
}

static bool takes_rest_of_line(const struct section *section, const char *key) {
    if (!strcasecmp(section->kind, "screen") && text_after(key, "line"))
        return true;
    return !strcasecmp(key, "password") || !strcasecmp(key, "token") || !strcasecmp(key, "text");
}

static char *unquote(char *value) {
    size_t length = strlen(value);
    if (length < 2 || value[0] != '"' || value[length - 1] != '"')
        return value;
    value[length - 1] = '\0';
    return value + 1;
}

static bool parse_heading(struct ini *ini, char *text, struct section section,
                          struct problem *problem) {
    cut_comment(text);
    text = trim(text);
    size_t length = strlen(text);
    if (text[length - 1] != ']')
        return problem_invalid(problem, "a heading must end with ], as in [display kitchen]");
    if (ini->section_count == MAX_SECTIONS)
        return problem_invalid(problem, "there are more than %d sections", MAX_SECTIONS);
    text[length - 1] = '\0';

    char *kind = trim(text + 1), *name = kind;
    while (*name && !blank_length(name))
        name++;
    section.name = unquote(trim(name));
    *name = '\0';
    section.kind = kind;
    ini->sections = must_resize(ini->sections, (ini->section_count + 1) * sizeof section);
    ini->sections[ini->section_count++] = section;
    return true;
}

/* No message quotes a line or a value, which may be a secret. */
static bool parse_entry(struct ini *ini, char *text, unsigned line, struct problem *problem) {
    char *value = strchr(text, '=');
    if (!value || value == text)
        return problem_invalid(problem, "expected key = value, a [heading] or a ; comment");
    *value++ = '\0';
    const char *key = trim(text);
    if (strpbrk(key, BLANKS ":"))
        return problem_invalid(problem, "expected key = value, where the key is one word");
    if (ini->section_count == 0)
        return problem_invalid(problem,
                               "%.64s stands before any heading, such as [display kitchen]", key);

    struct section *section = &ini->sections[ini->section_count - 1];
    const struct entry *earlier = section_find(section, key);
    if (earlier)
        return problem_invalid(problem, "%.64s is already set on line %u; remove one of the two",
                               key, earlier->line);
    if (section->entry_count == MAX_ENTRIES)
        return problem_invalid(problem, "a section has at most %d keys", MAX_ENTRIES);
    if (!takes_rest_of_line(section, key))
        cut_comment(value);
    struct entry entry = {.key = key, .value = unquote(trim(value)), .line = line};
    section->entries = must_resize(section->entries, (section->entry_count + 1) * sizeof entry);
    section->entries[section->entry_count++] = entry;
    return true;
}

bool ini_parse(struct ini *ini, const void *bytes, size_t length, const char *path,
               struct problem *problem) {
    char *rest = ini->text = text_decode(bytes, length);
    for (unsigned line = 1; rest; line++) {
        char *text = trim(strsep(&rest, "\n"));
        if (!*text || starts_comment(*text))
            continue;
        struct section place = {.path = path, .line = line};
        if (!(*text == '[' ? parse_heading(ini, text, place, problem)
                           : parse_entry(ini, text, line, problem)))
            return problem_prefix(problem, "%s:%u: ", path, line);
    }
    return true;
}

void ini_clear(struct ini *ini) {
    for (size_t i = 0; i < ini->section_count; i++)
        free(ini->sections[i].entries);
    free(ini->sections);
    free(ini->text);
    *ini = (struct ini){0};
}

const struct entry *section_find(const struct section *section, const char *key) {
    for (size_t i = 0; i < section->entry_count; i++)
        if (strcasecmp(section->entries[i].key, key) == 0)
            return &section->entries[i];
    return NULL;
}
