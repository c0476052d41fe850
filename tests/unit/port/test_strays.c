/* A stray 00 after each answer, as on an RS-485 bus without bias. */
#include "tests/unit/port/lines.h"

#define STRAYS ((struct cable_quirks){.stray_zero = true})

static void (*receive_in_truth)(void *owner, const uint8_t *bytes, size_t length);
static struct timer straggler;
static void *straggler_owner;

static void on_straggler(void *unused) {
    (void)unused;
    receive_in_truth(straggler_owner, BYTES(0));
}

/* As a real port may: a last 00 comes by itself, when the next command could have left. */
static void receive_in_pieces(void *owner, const uint8_t *bytes, size_t length) {
    if (timer_is_running(&straggler)) {
        timer_stop(&straggler);
        on_straggler(NULL);
    }
    bool split = length > 1 && bytes[length - 1] == 0;
    receive_in_truth(owner, bytes, length - split);
    straggler_owner = owner;
    if (split)
        timer_after(&straggler, MSEC / 10);
}

static void deliver_in_pieces(const char *display) {
    static struct link_events events;
    struct link *link = display_link(world_display(display));
    events = *link->events;
    receive_in_truth = events.received;
    events.received = receive_in_pieces;
    link->events = &events;
    timer_init(&straggler, on_straggler, NULL);
}

static int stop(void **state) {
    timer_stop(&straggler);
    return world_stop(state);
}

static void await_online(const char *display) {
    WORLD_UNTIL(display_is_online(world_display(display)), 3 * SECOND);
    assert_int_equal(world_log_count("offline"), 0);
}

static void strays_do_no_harm(void **state) {
    for (unsigned in_pieces = 0; in_pieces < 2; in_pieces++) {
        build_on_line(STRAYS, "");
        if (in_pieces)
            deliver_in_pieces("d");
        await_online("d");
        assert_steady("d");
        assert_int_equal(stop(state), 0);
    }
}

static void strays_may_begin_and_end_at_any_time(void **state) {
    (void)state;
    build_on_line((struct cable_quirks){0}, "sensors = none");
    await_online("d");
    time_to_show("d", 111);
    usec_t clean = time_to_show("d", 222);
    set_line("d", STRAYS);
    time_to_show("d", 333);
    assert_steady("d");
    set_line("d", (struct cable_quirks){0});
    time_to_show("d", 111);
    assert_int_equal(time_to_show("d", 222), clean);
    assert_int_equal(world_log_count("offline"), 0);
}

static void strays_may_come_late(void **state) {
    (void)state;
    build_on_line((struct cable_quirks){.stray_zero = true, .delay = 150 * MSEC}, "sensors = none");
    WORLD_UNTIL(display_is_online(world_display("d")), 25 * SECOND);
    world_forgive_losses();
    assert_steady("d");
}

/* Slave 0 answers its select with 00, and a dark sensor and a blank digit read as 00 too. */
static void a_zero_that_is_data_stays_data(void **state) {
    for (unsigned variant = 0; variant < 4; variant++) {
        const char *more = variant & 1 ? "echo = true\n" : "";
        world_build(SLAVE "%s" SLAVE "%s", 0, 0, more, 1, 1, more);
        set_line("s0", STRAYS);
        if (variant & 2)
            deliver_in_pieces("s0");
        await_online("s0");
        await_online("s1");
        for (unsigned light = 0; light <= 100; light += 50) {
            world_poke("s0", "{'sensor': 'light', 'value': %u}", light);
            assert_int_equal(outcome_number(world_do("s0", "{'read': 'light'}"), "value"), light);
        }
        assert_steady("s0");
        set_line("s0", (struct cable_quirks){0});
        time_to_show("s0", 1);
        time_to_show("s1", 2);
        assert_int_equal(world_log_count("offline"), 0);
        assert_int_equal(stop(state), 0);
    }
}

static void receive_with_chatter(void *owner, const uint8_t *bytes, size_t length) {
    receive_in_truth(owner, bytes, length);
    if (!((struct wire *)owner)->running)
        receive_in_truth(owner, BYTES(0xE8, 0xE8, 0xE8));
}

static void chatter_after_every_job_keeps_no_command_waiting(void **state) {
    (void)state;
    build_on_line((struct cable_quirks){0}, "");
    world_forgive_losses();
    struct link *link = display_link(world_display("d"));
    const struct link_events *quiet = link->events;
    static struct link_events chatty;
    chatty = *quiet;
    receive_in_truth = quiet->received;
    chatty.received = receive_with_chatter;
    link->events = &chatty;
    const struct outcome *outcome = world_post("d", "{'text': '12'}");
    WORLD_UNTIL(outcome->known, 30 * SECOND);

    link->events = quiet;
    WORLD_UNTIL(display_is_online(world_display("d")) && world_in_step("d"), 10 * SECOND);
    assert_contains(world_line("d", 1), "12");
}

#define TEST(name) cmocka_unit_test_teardown(name, stop)

int main(void) {
    const struct CMUnitTest each[] = {
        TEST(strays_do_no_harm),
        TEST(strays_may_begin_and_end_at_any_time),
        TEST(strays_may_come_late),
        TEST(chatter_after_every_job_keeps_no_command_waiting),
    };
    const struct CMUnitTest once[] = {TEST(a_zero_that_is_data_stays_data)};
    int failures = run_on_each_serial_protocol(each, COUNT_OF(each));
    return failures + cmocka_run_group_tests(once, NULL, NULL);
}
