#include "daemon/content/content.h"

#include <stdlib.h>

#include "daemon/content/change_check.h"
#include "daemon/content/motion.h"
#include "daemon/content/notifications.h"
#include "daemon/content/screens.h"

#define SHORTEST_DWELL (100 * MSEC)

/* Bytes. A restored screen with more is hardly ever blank, and is laid out when its turn comes. */
enum { LONG_SLIDE = 256 };

struct content {
    struct list screens, notifications;
    uint64_t last_number; /* screens and notifications share one series */
    struct motion motion; /* only what is on the glass keeps a layout */
    uint64_t in_motion;   /* the number of the slide in `motion`; 0 for nothing */
    uint64_t shown;       /* the same as of the last render */
    usec_t shown_since;
    bool stale;       /* the motion needs a new layout */
    bool expired;     /* a screen did, since the last render */
    bool turn_begins; /* at the next render, even for the screen that has the glass */
    notification_fn *notified;
    void *context;
};

/* What has the glass: a notification, else a screen, else nothing. */
struct front {
    struct notification *notification;
    struct screen_slot *slot;
    uint64_t number;
    const struct slide *slide;
    usec_t duration; /* NEVER unless something ends it */
};

struct content *content_new(const struct device *device, usec_t scroll_step) {
    struct content *content = must_allocate(sizeof *content);
    content->motion = (struct motion){.device = device, .scroll_step = scroll_step};
    if (device->capabilities.lines[0].raster)
        content->motion.dots = must_allocate(sizeof(struct bitmap));
    content->stale = true;
    return content;
}

void content_free(struct content *content) {
    if (!content)
        return;
    LIST_FOR_EACH (struct screen_slot, slot, &content->screens)
        screens_remove(&content->screens, slot);
    LIST_FOR_EACH (struct notification, notification, &content->notifications)
        notifications_remove(&content->notifications, notification);
    motion_reset(&content->motion);
    free(content->motion.dots);
    free(content);
}

void content_relayout(struct content *content) {
    content->stale = true;
}

void content_listen(struct content *content, notification_fn *notified, void *context) {
    content->notified = notified;
    content->context = context;
}

static void content_tell(const struct content *content, const struct notification *notification,
                         enum notification_event event) {
    if (content->notified)
        content->notified(content->context, notification->name, event);
}

static void content_close_notification(struct content *content, struct notification *notification,
                                       enum notification_event event) {
    content_tell(content, notification, event);
    notifications_remove(&content->notifications, notification);
}

bool content_check(const struct content *content, const struct content_change *change,
                   struct problem *problem) {
    return change_check(change, content->motion.device, &content->screens, &content->notifications,
                        problem);
}

/* A change hears only of its own losses, not again of those on the lines that it leaves. */
static unsigned change_flows(const struct screen_change *change) {
    unsigned flows =
        change->slide.text || change->options & (OPTION_OVERFLOW | OPTION_SIZE) ? ~0U : 0;
    for (unsigned line = 0; line < MAX_LINES; line++)
        if (change->slide.lines[line].kind != ITEM_NONE)
            flows |= 1U << line;
    return flows;
}

static void slot_note_layout(struct screen_slot *slot, const struct layout *layout) {
    slot->has_content = layout->used_lines;
    slot->presumed = false;
}

static void content_lay_out(struct content *content, struct screen_slot *slot, struct moment now,
                            const struct loss_report *report) {
    AUTO_LAYOUT layout = layout_slide(content->motion.device, &slot->screen.slide, now, report);
    slot_note_layout(slot, &layout);
    if (slot->number == content->in_motion)
        motion_update(&content->motion, &layout);
}

static void content_apply_screen(struct content *content, struct screen_change *change,
                                 struct moment now, struct warnings *warnings) {
    struct loss_report report = {warnings, "", change_flows(change)};
    struct screen_slot *slot = screens_update(&content->screens, change, now.monotonic);
    if (!slot->number)
        slot->number = ++content->last_number;
    if (change->restored && slot->number != content->in_motion &&
        slide_length(&slot->screen.slide) > LONG_SLIDE)
        slot->has_content = slot->presumed = true;
    else
        content_lay_out(content, slot, now, warnings ? &report : NULL);
}

