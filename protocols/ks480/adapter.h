/* What the files of the KS480 adapter share. */
#pragma once

#include "protocols/ks480/line_map.h"
#include "protocols/ks480/packets.h"

enum { UNKNOWN = -1 };

/* How an object is drawn: a command for one object, and its character, level or pattern. */
struct mark {
    uint8_t command; /* 0: not known, or not ours to draw */
    uint16_t value;
};

/* What a chip needs after a reset, in order. The clock is first, to betray a reset meanwhile. */
enum load_step {
    LOAD_CLOCK,
    LOAD_TEST_LEDS,
    LOAD_SEGMENTS,
    LOAD_OBJECTS,
    LOAD_CONFIGURATION,
    LOAD_TEST_LEDS_AGAIN, /* for a chip that obeys nothing before its tables */
    LOAD_DONE
};

enum scroll_state { SCROLL_UNKNOWN, SCROLL_STOPPED, SCROLL_STARTED, SCROLL_RUNNING };

/* What the chip was last told. */
struct shadow {
    struct mark marks[KS480_MAX_OBJECTS];
    int attributes[KS480_MAX_OBJECTS];
    enum scroll_state scroll;
    struct marquee marquee;
    bool marquee_loaded;
    int leds, contrast, lcd_on;
    unsigned buzzer_stops_due;
};

/* The chip's clock, which is the only sign of a reset. Times are seconds since 2000, local. */
struct clock_watch {
    uint8_t command[CLOCK_SIZE]; /* the last */
    bool running;
    bool may_lag; /* it stands still in deep sleep */
    int64_t time;
    usec_t time_at;
    int64_t offset;  /* from local time, as a user has set it */
    unsigned misses; /* settings in a row that the clock did not keep */
};

struct ks480 {
    const struct setup *setup;
    struct ks480_line_map line_map;

    enum load_step load;
    bool just_loaded;       /* nothing was drawn since JOB_SETUP */
    bool overdrawn;         /* by a native command */
    bool overridden;        /* a setting, likewise */
    unsigned ram_wiped;     /* bytes; the rest may hold what others drew */
    enum ks480_power power; /* only a native command leaves run mode */
    struct shadow shadow;

    unsigned status_size, status_votes; /* the size that the latest reads agree on */
    uint8_t version;
    struct clock_watch clock;
};

/* Each `plan` function returns false if it has nothing to send. */

/* status.c */
bool ks480_status_plan(const struct ks480 *adapter, struct dialog *dialog);
judge_fn ks480_status_judge;
/* Reads until the size is known, and starts loading anew if the chip has not kept its clock. */
bool ks480_status_settle_plan(const struct ks480 *adapter, struct dialog *dialog);
/* Any key is news, and so is a clock that has changed by more than its seconds. */
void ks480_status_poll_plan(const struct ks480 *adapter, struct standing_poll *poll);
bool ks480_status_has_clock(const struct ks480 *adapter);
bool ks480_notices_resets(const struct ks480 *adapter);
bool ks480_line_can_scroll(const struct ks480 *adapter, unsigned line);
/* Sets the clock, and has it print what the options ask for or else nothing. */
bool ks480_clock_plan(const struct ks480 *adapter, struct dialog *dialog, bool printing);
bool ks480_clock_correction_plan(const struct ks480 *adapter, struct dialog *dialog);
void ks480_clock_note(struct ks480 *adapter, const struct dialog *dialog);

/* draw.c */
bool ks480_load_plan(const struct ks480 *adapter, struct dialog *dialog);
bool ks480_draw_plan(struct ks480 *adapter, struct dialog *dialog);
void ks480_shadow_forget(struct ks480 *adapter);

/* objects.c */
void ks480_frame_mark(const struct ks480 *adapter, const struct job *job, struct mark *wanted);
bool ks480_span_differs(const struct ks480 *adapter, const struct mark *wanted,
                        struct ks480_span span);
bool ks480_objects_plan(const struct ks480 *adapter, struct dialog *dialog,
                        const struct mark *wanted);

/* natives.c */
extern const struct native ks480_natives[];
bool ks480_native_plan(const struct ks480 *adapter, struct dialog *dialog);
bool ks480_native_check(const void *state, const struct native *native,
                        const struct value *arguments, struct problem *problem);
