#include "daemon/mqtt/refusals.h"

#include "daemon/api/json_writer.h"
#include "daemon/base/clock.h"
#include "daemon/base/log.h"
#include "daemon/mqtt/branch.h"
#include "daemon/mqtt/topics.h"

#define LOG_PERIOD (60 * SECOND)

enum { LINES_IN_A_PERIOD = 10 };

static struct period {
    usec_t ends_at;
    uint64_t logged[LINES_IN_A_PERIOD];
    size_t count;
    bool overflowed;
} period;

static bool period_admit(uint64_t hash) {
    if (clock_now() >= period.ends_at)
        period = (struct period){.ends_at = clock_now() + LOG_PERIOD};
    for (size_t i = 0; i < period.count; i++)
        if (period.logged[i] == hash)
            return false;
    if (period.count < LINES_IN_A_PERIOD) {
        period.logged[period.count++] = hash;
        return true;
    }
    if (!period.overflowed)
        log_warning(NULL, "more commands are failing; for up to a minute, only -v logs them");
    period.overflowed = true;
    return false;
}

static void last_error_post(const char *display, const char *message) {
    AUTO_FREE char *topic = topic_of_display(display, "last_error");
    AUTO_BUFFER json = {0};
    json_begin_object(&json, NULL);
    json_put_text(&json, "message", message);
    json_put_time(&json, "time", clock_moment().wall);
    json_end_object(&json);
    outbox_post_retained(topic, json.data);
}

void refusals_note(const char *display, const char *message) {
    log_write(period_admit(hash_text(display) ^ hash_text(message)) ? LOG_WARNING : LOG_DEBUG,
              display, "a command over MQTT failed: %s", message);
    if (branch_find(display)) /* else nothing would clear the topic */
        last_error_post(display, message);
}