static void content_apply_show(struct content *content, const struct content_change *change,
                               struct moment now, struct warnings *warnings) {
    struct list *screens = &content->screens;
    struct screen_slot *slot = change->show_name ? screens_find(screens, change->show_name) : NULL;
    if (slot && slot->presumed)
        content_lay_out(content, slot, now, NULL);
    if (change->show != SHOW_NAMED) {
        screens_move_turn(screens, change->show == SHOW_NEXT);
    } else if (slot && slot->has_content) {
        screens_give_turn(screens, slot);
        content->turn_begins = true;
    } else if (warnings) {
        warnings_add(warnings, "show: the screen \"%s\" is blank, so it has no turn",
                     change->show_name);
    }
}

static void content_make_room(struct content *content, const struct notification_change *change,
                              struct warnings *warnings) {
    struct list *queue = &content->notifications;
    if (!notifications_lack_room(queue, change))
        return;
    if (warnings)
        warnings_add(warnings, "notify: %d were waiting, so the last of them was dismissed",
                     MAX_NOTIFICATIONS);
    content_close_notification(content, notifications_find_outranked(queue, change),
                               NOTIFICATION_DISMISSED);
}

static uint64_t content_apply_notify(struct content *content, struct notification_change *change,
                                     struct moment now, struct warnings *warnings) {
    struct loss_report report = {warnings, "notify: ", ~0U};
    content_make_room(content, change, warnings);
    struct notification *notification =
        notifications_put(&content->notifications, change, now.monotonic);
    bool replaces_shown = notification->number && notification->number == content->in_motion;
    notification->number = ++content->last_number;
    AUTO_LAYOUT layout =
        layout_slide(content->motion.device, &notification->slide, now, warnings ? &report : NULL);
    if (replaces_shown) {
        content->in_motion = notification->number;
        content->motion.finishing = false;
        motion_update(&content->motion, &layout);
    }
    return notification->number;
}

uint64_t content_apply(struct content *content, struct content_change *change, struct moment now,
                       struct warnings *warnings) {
    content->expired |= screens_expire(&content->screens, now.monotonic);
    if (change->screen.name && change->screen.remove) {
        struct screen_slot *slot = screens_find(&content->screens, change->screen.name);
        if (slot)
            screens_remove(&content->screens, slot);
    } else if (change->screen.name) {
        content_apply_screen(content, &change->screen, now, warnings);
    }
    if (change->show)
        content_apply_show(content, change, now, warnings);
    struct notification *dismissed = notifications_find_dismissed(&content->notifications, change);
    if (dismissed)
        content_close_notification(content, dismissed, NOTIFICATION_DISMISSED);
    return change->notify.given ? content_apply_notify(content, &change->notify, now, warnings) : 0;
}

static struct front content_front(struct content *content) {
    static const struct slide blank;
    struct notification *notification = list_item(content->notifications.first);
    if (notification)
        return (struct front){.notification = notification,
                              .number = notification->number,
                              .slide = &notification->slide,
                              .duration = notification->duration ? notification->duration : NEVER};
    struct screen_slot *slot = screens_pick(&content->screens);
    if (!slot)
        return (struct front){.slide = &blank, .duration = NEVER};
    bool takes_turns = slot->is_guest || screens_successor(&content->screens, slot);
    return (struct front){.slot = slot,
                          .number = slot->number,
                          .slide = &slot->screen.slide,
                          .duration =
                              takes_turns ? MAX(slot->screen.dwell, SHORTEST_DWELL) : NEVER};
}

static usec_t content_front_end(const struct content *content, const struct front *front) {
    return front->duration == NEVER ? NEVER : content->shown_since + front->duration;
}

