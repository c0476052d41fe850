#include "daemon/content/slide/live.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "daemon/base/user_locale.h"

enum {
    MINUTE = 60,
    QUARTER_HOUR = 15 * MINUTE,
    HOUR = 60 * MINUTE,
    LONGEST_DAY = 25 * HOUR,
    WORDY_TIME = 1790164800, /* a Wednesday in September */
};

usec_t lifetime_end(const struct lifetime *lifetime, struct moment now) {
    if (now.monotonic >= lifetime->until || now.wall < lifetime->wall_from ||
        now.wall >= lifetime->wall_until)
        return now.monotonic;
    if (lifetime->wall_until == INT64_MAX)
        return lifetime->until;
    return MIN(lifetime->until, now.monotonic + (usec_t)(lifetime->wall_until - now.wall));
}

static bool clock_format(const char *format, time_t time, char text[MAX_LIVE_TEXT]) {
    /* Without the blank, strftime gives 0 both for an empty result and for one too long. */
    AUTO_FREE char *marked = must_format(" %s", format);
    char result[MAX_LIVE_TEXT + 1];
    struct tm local;
    bool fits = localtime_r(&time, &local) &&
                user_locale_format_time(result, sizeof result, marked, &local);
    snprintf(text, MAX_LIVE_TEXT, "%s", fits ? result + 1 : "--");
    return fits;
}

bool clock_format_fits(const char *format) {
    char text[MAX_LIVE_TEXT];
    return clock_format(format, WORDY_TIME, text);
}

static bool clock_reads(const char *format, time_t time, const char *text) {
    char then[MAX_LIVE_TEXT];
    clock_format(format, time, then);
    return strcmp(then, text) == 0;
}

/* All that is coarser than a minute changes on a quarter hour of UTC, in every time zone. */
static time_t clock_next_change(const char *format, time_t now, const char *text) {
    if (!clock_reads(format, now + 1, text))
        return now + 1;
    time_t next = now - now % MINUTE + MINUTE;
    while (next - now < LONGEST_DAY && clock_reads(format, next, text))
        next += QUARTER_HOUR - next % QUARTER_HOUR;
    return next;
}

static void clock_read(const char *format, int64_t wall, char text[MAX_LIVE_TEXT],
                       struct lifetime *lifetime) {
    const int64_t second = SECOND;
    time_t now = wall / second - (wall % second < 0);
    tzset(); /* localtime_r alone would never notice a new time zone */
    clock_format(format, now, text);
    int64_t until = clock_next_change(format, now, text) * second;
    lifetime->wall_from = MAX(lifetime->wall_from, now * second);
    lifetime->wall_until = MIN(lifetime->wall_until, until);
}

/* Returns the seconds that it shows. */
static uint64_t countdown_format(usec_t time_left, char text[MAX_LIVE_TEXT]) {
    uint64_t left = (time_left + SECOND - 1) / SECOND;
    unsigned minutes = left % HOUR / MINUTE, seconds = left % MINUTE;
    if (left >= HOUR)
        snprintf(text, MAX_LIVE_TEXT, "%" PRIu64 ":%02u:%02u", left / HOUR, minutes, seconds);
    else
        snprintf(text, MAX_LIVE_TEXT, "%u:%02u", minutes, seconds);
    return left;
}

static void countdown_read(usec_t ends_at, usec_t now, char text[MAX_LIVE_TEXT],
                           struct lifetime *lifetime) {
    uint64_t left = countdown_format(ends_at > now ? ends_at - now : 0, text);
    if (left)
        lifetime->until = MIN(lifetime->until, ends_at - (left - 1) * SECOND);
}

static void countdown_read_wall(int64_t ends, int64_t now, char text[MAX_LIVE_TEXT],
                                struct lifetime *lifetime) {
    uint64_t left = countdown_format(ends > now ? (usec_t)(ends - now) : 0, text);
    int64_t since = ends - (int64_t)(left * SECOND);
    lifetime->wall_from = MAX(lifetime->wall_from, since);
    if (left)
        lifetime->wall_until = MIN(lifetime->wall_until, since + (int64_t)SECOND);
}

void live_format(const struct part *part, struct moment now, char text[MAX_LIVE_TEXT],
                 struct lifetime *lifetime) {
    if (part->kind == PART_CLOCK)
        clock_read(part->text, now.wall, text, lifetime);
    else if (part_counts_seconds(part))
        countdown_read(part->ends_at, now.monotonic, text, lifetime);
    else
        countdown_read_wall(part->ends_wall, now.wall, text, lifetime);
}
