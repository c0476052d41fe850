/* A feed at work on one of its displays: one view, or with `per_topic` as many as have screens. */
#pragma once

#include "daemon/display/display.h"
#include "daemon/feed/arrival.h"
#include "daemon/feed/view.h"

/* Starts zeroed, but for its setting. */
struct outlet {
    struct view_setting setting;
    struct list views;
    bool awaits_replays;   /* its section is new, so that all of them are news */
    struct list_node node; /* for its owner */
};

/* Takes up what the display's state holds, afresh. */
void outlet_resume(struct outlet *outlet);
/* Leaves the screens. */
void outlet_clear(struct outlet *outlet);

/* One message may be on several of the feed's topics. */
void outlet_receive(struct outlet *outlet, const struct arrival *arrival,
                    const struct hearing *hearings, size_t count);
/* With `per_topic`, an empty message removes its topic's screen. */
void outlet_drop(struct outlet *outlet, const struct arrival *arrival, int topic_index);

void outlet_refresh(struct outlet *outlet);

/* Whether its section, as it is now, has had a message. */
bool outlet_has_shown(const struct outlet *outlet);

/* Removes the screens that feeds have filled and none of `outlets`, a list of them, fills now. */
void outlets_tidy(const struct list *outlets, const struct display *display);
