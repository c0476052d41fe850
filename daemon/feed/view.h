/* One screen that a feed fills on one display; or, with `notify`, its notifications there. */
#pragma once

#include "daemon/base/log.h"
#include "daemon/base/timer.h"
#include "daemon/feed/memory.h"

/* What a feed's views on one display share. It must outlive them. */
struct view_setting {
    struct feed *feed;
    const char *display;
    const struct surroundings *surroundings; /* without a topic */
    struct log_memory faults;
};

struct view {
    struct view_setting *setting;
    char *screen;
    struct memory memory;
    uint64_t shown; /* a hash of the last command */
    struct timer silence;
    struct list_node node; /* for its owner */
};

/* With the values that it had before a reload or a restart. */
struct view *view_new(struct view_setting *setting, const char *screen);
void view_free(struct view *view);

/* Whether its screen is on the display. */
bool view_exists(const struct view *view);

/* Shows a message, which renews the `ttl`. */
void view_show(struct view *view, const struct hearing *hearing);
/* Only takes its values. One that is no news fills gaps, unless it may be older than `ttl`. */
void view_learn(struct view *view, const struct hearing *hearing, bool is_news);

/*
 * Brings the screen up to date without a message, and leaves its expiry alone. One that follows a
 * topic is left as it is if it has gone or is no longer the feed's.
 */
void view_refresh(struct view *view);

/* Removes its screen, if that is still the feed's, and all that is stored about it. */
void view_withdraw(const char *display, const char *screen);

/* Logs it, unless it has just done so. */
void view_log_fault(struct view_setting *setting, int topic_index, const char *fault);
