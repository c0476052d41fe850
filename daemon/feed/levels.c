#include "daemon/feed/levels.h"

#include <string.h>

bool levels_match(const char *filter, const char *topic, struct buffer *matched) {
    if (*topic == '$' && *filter != '$')
        return false;
    for (;; filter++, topic++) {
        bool is_wild = *filter == '+' || *filter == '#';
        size_t length = *filter == '#' ? strlen(topic) : strcspn(topic, "/");
        if (!is_wild && (strcspn(filter, "/") != length || strncmp(filter, topic, length) != 0))
            return false;
        if (is_wild && matched)
            buffer_printf(matched, "/%.*s", (int)length, topic);
        filter += is_wild ? 1 : length;
        topic += length;
        if (!*filter || !*topic)
            return !*topic && (!*filter || strcmp(filter, "/#") == 0);
    }
}
