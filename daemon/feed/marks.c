#include "daemon/feed/marks.h"

#include <string.h>

#include "daemon/base/buffer.h"
#include "daemon/store/ledger.h"

/*
 * A mark's value has the upper half of its key, which tells it from the ledger's other facts, and
 * the lower half of the hash of the text.
 */
#define UPPER_HALF (~(uint64_t)UINT32_MAX)

/* The value of a mark that the first release has stored. */
enum { ANY_TEXT = 1 };

uint64_t mark_key(const char *screen) {
    AUTO_FREE char *text = must_format("feed %s", screen);
    return hash_text(text);
}

static uint64_t value_of(const struct screen *screen) {
    return (mark_key(screen->name) & UPPER_HALF) | (hash_text(screen->slide.text) & ~UPPER_HALF);
}

static bool is_mark(struct ledger_entry entry) {
    return entry.key & UPPER_HALF &&
           (entry.value == ANY_TEXT || ((entry.key ^ entry.value) & UPPER_HALF) == 0);
}

void mark_set(const struct display *display, const char *screen) {
    const struct content *content = display_content(display);
    for (size_t i = 0; i < content_screen_count(content); i++)
        if (strcmp(content_screen(content, i)->name, screen) == 0)
            ledger_put(display_name(display), mark_key(screen),
                       value_of(content_screen(content, i)));
}

bool mark_holds(const struct display *display, const struct screen *screen) {
    uint64_t value = ledger_get(display_name(display), mark_key(screen->name));
    return screen->slide.text && (value == ANY_TEXT || value == value_of(screen));
}

void mark_clear(const char *display, const char *screen) {
    ledger_put(display, mark_key(screen), 0);
}

void mark_section(const char *display, uint64_t fingerprint) {
    ledger_put(display, fingerprint, fingerprint);
}

bool mark_has_section(const char *display, uint64_t fingerprint) {
    return ledger_get(display, fingerprint);
}

static bool is_among(uint64_t key, const uint64_t *keys, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (keys[i] == key)
            return true;
    return false;
}

void marks_keep_only(const char *display, const uint64_t *keys, size_t count) {
    size_t length;
    const struct ledger_entry *current = ledger_entries(display, &length);
    AUTO_FREE struct ledger_entry *entries = must_copy(current, length * sizeof *current);
    for (size_t i = 0; i < length; i++)
        if (is_mark(entries[i]) && !is_among(entries[i].key, keys, count))
            ledger_put(display, entries[i].key, 0);
}
