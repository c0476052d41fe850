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
    MAX_SETUP_STEPS = MAX_CLOCK_MISSES * (LOAD_DONE + 1) + 5,
    MAX_JUMP = 4,  /* seconds; our own lateness must not look like a reset */
    MAX_DRIFT = 2, /* seconds */
};

/* While the system has no date. Any will do that a chip does not start with. */
static const uint8_t stand_in_time[TIME_SIZE] = {10, 6, 15, 2, 12, 0, 0};

static bool status_is_settled(const struct ks480 *adapter) {
    return adapter->status_votes >= VOTES_NEEDED;
}

bool ks480_status_has_clock(const struct ks480 *adapter) {
    return status_is_settled(adapter) && adapter->status_size == STATUS_LONG;
}

bool ks480_notices_resets(const struct ks480 *adapter) {
    return ks480_status_has_clock(adapter) && adapter->clock.running &&
           adapter->clock.misses < MAX_CLOCK_MISSES;
}

bool ks480_status_plan(const struct ks480 *adapter, struct dialog *dialog) {
    return ks480_status_request(&dialog->exchange, adapter->setup->transport, ks480_status_judge);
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

void ks480_clock_note(struct ks480 *adapter, const struct dialog *dialog) {
    struct clock_watch *clock = &adapter->clock;
    memcpy(clock->command, dialog->exchange.bytes + PACKET_PAYLOAD, CLOCK_SIZE);
    int64_t time = ks480_time_decode(clock->command + CLOCK_TIME);
    clock->running = (clock->command[CLOCK_FLAGS] & CLOCK_RUNS) && (clock->running || time >= 0);
    if (time < 0)
        return;
    clock->time = time;
    clock->time_at = dialog->now.monotonic;
    if (dialog->job.kind == JOB_NATIVE)
        clock->offset = time - local_time(dialog);
}

static enum verdict clock_set_judge(void *state, struct dialog *dialog) {
    struct ks480 *adapter = state;
    ks480_clock_note(adapter, dialog);
    adapter->load = MAX(adapter->load, LOAD_CLOCK + 1);
    return VERDICT_OK;
}

bool ks480_clock_plan(const struct ks480 *adapter, struct dialog *dialog, bool printing) {
    const struct value *date = &adapter->setup->options[OPTION_DATE_OBJECT];
    const struct value *time = &adapter->setup->options[OPTION_TIME_OBJECT];
    uint8_t command[CLOCK_SIZE] = {[CLOCK_FLAGS] = CLOCK_RUNS};
    if (printing) {
        command[CLOCK_FLAGS] |=
            (date->given ? CLOCK_PRINTS_DATE : 0) | (time->given ? CLOCK_PRINTS_TIME : 0);
        command[CLOCK_DATE_OBJECT] = date->integer;
        command[CLOCK_TIME_OBJECT] = time->integer;
        if (command[CLOCK_FLAGS] == adapter->clock.command[CLOCK_FLAGS])
            return false;
    }
    if (!ks480_time_encode(local_time(dialog) + adapter->clock.offset, command + CLOCK_TIME))
        memcpy(command + CLOCK_TIME, stand_in_time, TIME_SIZE);
    return ks480_command_send(&dialog->exchange, CMD_CLOCK, command, CLOCK_SIZE, clock_set_judge);
}

/* After drift, a change of daylight saving time, or a system clock that was set. */
bool ks480_clock_correction_plan(const struct ks480 *adapter, struct dialog *dialog) {
    int64_t wanted = local_time(dialog) + adapter->clock.offset;
    uint8_t command[CLOCK_SIZE];
    memcpy(command, adapter->clock.command, CLOCK_SIZE);
    return dialog->step == 1 && ks480_notices_resets(adapter) &&
           llabs(wanted - expected_time(&adapter->clock, dialog)) > MAX_DRIFT &&
           ks480_time_encode(wanted, command + CLOCK_TIME) &&
           ks480_command_send(&dialog->exchange, CMD_CLOCK, command, CLOCK_SIZE, clock_set_judge);
}

/* Compares with the last reading and the monotonic clock: the wall clock may jump by itself. */
static bool clock_has_survived(struct clock_watch *clock, struct dialog *dialog) {
    int64_t time = ks480_time_decode(dialog->input + STATUS_TIME);
    int64_t latest = expected_time(clock, dialog), earliest = clock->may_lag ? clock->time : latest;
    if (time >= 0 && time >= earliest - MAX_JUMP && time <= latest + MAX_JUMP) {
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
static bool status_is_sound(struct ks480 *adapter, const uint8_t *status) {
    if (status_is_settled(adapter))
        return ks480_status_fits(status, adapter->status_size);
    bool fits_long = ks480_status_fits(status, STATUS_LONG);
    bool fits_short = ks480_status_fits(status, STATUS_SHORT);
    if (fits_long != fits_short) {
        unsigned size = fits_long ? STATUS_LONG : STATUS_SHORT;
        adapter->status_votes = size == adapter->status_size ? adapter->status_votes + 1 : 1;
        adapter->status_size = size;
    }
    return fits_long || fits_short;
}

static enum verdict status_lose(const struct ks480 *adapter, struct dialog *dialog) {
    size_t undriven = 0;
    while (undriven < dialog->input_length && dialog->input[undriven] == UINT8_MAX)
        undriven++;
    /* A chip left inside a command takes reads as more of it, and only silence lets it reset. */
    if (adapter->setup->transport == TRANSPORT_I2C && undriven == STATUS_READ)
        dialog->exchange.pause = WATCHDOG;
    return dialog_lose(dialog, "the status has a wrong checksum; check the wiring, and that the "
                               "bus runs at 25 kHz or less");
}

/* The chip scrolls only towards lower objects, and only in its own font. */
bool ks480_line_can_scroll(const struct ks480 *adapter, unsigned index) {
    const struct ks480_line *line = &adapter->line_map.lines[index];
    bool own_font = line->kind == LINE_7SEG && adapter->setup->options[OPTION_SEGMENT_ORDER].given;
    return (line->kind == LINE_7SEG || line_kind_has_font(line->kind)) && !own_font &&
           !line->reversed;
}

/*
 * Repainting would restart the chip's scrolling, so it is used only while resets are noticed. And
 * its text must fit into one write.
 */
static void scrolling_offer(const struct ks480 *adapter, struct dialog *dialog) {
    size_t limit = dialog->bus.write_limit;
    bool usable = ks480_notices_resets(adapter) && (limit == 0 || limit >= LONGEST_SCROLL_PACKET);
    for (unsigned index = 0; index < adapter->line_map.line_count; index++) {
        struct line *line = &dialog->capabilities->lines[index];
        bool offered = usable && ks480_line_can_scroll(adapter, index);
        dialog->report.capabilities_changed |= line->marquee != offered;
        line->marquee = offered;
    }
}

enum verdict ks480_status_judge(void *state, struct dialog *dialog) {
    struct ks480 *adapter = state;
    if (dialog->input_length != STATUS_READ || !status_is_sound(adapter, dialog->input))
        return status_lose(adapter, dialog);
    for (unsigned key = 0; key < KEY_COUNT; key++)
        if (dialog->input[STATUS_KEYS] >> key & 1)
            dialog_report_key(dialog, key, true);
    dialog->report.checked = true;
    adapter->version = dialog->input[STATUS_VERSION];

    if (ks480_status_has_clock(adapter) && adapter->clock.running &&
        !clock_has_survived(&adapter->clock, dialog))
        return dialog_lose(dialog, "the chip was reset");
    adapter->clock.may_lag = adapter->power == POWER_STIRRED;
    if (status_is_settled(adapter))
        scrolling_offer(adapter, dialog);
    dialog_consume(dialog, STATUS_READ);
    return VERDICT_OK;
}

/* A chip may also have ignored a clock that came before its tables. */
static enum verdict settle_judge(void *state, struct dialog *dialog) {
    struct ks480 *adapter = state;
    unsigned misses = adapter->clock.misses;
    enum verdict verdict = ks480_status_judge(state, dialog);
    if (verdict == VERDICT_OK || adapter->clock.misses == misses)
        return verdict;
    adapter->load = LOAD_CLOCK;
    adapter->status_votes--;
    dialog_consume(dialog, STATUS_READ);
    return VERDICT_OK;
}

bool ks480_status_settle_plan(const struct ks480 *adapter, struct dialog *dialog) {
    return !status_is_settled(adapter) && dialog->step < MAX_SETUP_STEPS &&
           ks480_status_request(&dialog->exchange, adapter->setup->transport, settle_judge);
}

void ks480_status_poll_plan(const struct ks480 *adapter, struct standing_poll *poll) {
    ks480_status_request(&poll->exchange, adapter->setup->transport, NULL);
    poll->usual[STATUS_VERSION] = adapter->version; /* which a dead bus does not give */
    poll->mask[STATUS_VERSION] = UINT8_MAX;
    poll->mask[STATUS_KEYS] = (1 << KEY_COUNT) - 1;
    if (ks480_notices_resets(adapter) &&
        ks480_time_encode(adapter->clock.time, poll->usual + STATUS_TIME)) {
        memset(poll->mask + STATUS_TIME, UINT8_MAX, TIME_SECOND);
        poll->mask[STATUS_TIME + TIME_WEEKDAY] = 0; /* a user may have set any */
    }
}
