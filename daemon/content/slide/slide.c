#include "daemon/content/slide/slide.h"

#include <stdlib.h>

#define LONGEST_COUNTDOWN 1e9 /* seconds */

void item_clear(struct item *item) {
    free(item->text);
    free(item->prefix);
    free(item->suffix);
    free(item->patterns);
    *item = (struct item){0};
}

void slide_clear(struct slide *slide) {
    free(slide->text);
    for (unsigned line = 0; line < MAX_LINES; line++)
        if (slide->lines[line].kind != ITEM_NONE)
            item_clear(&slide->lines[line]);
    *slide = (struct slide){0};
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

void slide_take(struct slide *slide, struct slide *from, usec_t now) {
    if (from->text) {
        free(slide->text);
        slide->text = from->text;
        from->text = NULL;
    }
    for (unsigned line = 0; line < MAX_LINES; line++)
        if (from->lines[line].kind != ITEM_NONE)
            item_take(&slide->lines[line], &from->lines[line], now);
}
