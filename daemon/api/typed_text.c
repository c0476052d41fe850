#include "daemon/api/typed_text.h"

#include <string.h>

#include "daemon/api/command_json.h"
#include "daemon/api/part_json.h"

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
