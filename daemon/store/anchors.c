#include "daemon/store/anchors.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/list.h"

struct anchored_screen {
    struct list_node node;
    char *name;
    struct anchors anchors;
};

struct anchored_display {
    struct list_node node;
    const struct display *display;
    struct list screens;
};

static struct list displays;

usec_t screen_deadline(const struct screen *screen, unsigned slot) {
    if (slot == EXPIRY)
        return screen->expires_at;
    const struct item *item = &screen->slide.lines[slot / MAX_PARTS];
    size_t part = slot % MAX_PARTS;
    bool counts = part < item->part_count && part_counts_seconds(&item->parts[part]);
    return counts ? item->parts[part].ends_at : NEVER;
}

unsigned screen_next_slot(const struct screen *screen, unsigned slot) {
    while (slot < DEADLINE_SLOTS && screen_deadline(screen, slot) == NEVER) {
        bool ends_line =
            slot < EXPIRY && slot % MAX_PARTS >= screen->slide.lines[slot / MAX_PARTS].part_count;
        slot += ends_line ? MAX_PARTS - slot % MAX_PARTS : 1;
    }
    return slot;
}

void anchors_add(struct anchors *anchors, struct anchor anchor) {
    anchors->items = must_resize(anchors->items, (anchors->count + 1) * sizeof anchor);
    anchors->items[anchors->count++] = anchor;
}

static const struct screen *find_screen(const struct display *display, const char *name) {
    const struct content *content = display_content(display);
    for (size_t i = 0; name && i < content_screen_count(content); i++)
        if (strcmp(content_screen(content, i)->name, name) == 0)
            return content_screen(content, i);
    return NULL;
}

static struct anchored_display *find_display(const struct display *display) {
    LIST_FOR_EACH (struct anchored_display, known, &displays)
        if (known->display == display)
            return known;
    return NULL;
}

static void drop_screen(struct anchored_display *known, struct anchored_screen *kept) {
    list_remove(&known->screens, &kept->node);
    free(kept->name);
    free(kept->anchors.items);
    free(kept);
}

void anchors_keep(const struct display *display, const char *screen, struct anchors *anchors) {
    const struct screen *restored = find_screen(display, screen);
    struct anchored_display *known = find_display(display);
    if (!restored)
        return;
    if (!known) {
        known = must_allocate(sizeof *known);
        known->display = display;
        list_append(&displays, &known->node, known);
    }
    LIST_FOR_EACH (struct anchored_screen, old, &known->screens)
        if (strcmp(old->name, screen) == 0)
            drop_screen(known, old);
    if (anchors->count == 0)
        return;
    struct anchored_screen *kept = must_allocate(sizeof *kept);
    kept->name = must_copy_text(screen);
    list_append(&known->screens, &kept->node, kept);
    kept->anchors = *anchors;
    *anchors = (struct anchors){0};
    for (size_t i = 0; i < kept->anchors.count; i++)
        kept->anchors.items[i].at = screen_deadline(restored, kept->anchors.items[i].slot);
}

const struct anchor *anchors_find(const struct display *display, const struct screen *screen,
                                  unsigned slot) {
    usec_t deadline = screen_deadline(screen, slot);
    const struct anchored_display *known = deadline == NEVER ? NULL : find_display(display);
    if (!known)
        return NULL;
    LIST_FOR_EACH (struct anchored_screen, kept, &known->screens)
        for (size_t i = 0; i < kept->anchors.count; i++) {
            const struct anchor *anchor = &kept->anchors.items[i];
            if (anchor->slot == slot && anchor->at == deadline &&
                strcmp(kept->name, screen->name) == 0)
                return anchor;
        }
    return NULL;
}

bool anchors_hold(const struct display *display, const char *screen) {
    const struct screen *found = find_screen(display, screen);
    if (!found)
        return false;
    FOR_EACH_DEADLINE (slot, found)
        if (anchors_find(display, found, slot))
            return true;
    return false;
}

void anchors_forget(const struct display *display) {
    LIST_FOR_EACH (struct anchored_display, known, &displays) {
        if (display && known->display != display)
            continue;
        LIST_FOR_EACH (struct anchored_screen, kept, &known->screens)
            drop_screen(known, kept);
        list_remove(&displays, &known->node);
        free(known);
    }
}
