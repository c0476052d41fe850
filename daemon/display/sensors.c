#include "daemon/display/sensors.h"

#include <math.h>
#include <stdlib.h>

/* A poll yields to commands for one more interval, but for no longer than this. */
#define MAX_GRACE (2 * SECOND)
/* Readings have topics of their own, so the whole state follows them only slowly. */
#define READING_STATE_DELAY (10 * SECOND)

/* A standing poll does the frequent part of a check. This finds a worker that hangs. */
#define CHECK_BESIDE_POLL (3 * SECOND)

enum { THE_CHECK = -1 };

void sensors_init(struct sensors *sensors, const struct capabilities *capabilities,
                  const struct display_config *config, struct announcer *announcer) {
    *sensors =
        (struct sensors){.capabilities = capabilities, .config = config, .announcer = announcer};
    for (unsigned i = 0; i < capabilities->sensor_count; i++)
        sensors->due[i] = clock_now();
    sensors_postpone_check(sensors);
}

void sensors_clear(struct sensors *sensors) {
    for (unsigned i = 0; i < MAX_SENSORS; i++)
        free(sensors->readings[i].error);
}

bool sensors_is_polled(const struct sensors *sensors, unsigned sensor) {
    return sensors->config->sensor_intervals[sensor] &&
           !sensors->capabilities->sensors[sensor].absent;
}

static struct poll_time time_of(usec_t due, usec_t interval) {
    return (struct poll_time){due, due == NEVER ? NEVER : due + MIN(interval, MAX_GRACE)};
}

static int find_next(const struct sensors *sensors, struct poll_time *best) {
    usec_t now = clock_now();
    int found = THE_CHECK;
    *best = time_of(sensors->check_due, sensors->capabilities->check_interval);
    for (unsigned i = 0; i < sensors->capabilities->sensor_count; i++) {
        struct poll_time time = time_of(sensors->due[i], sensors->config->sensor_intervals[i]);
        if (sensors->config->sensor_intervals[i] && poll_time_precedes(time, *best, now)) {
            *best = time;
            found = (int)i;
        }
    }
    return found;
}

struct poll_time sensors_poll_time(const struct sensors *sensors) {
    struct poll_time time;
    find_next(sensors, &time);
    return time;
}

static void postpone(struct sensors *sensors, unsigned sensor) {
    sensors->due[sensor] = clock_now() + sensors->config->sensor_intervals[sensor];
}

void sensors_next_poll(struct sensors *sensors, struct job *job) {
    struct poll_time time;
    int sensor = find_next(sensors, &time);
    if (sensor == THE_CHECK) {
        job->kind = JOB_CHECK;
        sensors_postpone_check(sensors);
    } else {
        job->kind = JOB_READ;
        job->sensor = (unsigned)sensor;
        postpone(sensors, job->sensor);
    }
}

void sensors_postpone_check(struct sensors *sensors) {
    usec_t interval = sensors->capabilities->check_interval;
    if (sensors->config->protocol->plan_poll)
        interval = MAX(interval, CHECK_BESIDE_POLL);
    sensors->check_due = interval ? clock_now() + interval : NEVER;
}

static bool has_moved(const struct sensors *sensors, unsigned sensor, double value) {
    double step = fabs(value - sensors->readings[sensor].value);
    bool noisy = sensors->capabilities->sensors[sensor].kind == SENSOR_ANALOG;
    return step > 0 && (!noisy || step >= sensors->config->dead_band);
}

/* Whether the reading has changed. */
static bool keep(struct sensors *sensors, unsigned sensor, double value, bool asked) {
    struct reading *reading = &sensors->readings[sensor];
    double scale = pow(10, sensors->capabilities->sensors[sensor].decimals);
    value = round(value * scale) / scale + 0.0; /* the sum turns -0 into 0 */
    bool changed =
        !reading->valid || has_moved(sensors, sensor, value) || (asked && value != reading->value);
    free(reading->error);
    *reading = (struct reading){
        .valid = true, .value = changed ? value : reading->value, .time = clock_moment().wall};
    postpone(sensors, sensor);
    return changed;
}

bool sensors_note(struct sensors *sensors, unsigned sensor, double value, bool asked) {
    bool first = !sensors->readings[sensor].valid;
    if (!asked && !sensors_is_polled(sensors, sensor))
        return false;
    announcer_revise(sensors->announcer);
    if (keep(sensors, sensor, value, asked)) {
        announcer_pass(sensors->announcer, (struct event){.kind = EVENT_SENSOR, .index = sensor});
        announcer_plan_state(sensors->announcer, first ? 0 : READING_STATE_DELAY);
    }
    return true;
}

void sensors_note_refusal(struct sensors *sensors, unsigned sensor, const char *reason) {
    struct reading *reading = &sensors->readings[sensor];
    if (!reading->error && !sensors->capabilities->sensors[sensor].absent)
        log_once(&sensors->refusals, LOG_WARNING, sensors->config->name, "%s: %s",
                 sensors->capabilities->sensors[sensor].name, reason);
    free(reading->error);
    *reading = (struct reading){.withdrawn = reading->withdrawn, .error = must_copy_text(reason)};
    announcer_revise(sensors->announcer);
}

void sensors_withdraw(struct sensors *sensors, const char *reason) {
    for (unsigned i = 0; i < sensors->capabilities->sensor_count; i++) {
        free(sensors->readings[i].error);
        sensors->readings[i] = (struct reading){.withdrawn = true, .error = must_copy_text(reason)};
    }
    announcer_revise(sensors->announcer);
    announcer_pass(sensors->announcer, (struct event){.kind = EVENT_WITHDRAWAL});
    announcer_plan_state(sensors->announcer, 0);
}
