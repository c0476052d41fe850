#include "daemon/content/screens.h"

#include <stdlib.h>
#include <string.h>

struct screen_slot *screens_find(const struct list *screens, const char *name) {
    LIST_FOR_EACH (struct screen_slot, slot, screens)
        if (strcmp(slot->screen.name, name) == 0)
            return slot;
    return NULL;
}

static void slide_set_options(struct slide *slide, const struct screen_change *change) {
    if (change->options & OPTION_ALIGN)
        slide->align = change->slide.align;
    if (change->options & OPTION_OVERFLOW)
        slide->overflow = change->slide.overflow;
    if (change->options & OPTION_BLINK)
        slide->blink = change->slide.blink;
    if (change->options & OPTION_SIZE)
        slide->size = change->slide.size;
}

struct slide slide_preview(const struct slide *slide, const struct screen_change *change) {
    struct slide preview =
        slide && !change->slide.text ? *slide : (struct slide){.text = change->slide.text};
    for (unsigned line = 0; line < MAX_LINES; line++)
        if (change->slide.lines[line].kind != ITEM_NONE)
            preview.lines[line] = change->slide.lines[line];
    slide_set_options(&preview, change);
    return preview;
}

static void screen_reset(struct screen *screen) {
    slide_clear(&screen->slide);
    screen->dwell = DEFAULT_DWELL;
    screen->ttl = 0;
}

static struct screen_slot *screens_add(struct list *screens, const char *name) {
    struct screen_slot *slot = must_allocate(sizeof *slot);
    slot->screen.name = must_copy_text(name);
    screen_reset(&slot->screen);
    list_append(screens, &slot->node, slot);
    return slot;
}

static void screens_set_priority(struct list *screens, struct screen_slot *slot, int priority) {
    if (priority != slot->screen.priority)
        screens_pass_turn(screens, slot);
    slot->screen.priority = priority;
}

struct screen_slot *screens_update(struct list *screens, struct screen_change *change, usec_t now) {
    struct screen_slot *slot = screens_find(screens, change->name);
    if (!slot)
        slot = screens_add(screens, change->name);
    struct screen *screen = &slot->screen;
    if (change->options & OPTION_PRIORITY)
        screens_set_priority(screens, slot, change->priority);
    else if (change->slide.text)
        screens_set_priority(screens, slot, 0);
    if (change->slide.text)
        screen_reset(screen);
    slide_take(&screen->slide, &change->slide, now);
    slide_set_options(&screen->slide, change);
    if (change->options & OPTION_DWELL)
        screen->dwell = change->dwell;
    if (change->options & OPTION_TTL)
        screen->ttl = change->ttl;
    usec_t lifetime = change->time_left ? change->time_left : screen->ttl;
    screen->updated_at = now;
    screen->expires_at = lifetime ? now + lifetime : NEVER;
    return slot;
}

void screens_remove(struct list *screens, struct screen_slot *slot) {
    screens_pass_turn(screens, slot);
    list_remove(screens, &slot->node);
    slide_clear(&slot->screen.slide);
    free(slot->screen.name);
    free(slot);
}

bool screens_expire(struct list *screens, usec_t now) {
    size_t count = screens->count;
    LIST_FOR_EACH (struct screen_slot, slot, screens)
        if (now >= slot->screen.expires_at)
            screens_remove(screens, slot);
    return screens->count < count;
}

usec_t screens_next_expiry(const struct list *screens) {
    usec_t next = NEVER;
    LIST_FOR_EACH (struct screen_slot, slot, screens)
        next = MIN(next, slot->screen.expires_at);
    return next;
}

struct screen_slot *screens_successor(const struct list *screens, const struct screen_slot *slot) {
    const struct list_node *node = &slot->node;
    for (size_t i = 1; i < screens->count; i++) {
        node = node->next ? node->next : screens->first;
        struct screen_slot *other = node->item;
        if (other->has_content && other->screen.priority == slot->screen.priority)
            return other;
    }
    return NULL;
}

void screens_pass_turn(struct list *screens, struct screen_slot *slot) {
    struct screen_slot *successor = slot->has_turn ? screens_successor(screens, slot) : NULL;
    slot->has_turn = slot->is_guest = false;
    if (successor)
        successor->has_turn = true;
}

static struct screen_slot *screens_pick_highest(struct list *screens) {
    LIST_FOR_EACH (struct screen_slot, slot, screens)
        if (!slot->has_content)
            screens_pass_turn(screens, slot);
    struct screen_slot *best = NULL;
    LIST_FOR_EACH (struct screen_slot, slot, screens)
        if (slot->has_content &&
            (!best || slot->screen.priority > best->screen.priority ||
             (slot->screen.priority == best->screen.priority && slot->has_turn)))
            best = slot;
    if (best)
        best->has_turn = true;
    return best;
}

struct screen_slot *screens_pick(struct list *screens) {
    struct screen_slot *highest = screens_pick_highest(screens);
    LIST_FOR_EACH (struct screen_slot, slot, screens) {
        if (slot->is_guest && highest && highest->screen.priority <= slot->host_priority)
            return slot;
        slot->is_guest = false;
    }
    return highest;
}

void screens_give_turn(struct list *screens, struct screen_slot *slot) {
    const struct screen_slot *highest = screens_pick_highest(screens);
    LIST_FOR_EACH (struct screen_slot, other, screens) {
        other->is_guest = false;
        if (other->screen.priority == slot->screen.priority)
            other->has_turn = other == slot;
    }
    slot->host_priority = highest ? highest->screen.priority : 0;
    slot->is_guest = slot->screen.priority < slot->host_priority;
}

static struct screen_slot *screens_predecessor(const struct list *screens,
                                               const struct screen_slot *slot) {
    struct screen_slot *last = NULL;
    for (struct screen_slot *next = screens_successor(screens, slot); next && next != slot;
         next = screens_successor(screens, next))
        last = next;
    return last;
}

void screens_move_turn(struct list *screens, bool forwards) {
    struct screen_slot *current = screens_pick(screens);
    if (!current)
        return;
    if (forwards || current->is_guest) {
        screens_pass_turn(screens, current);
        return;
    }
    struct screen_slot *previous = screens_predecessor(screens, current);
    if (previous)
        screens_give_turn(screens, previous);
}
