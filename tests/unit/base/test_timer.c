#include "daemon/base/timer.h"
#include "tests/support/check.h"
#include "tests/support/virtual_clock.h"

struct probe {
    struct timer timer;
    usec_t expected, fired;
};

static void note_time(void *context) {
    struct probe *probe = context;
    assert_int_equal(probe->fired, NEVER);
    probe->fired = clock_now();
}

static void each_timer_fires_once_at_its_last_time(void **state) {
    static struct probe probes[300];
    uint64_t seed = 1;
    (void)state;
    for (size_t i = 0; i < COUNT_OF(probes); i++) {
        probes[i].expected = probes[i].fired = NEVER;
        timer_init(&probes[i].timer, note_time, &probes[i]);
    }
    for (int i = 0; i < 2000; i++) {
        struct probe *probe = &probes[random_below(&seed, COUNT_OF(probes))];
        usec_t when = i % 5 ? clock_now() + random_below(&seed, 1000) : NEVER;
        (i % 2 ? timer_at : timer_no_later_than)(&probe->timer, when);
        probe->expected = i % 2 ? when : MIN(when, probe->expected);
    }
    virtual_clock_run(SECOND);
    for (size_t i = 0; i < COUNT_OF(probes); i++)
        assert_int_equal(probes[i].fired, probes[i].expected);
    assert_int_equal(timers_next(), NEVER);
}

static void start_again(void *context) {
    struct probe *probe = context;
    probe->fired++;
    timer_soon(&probe->timer);
}

static void a_timer_that_restarts_itself_lets_the_loop_go_on(void **state) {
    struct probe probe = {0};
    (void)state;
    timer_init(&probe.timer, start_again, &probe);
    timer_soon(&probe.timer);
    timers_run_due();
    assert_int_equal(probe.fired, 1);
    timer_stop(&probe.timer);
}

static void start_in_the_past(void *context) {
    struct probe *probe = context;
    timer_at(&probe->timer, clock_now() - SECOND);
}

static void a_timer_that_stays_in_the_past_holds_up_no_other(void **state) {
    struct probe late = {0}, other = {.fired = NEVER};
    (void)state;
    timer_init(&late.timer, start_in_the_past, &late);
    timer_init(&other.timer, note_time, &other);
    start_in_the_past(&late);
    timer_soon(&other.timer);
    timers_run_due();
    timer_stop(&late.timer);
    timer_stop(&other.timer);
    assert_int_equal(other.fired, clock_now());
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_timer_fires_once_at_its_last_time),
        cmocka_unit_test(a_timer_that_restarts_itself_lets_the_loop_go_on),
        cmocka_unit_test(a_timer_that_stays_in_the_past_holds_up_no_other),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
