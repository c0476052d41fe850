/* The status block: its size, the keys, and the clock that shows whether the chip was reset. */
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "protocols/ks480/adapter.h"

#define WATCHDOG (1100 * MSEC)
#define START_OF_2000 INT64_C(946684800)

enum {
    VOTES_NEEDED = 3,
    MAX_CLOCK_MISSES = 3,
    MAX_JUMP = 4,  /* seconds; our own lateness must not look like a reset */
    MAX_DRIFT = 2, /* seconds */
};

/* While the system has no date. Any will do that a chip does not start with. */
static const uint8_t stand_in_time[TIME_SIZE] = {10, 6, 15, 2, 12, 0, 0};

bool ks480_status_is_settled(const struct ks480 *self) {
    return self->status_votes >= VOTES_NEEDED;
}

bool ks480_status_has_clock(const struct ks480 *self) {
    return ks480_status_is_settled(self) && self->status_size == STATUS_LONG;
}

bool ks480_notices_resets(const struct ks480 *self) {
    return ks480_status_has_clock(self) && self->clock.running &&
           self->clock.misses < MAX_CLOCK_MISSES;
}

bool ks480_plan_status(const struct ks480 *self, struct dialog *dialog) {
    return ks480_frame_status_read(&dialog->exchange, self->setup->transport, ks480_judge_status);
}

static int64_t local_time(const struct dialog *dialog) {
    time_t now = (time_t)(dialog->now.wall / (int64_t)SECOND);
    struct tm local = {0};
    localtime_r(&now, &local);
    return (int64_t)now + local.tm_gmtoff - START_OF_2000;
}

static int64_t expected_time(const struct clock_watch *clock, const struct dialog *dialog) {
    return clock->time + (int64_t)((dialog->now.monotonic - clock->time_at) / SECOND);
}

void ks480_note_clock(struct ks480 *self, const struct dialog *dialog) {
    struct clock_watch *clock = &self->clock;
    memcpy(clock->command, dialog->exchange.bytes + FRAME_PAYLOAD, CLOCK_SIZE);
    int64_t time = ks480_time_decode(clock->command + CLOCK_TIME);
    clock->running = (clock->command[CLOCK_FLAGS] & CLOCK_RUNS) && (clock->running || time >= 0);
    if (time < 0)
        return;
    clock->time = time;
    clock->time_at = dialog->now.monotonic;
    if (dialog->job.kind == JOB_NATIVE)
        clock->offset = time - local_time(dialog);
}

static enum verdict judge_clock_set(void *state, struct dialog *dialog) {
    struct ks480 *self = state;
    ks480_note_clock(self, dialog);
    self->load = MAX(self->load, LOAD_CLOCK + 1);
    return VERDICT_OK;
}

bool ks480_plan_clock(const struct ks480 *self, struct dialog *dialog, bool printing) {
    const struct value *date = &self->setup->options[OPTION_DATE_OBJECT];
    const struct value *time = &self->setup->options[OPTION_TIME_OBJECT];
    uint8_t command[CLOCK_SIZE] = {[CLOCK_FLAGS] = CLOCK_RUNS};
    if (printing) {
        command[CLOCK_FLAGS] |=
            (date->given ? CLOCK_PRINTS_DATE : 0) | (time->given ? CLOCK_PRINTS_TIME : 0);
        command[CLOCK_DATE_OBJECT] = date->integer;
        command[CLOCK_TIME_OBJECT] = time->integer;
        if (command[CLOCK_FLAGS] == self->clock.command[CLOCK_FLAGS])
            return false;
    }
    if (!ks480_time_encode(local_time(dialog) + self->clock.offset, command + CLOCK_TIME))
        memcpy(command + CLOCK_TIME, stand_in_time, TIME_SIZE);
    return ks480_frame_command(&dialog->exchange, CMD_CLOCK, command, CLOCK_SIZE, judge_clock_set);
}

