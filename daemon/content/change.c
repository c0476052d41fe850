#include "daemon/content/change.h"

#include <stdlib.h>

#define LONGEST_COUNTDOWN 1e9 /* seconds */

void item_clear(struct item *item) {
    free(item->text);
    free(item->prefix);
    free(item->suffix);
    free(item->patterns);
    *item = (struct item){0};
}

void page_clear(struct page *page) {
    free(page->text);
    for (unsigned line = 0; line < MAX_LINES; line++)
        item_clear(&page->lines[line]);
    *page = (struct page){0};
}

static void item_take(struct item *item, struct item *from, usec_t now) {
    item_clear(item);
    *item = *from;
    *from = (struct item){0};
    if (item->kind == ITEM_COUNTDOWN) {
        double seconds = item->number > 0 ? MIN(item->number, LONGEST_COUNTDOWN) : 0;
        item->ends_at = now + (usec_t)(seconds * SECOND);
    }
}

void page_take(struct page *page, struct page *from, usec_t now) {
    if (from->text) {
        free(page->text);
        page->text = from->text;
        from->text = NULL;
    }
    for (unsigned line = 0; line < MAX_LINES; line++)
        if (from->lines[line].kind != ITEM_NONE)
            item_take(&page->lines[line], &from->lines[line], now);
}

void content_change_clear(struct content_change *change) {
    free(change->screen.name);
    page_clear(&change->screen.page);
    free(change->dismiss_name);
    free(change->notify.name);
    page_clear(&change->notify.page);
    *change = (struct content_change){0};
}
