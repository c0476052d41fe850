/* Keeps what should be on the glass, what is on its way, and what the device has confirmed. */
#pragma once

#include "daemon/display/availability.h"
#include "daemon/display/refusals.h"
#include "daemon/display/tester.h"
#include "daemon/display/tickets.h"
#include "daemon/port/port.h"

/* What a native command has taken out of the daemon's hands, until a command takes it back. */
struct override {
    bool active;
    uint64_t commands; /* how many have set this kind of state */
};

/*
 * Fills in what the device should have now. The painter does not look at the result's beep. Without
 * a frame it asks only for the settings, and the content waits.
 */
typedef struct rendering render_fn(void *context, struct frame *frame, struct settings *settings);

/* Its owner fills in the first group, and then calls `painter_init`. */
struct painter {
    const struct peer *peer;
    const struct availability *availability;
    struct tickets *tickets;
    struct announcer *announcer;
    render_fn *render;
    callback_fn *seen; /* what was last rendered is on the glass */
    void *context;

    struct frame drawing, shown;
    struct bitmap *drawing_dots, *shown_dots; /* theirs; NULL until a frame has had any */
    struct settings drawing_settings, shown_settings;
    unsigned withheld; /* in the last job */
    struct refusals refusals;
    bool trusted; /* the device still has what is `shown` */
    bool dirty;   /* another frame is to be rendered */
    bool repaint; /* and to be sent whole */
    bool news;    /* it is more than a scroll step or a tick */
    bool in_flight, in_flight_news, in_flight_visible;
    uint64_t begun, confirmed; /* frames, counted */
    struct override glass, settings;
    struct tester tester;
    struct timer render_timer, refresh_timer;
};

void painter_init(struct painter *painter);
void painter_clear(struct painter *painter);

/* What should be shown has changed, by more than a tick. */
void painter_touch(struct painter *painter);
/* Renders again once the caller has returned, as for a tick. */
void painter_render_soon(struct painter *painter);

void painter_take_back(struct painter *painter, struct override *override);
/* A native command has taken over, unless commands came after the `commands` that it followed. */
void painter_hand_over(struct painter *painter, struct override *override, uint64_t commands);
/* Starts the test pattern over or ends it, with the next frame, which is a whole one. */
void painter_switch_test(struct painter *painter, bool on);
/* A beep has turned the buzzer on, which a later frame has to turn off. */
void painter_note_buzzing(struct painter *painter);

/* Renders. False if the device has that frame already. */
bool painter_begin(struct painter *painter, struct job *job);
void painter_confirm(struct painter *painter);
void painter_fail(struct painter *painter, enum job_outcome outcome, const struct problem *problem);

/* What the device shows is in doubt; it is gone, and counts as blank. */
void painter_forget(struct painter *painter);
void painter_go_dark(struct painter *painter);
