/* One display's screens and notifications, and the frame that they make at a given time. No I/O. */
#pragma once

#include "daemon/content/change.h"
#include "daemon/content/screen.h"
#include "daemon/content/slide/warnings.h"
#include "protocols/core/protocol.h"

struct rendering {
    usec_t next;      /* when the frame or the screens next change by themselves, or NEVER */
    bool turned;      /* another screen or notification came up, or one ended: not a mere tick */
    bool expired;     /* a screen was removed by its ttl */
    struct beep beep; /* of a notification that has just come up; else frequency 0 */
};

enum notification_event { NOTIFICATION_SHOWN, NOTIFICATION_ENDED, NOTIFICATION_DISMISSED };

/* `name` may be NULL. It must not change the content. */
typedef void notification_fn(void *context, const char *name, enum notification_event event);

/* `device` must outlive it. */
struct content *content_new(const struct device *device, usec_t scroll_step);
void content_free(struct content *content);
void content_listen(struct content *content, notification_fn *notified, void *context);

/* The device's glyphs or lines have changed: lay everything out again. */
void content_relayout(struct content *content);

/* Whether the lines can show the change, and it stays within the limits. */
bool content_check(const struct content *content, const struct content_change *change,
                   struct problem *problem);

/*
 * Only after the check. May take what `change` owns, except its names; clear it afterwards.
 * Returns the number of the notification that it queued, or 0.
 */
uint64_t content_apply(struct content *content, struct content_change *change, struct moment now,
                       struct warnings *warnings);

/*
 * May be called at any time. However late it is called, scrolling moves by one step at most, so a
 * slow wire slows it down. Turns and notifications are timed from the render that first shows them.
 * `next` assumes a steady wall clock: call it again when that clock is set.
 */
struct rendering content_render(struct content *content, struct moment now, struct frame *frame);
/* Something else has the glass: the time of what was on it starts again at the next render. */
void content_interrupt(struct content *content);
/* The last render has reached the glass. Only this makes a notification count as shown. */
void content_note_seen(struct content *content);

/*
 * Whether, as of the last render, a screen or a notification waits behind another. One that is
 * gone, or a screen without content, does not.
 */
bool content_screen_is_covered(const struct content *content, const char *name);
bool content_notification_is_covered(const struct content *content, uint64_t number);
bool content_has_notification(const struct content *content, uint64_t number);

/* In the order of their turns. */
size_t content_screen_count(const struct content *content);
const struct screen *content_screen(const struct content *content, size_t index);
/* As of the last render; NULL if none is, or a notification covers it. */
const struct screen *content_visible_screen(const struct content *content);
size_t content_notification_count(const struct content *content);