/* Brings the motion up to date with `front`, and starts its time if it is new. */
static void content_show(struct content *content, const struct front *front, struct moment now,
                         struct rendering *rendering) {
    struct motion *motion = &content->motion;
    bool anew = content->turn_begins && front->slot;
    content->turn_begins = false;
    if (anew || front->number != content->in_motion) {
        motion_reset(motion);
        content->in_motion = front->number;
        content->stale = true;
    }
    if (content->stale || lifetime_end(&motion->layout.lifetime, now) == now.monotonic) {
        struct layout layout = layout_slide(motion->device, front->slide, now, NULL);
        motion_update(motion, &layout);
        content->stale = false;
    }
    if (anew || front->number != content->shown) {
        content->shown = front->number;
        content->shown_since = now.monotonic;
        rendering->turned = true;
        if (front->notification) {
            rendering->beep = front->notification->beep;
            front->notification->beep = (struct beep){0};
        }
    }
}

/* A screen that turns out to be blank gives way at once. */
static struct front content_show_front(struct content *content, struct moment now,
                                       struct rendering *rendering) {
    struct front front;
    do {
        front = content_front(content);
        content_show(content, &front, now, rendering);
        if (front.slot && front.slot->presumed)
            slot_note_layout(front.slot, &content->motion.layout);
    } while (front.slot && !front.slot->has_content);
    return front;
}

static void content_end_front(struct content *content, const struct front *front) {
    if (front->notification)
        content_close_notification(content, front->notification, NOTIFICATION_ENDED);
    else if (front->slot)
        screens_pass_turn(&content->screens, front->slot);
}

struct rendering content_render(struct content *content, struct moment now, struct frame *frame) {
    struct rendering rendering = {
        .expired = screens_expire(&content->screens, now.monotonic) || content->expired,
    };
    content->expired = false;
    struct front front = content_show_front(content, now, &rendering);
    if (now.monotonic >= content_front_end(content, &front) &&
        motion_is_finished(&content->motion, now.monotonic)) {
        content_end_front(content, &front);
        front = content_show_front(content, now, &rendering);
    }
    usec_t end = content_front_end(content, &front);
    bool finishing = now.monotonic >= end;
    frame_clear(frame);
    usec_t step = motion_draw(&content->motion, now.monotonic, finishing, frame);
    usec_t tick = lifetime_end(&content->motion.layout.lifetime, now);
    usec_t expiry = screens_next_expiry(&content->screens);
    rendering.next = MIN(MIN(step, tick), MIN(expiry, finishing ? NEVER : end));
    return rendering;
}

void content_interrupt(struct content *content) {
    content->shown = content->in_motion = 0;
    content->stale = true;
    motion_reset(&content->motion);
}

void content_note_seen(struct content *content) {
    LIST_FOR_EACH (struct notification, notification, &content->notifications) {
        if (notification->number != content->shown || notification->seen)
            continue;
        notification->seen = true;
        content_tell(content, notification, NOTIFICATION_SHOWN);
    }
}

bool content_screen_is_covered(const struct content *content, const char *name) {
    const struct screen_slot *slot = screens_find(&content->screens, name);
    return slot && slot->has_content && slot->number != content->shown;
}

bool content_has_notification(const struct content *content, uint64_t number) {
    LIST_FOR_EACH (struct notification, notification, &content->notifications)
        if (notification->number == number)
            return true;
    return false;
}

bool content_notification_is_covered(const struct content *content, uint64_t number) {
    return content_has_notification(content, number) && number != content->shown;
}

size_t content_screen_count(const struct content *content) {
    return content->screens.count;
}

const struct screen *content_screen(const struct content *content, size_t index) {
    LIST_FOR_EACH (struct screen_slot, slot, &content->screens)
        if (index-- == 0)
            return &slot->screen;
    return NULL;
}

const struct screen *content_visible_screen(const struct content *content) {
    LIST_FOR_EACH (struct screen_slot, slot, &content->screens)
        if (slot->number == content->shown)
            return &slot->screen;
    return NULL;
}

size_t content_notification_count(const struct content *content) {
    return content->notifications.count;
}
