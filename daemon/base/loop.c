#include "daemon/base/loop.h"

#include <errno.h>
#include <malloc.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/timerfd.h>
#include <systemd/sd-event.h>
#include <unistd.h>

#include "daemon/base/log.h"

#define TRIM_INTERVAL SECOND
#define LULL (100 * MSEC)

enum {
    /* A chain of `timer_soon`s this long runs without a look at the descriptors. */
    TIMER_ROUNDS = 3,
    /* Without this, sd-event fires a timer up to 250 ms late. */
    ALARM_ACCURACY = 1,
};

struct handler {
    callback_fn *callback;
    void *context;
};

static struct {
    sd_event *event;
    sd_event_source *alarm; /* one for all timers */
    struct handler signals[NSIG];
    struct handler clock_change;
    struct watch clock_watch;
    int clock_fd;
    usec_t trimmed_at;
} loop;

static void require(int result, const char *what) {
    if (result >= 0)
        return;
    log_error(NULL, "cannot %s: %s", what, strerror(-result));
    exit(EXIT_FAILURE);
}

static int on_alarm(sd_event_source *source, uint64_t now, void *context) {
    (void)source, (void)now, (void)context;
    return 0;
}

void loop_init(void) {
    require(sd_event_new(&loop.event), "create the event loop");
    require(sd_event_add_time(loop.event, &loop.alarm, CLOCK_MONOTONIC, NEVER, ALARM_ACCURACY,
                              on_alarm, NULL),
            "create a timer");
    require(sd_event_set_watchdog(loop.event, true), "start the watchdog");
}

void loop_free(void) {
    if (loop.clock_watch.source) {
        watch_stop(&loop.clock_watch);
        close(loop.clock_fd);
    }
    loop.alarm = sd_event_source_unref(loop.alarm);
    loop.event = sd_event_unref(loop.event);
}

/* By itself, malloc keeps all that a burst has needed for as long as anything lies above it. */
static void trim_in_a_lull(usec_t next) {
    usec_t now = clock_now();
    if (next < now + LULL || now < loop.trimmed_at + TRIM_INTERVAL)
        return;
    malloc_trim(0);
    loop.trimmed_at = now;
}

void loop_turn(usec_t deadline) {
    usec_t next = MIN(timers_next(), deadline);
    trim_in_a_lull(next);
    bool due = next <= clock_now();
    if (!due) {
        require(sd_event_source_set_time(loop.alarm, next), "set a timer");
        require(sd_event_source_set_enabled(loop.alarm, SD_EVENT_ONESHOT), "set a timer");
    }
    require(sd_event_run(loop.event, due ? 0 : NEVER), "wait for events");
    for (int round = 0; round < TIMER_ROUNDS && timers_next() <= clock_now(); round++)
        timers_run_due();
}

static int on_signal(sd_event_source *source, const struct signalfd_siginfo *info, void *context) {
    const struct handler *handler = context;
    (void)source, (void)info;
    handler->callback(handler->context);
    return 0;
}

void loop_on_signal(int signal, callback_fn *callback, void *context) {
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, signal);
    sigprocmask(SIG_BLOCK, &set, NULL);
    loop.signals[signal] = (struct handler){callback, context};
    require(sd_event_add_signal(loop.event, NULL, signal, on_signal, &loop.signals[signal]),
            "watch a signal");
}

/* A timer that never fires, but is cancelled when the clock is set. */
static void arm_clock_watch(void) {
    const struct itimerspec far = {.it_value.tv_sec =
                                       sizeof(time_t) > 4 ? (time_t)UINT32_MAX : INT32_MAX};
    timerfd_settime(loop.clock_fd, TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &far, NULL);
}

static void on_clock_change(void *context, uint32_t events) {
    (void)context, (void)events;
    arm_clock_watch();
    loop.clock_change.callback(loop.clock_change.context);
}

void loop_on_clock_change(callback_fn *callback, void *context) {
    loop.clock_change = (struct handler){callback, context};
    loop.clock_fd = timerfd_create(CLOCK_REALTIME, TFD_NONBLOCK | TFD_CLOEXEC);
    if (loop.clock_fd < 0 ||
        !watch_start(&loop.clock_watch, loop.clock_fd, EPOLLIN, on_clock_change, NULL))
        require(-errno, "watch the clock");
    arm_clock_watch();
}

static int on_io(sd_event_source *source, int fd, uint32_t events, void *context) {
    const struct watch *watch = context;
    (void)source, (void)fd;
    watch->callback(watch->context, events);
    return 0;
}

bool watch_start(struct watch *watch, int fd, uint32_t events, watch_fn *callback, void *context) {
    *watch = (struct watch){.callback = callback, .context = context};
    int result = sd_event_add_io(loop.event, &watch->source, fd, events, on_io, watch);
    if (result < 0)
        errno = -result;
    return result >= 0;
}

void watch_change(struct watch *watch, uint32_t events) {
    require(sd_event_source_set_io_events(watch->source, events), "change a watch");
}

void watch_stop(struct watch *watch) {
    sd_event_source_disable_unref(watch->source);
    *watch = (struct watch){0};
}
