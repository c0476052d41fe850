#include "daemon/api/typed_text.h"

#include <ctype.h>
#include <string.h>

#include "daemon/api/command_json.h"
#include "daemon/api/part_json.h"

static void markers_replace(char *text, const char *marker) {
    size_t length = strlen(marker);
    char *out = text;
    for (const char *at = text; *at;) {
        if (strcmp(marker, "\\n") == 0 && strncmp(at, "\\r\\n", 4) == 0)
            at += 2;
        bool breaks = strncmp(at, marker, length) == 0;
        *out++ = breaks ? '\n' : *at;
        at += breaks ? length : 1;
    }
    *out = '\0';
}

static bool has_windows_path(const char *text) {
    for (const char *at = text; (at = strstr(at, ":\\")); at++)
        if (at > text && isupper((unsigned char)at[-1]) && (at - 1 == text || at[-2] == ' '))
            return true;
    return false;
}

/* What people type for a new line, if the text has any. */
static const char *usual_marker_find(const char *text) {
    static const char *const markers[] = {"\\n", "<br>", "<br/>", "<br />"};
    if (!strpbrk(text, "\\<") || has_windows_path(text))
        return NULL;
    for (size_t i = 0; i < COUNT_OF(markers); i++)
        if (strstr(text, markers[i]))
            return markers[i];
    return NULL;
}

void typed_text_break_lines(char *text, const char *line_break, const char *key,
                            struct warnings *warnings) {
    if (line_break)
        markers_replace(text, line_break);
    const char *marker = usual_marker_find(text);
    if (marker)
        warnings_add(warnings,
                     "%s: %s is shown as typed; to start a new line, send a newline, or put "
                     "line_break = %s in this display's config",
                     key, marker, marker);
}

/* Also in the single quotes that a template gives a dictionary. */
static bool has_known_key(const char *text) {
    for (const char *at = text; (at = strpbrk(at, "\"'")); at++) {
        size_t length = strcspn(at + 1, "\"'");
        const char *after = at + 1 + length;
        if (*after != *at || after[1 + strspn(after + 1, " ")] != ':')
            continue;
        AUTO_FREE char *name = must_format("%.*s", (int)length, at + 1);
        if (command_has_key(name) || notification_has_key(name) || part_has_key(name))
            return true;
    }
    return false;
}

void typed_text_warn_of_json(const char *text, const char *key, struct warnings *warnings) {
    char first = text[strspn(text, " \t\n")];
    if ((first == '{' || first == '[') && has_known_key(text))
        warnings_add(warnings,
                     "%.64s: this JSON is taken as text; a command goes to the topic set, or to "
                     "the display's own route%s",
                     key, strcasecmp(key, "notify") == 0 ? ", as {\"notify\": {...}}" : "");
}