/* After drift, a change of daylight saving time, or a system clock that was set. */
bool ks480_plan_clock_correction(const struct ks480 *self, struct dialog *dialog) {
    int64_t wanted = local_time(dialog) + self->clock.offset;
    uint8_t command[CLOCK_SIZE];
    memcpy(command, self->clock.command, CLOCK_SIZE);
    return dialog->step == 1 && ks480_notices_resets(self) &&
           llabs(wanted - expected_time(&self->clock, dialog)) > MAX_DRIFT &&
           ks480_time_encode(wanted, command + CLOCK_TIME) &&
           ks480_frame_command(&dialog->exchange, CMD_CLOCK, command, CLOCK_SIZE, judge_clock_set);
}

/* Compares with the last reading and the monotonic clock: the wall clock may jump by itself. */
static bool clock_has_survived(struct clock_watch *clock, struct dialog *dialog) {
    int64_t time = ks480_time_decode(dialog->input + STATUS_TIME);
    if (time >= 0 && llabs(time - expected_time(clock, dialog)) <= MAX_JUMP) {
        clock->time = time;
        clock->time_at = dialog->now.monotonic;
        clock->misses = 0;
        return true;
    }
    if (clock->misses >= MAX_CLOCK_MISSES)
        return true;
    if (++clock->misses < MAX_CLOCK_MISSES)
        return false;
    dialog_warn(dialog, "the chip's clock does not keep its time, so a silent reset is mended only "
                        "every `refresh` seconds; is its crystal fitted?");
    return true;
}

/* A read that fits both sizes, as one in 256 does by chance, has no vote. */
static bool status_is_sound(struct ks480 *self, const uint8_t *status) {
    if (ks480_status_is_settled(self))
        return ks480_status_fits(status, self->status_size);
    bool fits_long = ks480_status_fits(status, STATUS_LONG);
    bool fits_short = ks480_status_fits(status, STATUS_SHORT);
    if (fits_long != fits_short) {
        unsigned size = fits_long ? STATUS_LONG : STATUS_SHORT;
        self->status_votes = size == self->status_size ? self->status_votes + 1 : 1;
        self->status_size = size;
    }
    return fits_long || fits_short;
}

static enum verdict lose_status(const struct ks480 *self, struct dialog *dialog) {
    size_t undriven = 0;
    while (undriven < dialog->input_length && dialog->input[undriven] == UINT8_MAX)
        undriven++;
    /* A chip left inside a command takes reads as more of it, and only silence lets it reset. */
    if (self->setup->transport == TRANSPORT_I2C && undriven == STATUS_READ)
        dialog->exchange.pause = WATCHDOG;
    return dialog_lose(dialog, "the status has a wrong checksum; check the wiring, and that the "
                               "bus runs at 25 kHz or less");
}

/* Repainting would restart the chip's scrolling, so it is used only while resets are noticed. */
static void offer_scrolling(const struct ks480 *self, struct dialog *dialog) {
    for (unsigned index = 0; index < self->layout.line_count; index++) {
        struct line *line = &dialog->panel->lines[index];
        bool offered = ks480_notices_resets(self) && ks480_line_can_scroll(self, index);
        dialog->report.panel_changed |= line->marquee != offered;
        line->marquee = offered;
    }
}

enum verdict ks480_judge_status(void *state, struct dialog *dialog) {
    struct ks480 *self = state;
    if (dialog->input_length != STATUS_READ || !status_is_sound(self, dialog->input))
        return lose_status(self, dialog);
    for (unsigned key = 0; key < KEY_COUNT; key++)
        if (dialog->input[STATUS_KEYS] >> key & 1)
            dialog_report_key(dialog, key, true);
    dialog->report.checked = true;

    if (ks480_status_has_clock(self) && self->clock.running &&
        !clock_has_survived(&self->clock, dialog))
        return dialog_lose(dialog, "the chip was reset");
    if (ks480_status_is_settled(self))
        offer_scrolling(self, dialog);
    dialog_consume(dialog, STATUS_READ);
    return VERDICT_OK;
}
