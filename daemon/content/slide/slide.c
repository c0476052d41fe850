#include "daemon/content/slide/slide.h"

#include <stdlib.h>
#include <string.h>

#define LONGEST_COUNTDOWN 1e9 /* seconds */

static size_t text_length(const char *text) {
    return text ? strlen(text) : 0;
}

size_t slide_length(const struct slide *slide) {
    size_t length = text_length(slide->text);
    for (unsigned line = 0; line < MAX_LINES; line++)
        for (size_t i = 0; i < slide->lines[line].part_count; i++) {
            const struct part *part = &slide->lines[line].parts[i];
            length +=
                text_length(part->text) + text_length(part->prefix) + text_length(part->suffix);
        }
    return length;
}

void item_clear(struct item *item) {
    for (size_t i = 0; i < item->part_count; i++) {
        free(item->parts[i].text);
        free(item->parts[i].prefix);
        free(item->parts[i].suffix);
        free(item->parts[i].patterns);
    }
    free(item->parts);
    *item = (struct item){0};
}

void slide_clear(struct slide *slide) {
    free(slide->text);
    for (unsigned line = 0; line < MAX_LINES; line++)
        if (slide->lines[line].kind != ITEM_NONE)
            item_clear(&slide->lines[line]);
    *slide = (struct slide){0};
}

static void countdown_start(struct part *part, usec_t now) {
    double seconds = part->number > 0 ? MIN(part->number, LONGEST_COUNTDOWN) : 0;
    part->ends_at = now + (usec_t)(seconds * SECOND);
}

static void item_take(struct item *item, struct item *from, usec_t now) {
    item_clear(item);
    if (from->kind == ITEM_UNCOVER)
        return;
    *item = *from;
    *from = (struct item){0};
    for (size_t i = 0; i < item->part_count; i++)
        if (part_counts_seconds(&item->parts[i]))
            countdown_start(&item->parts[i], now);
}

void slide_take(struct slide *slide, struct slide *from, usec_t now) {
    if (from->text) {
        free(slide->text);
        slide->text = from->text;
        slide->text_is_list = from->text_is_list;
        from->text = NULL;
    }
    for (unsigned line = 0; line < MAX_LINES; line++)
        if (from->lines[line].kind != ITEM_NONE)
            item_take(&slide->lines[line], &from->lines[line], now);
}
