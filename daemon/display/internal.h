/* The inside of a display, for the files of this folder. */
#pragma once

#include "daemon/display/dimmer.h"
#include "daemon/display/keypad.h"
#include "daemon/display/sensors.h"
#include "daemon/display/tickets.h"

enum availability { AVAILABILITY_UNKNOWN, AVAILABILITY_ONLINE, AVAILABILITY_OFFLINE };

/* What a native command has taken out of the daemon's hands, until a command takes it back. */
struct override {
    bool active;
    uint64_t commands; /* how many have set this kind of state */
};

/* The wanted state against the confirmed one. */
struct painter {
    struct frame drawing, shown;
    struct settings drawing_settings, shown_settings;
    bool trusted; /* the device still has what is `shown` */
    bool dirty;   /* another frame is to be rendered */
    bool repaint; /* and to be sent whole */
    bool news;    /* it is more than a scroll step or a tick */
    bool in_flight, in_flight_news;
    uint64_t begun, confirmed; /* frames, counted */
    struct override glass, settings;
    struct timer render_timer, refresh_timer;
};

struct actions {
    struct list queue;
    struct action *running; /* or to be tried again */
    bool buzzing;
    struct timer buzz_timer;
    usec_t stores_repaid_at; /* when the allowance of non-volatile writes is whole again */
};

typedef void light_fn(struct display *source, double percent);

struct display {
    struct station station;
    struct display_config *config;
    struct emulator *emulator;
    light_fn *share_light;

    struct content *content;
    struct preferences preferences;
    struct dimmer dimmer;
    struct painter painter;
    struct actions actions;
    struct tickets tickets;
    struct sensors sensors;
    struct keypad keypad;

    struct job job; /* the last that was given to the port */
    bool job_is_action;
    bool frame_goes_first; /* an action had the last turn; polls do not count */

    enum availability availability;
    char *error;
    usec_t online_at; /* 0 if it never was */
    bool winding_down;
    struct log_memory faults, warnings;
    struct statistics statistics;

    uint64_t revision;
    struct timer state_timer;
    usec_t state_at; /* of the last EVENT_STATE */
};

/* display.c. `neighbour`, if there is one, is on the same bus. */
struct display *display_new(struct display_config *config, const struct display *neighbour,
                            light_fn *share_light);
void display_free(struct display *display);
void display_emit(struct display *display, enum event_kind kind);
/* An EVENT_STATE is to follow, after `delay` or as soon as the rate allows. */
void display_announce(struct display *display, usec_t delay);
void display_wake(struct display *display);
/* Logs that its emulator has lost a byte, which is a fault of ours or of the wire. */
void display_report_losses(struct display *display);

/* station.c */
extern const struct station_ops display_station_ops;

/* painter.c */
void painter_init(struct display *display);
void painter_clear(struct painter *painter);
/* What should be shown has changed, by more than a tick. */
void painter_touch(struct display *display);
void painter_take_back(struct painter *painter, struct override *override);
/* A native command has taken over, unless commands came after the `commands` that it followed. */
void painter_hand_over(struct display *display, struct override *override, uint64_t commands);
/* Renders. False if the device has that frame already. */
bool painter_begin(struct display *display, struct job *job);
void painter_finish(struct display *display, bool confirmed);
void painter_forget(struct display *display);
void painter_go_dark(struct display *display);

/* actions.c */
void actions_init(struct display *display);
bool actions_check(const struct display *display, const struct command *command,
                   struct problem *problem);
/* Takes the native command's arguments. */
void actions_add(struct display *display, struct command *command, struct ticket *ticket);
/* A notification's, which has no result. */
void actions_add_beep(struct display *display, struct beep beep);
bool actions_begin(struct display *display, struct job *job);
void actions_finish(struct display *display, enum job_outcome outcome, const struct dialog *dialog);
void actions_silence(struct display *display);
void actions_fail_all(struct display *display, const struct problem *problem);
