#include "daemon/api/line_break.h"

#include <ctype.h>
#include <string.h>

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

void line_break_apply(char *text, const char *line_break, const char *key,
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
