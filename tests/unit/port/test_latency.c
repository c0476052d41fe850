/* Links that bring their answers late, as Bluetooth and radio modems do. */
#include "tests/unit/port/lines.h"

#define SERIAL_SLACK (60 * MSEC)

static void (*send_in_truth)(struct link *link, const struct exchange *exchange);
static unsigned overtakings; /* commands that left while an earlier answer was on its way */

static void send_watched(struct link *link, const struct exchange *exchange) {
    const struct wire *wire = link->owner;
    if (wire->dialog.job.kind != JOB_HELLO && cable_unheard(world_cable(wire->peer->name)) > 0)
        overtakings++;
    send_in_truth(link, exchange);
}

/* It also gets the slack of a real serial port. */
static void watch(const char *display) {
    static struct link_ops ops;
    struct link *link = display_link(world_display(display));
    ops = *link->ops;
    send_in_truth = ops.send;
    ops.send = send_watched;
    link->ops = &ops;
    wire_of(display)->timing.latency.slack = SERIAL_SLACK;
    overtakings = 0;
}

static void build_late(usec_t delay, const char *more) {
    build_on_line((struct cable_quirks){.delay = delay}, more);
    watch("d");
}

/* Until the latency is known, a hello may come while the device is busy with the last. */
static void await_online(const char *display, usec_t delay) {
    WORLD_UNTIL(display_is_online(world_display(display)), 8 * SECOND + 120 * delay);
    world_forgive_losses();
}

static void a_late_link_is_found_out(void **state) {
    static const usec_t delays[] = {80 * MSEC, 300 * MSEC, SECOND};
    for (size_t i = 0; i < COUNT_OF(delays); i++) {
        build_late(delays[i], "");
        await_online("d", delays[i]);
        assert_steady("d");
        assert_int_equal(world_stop(state), 0);
    }
}

/* Some delays make an answer come just when a later command waits for one. */
static void no_command_gets_the_answer_of_an_earlier_one(void **state) {
    for (usec_t delay = 20 * MSEC; delay <= SECOND; delay += 7 * MSEC) {
        for (unsigned from_the_start = 0; from_the_start < 2; from_the_start++) {
            build_late(from_the_start ? delay : 0, "sensors = none");
            if (!from_the_start)
                await_online("d", 0);
            set_line("d", (struct cable_quirks){.delay = delay});
            const struct outcome *first = world_post("d", "{'text': '42'}");
            WORLD_UNTIL(first->known, 8 * SECOND + 120 * delay);
            await_online("d", delay);
            assert_contains(world_line("d", 1), "42");
            time_to_show("d", 43);
            if (overtakings)
                fail_msg("%u at %u ms, from the start: %u", overtakings, (unsigned)(delay / MSEC),
                         from_the_start);
            assert_int_equal(world_stop(state), 0);
        }
    }
}

static void a_device_that_is_switched_on_later_is_found_too(void **state) {
    (void)state;
    build_late(400 * MSEC, "");
    world_poke("d", "{'power': false}");
    world_run(20 * SECOND);
    world_poke("d", "{'power': true}");
    await_online("d", 400 * MSEC);
    assert_steady("d");
    world_forgive_losses();
}

static void a_latency_that_varies_is_covered(void **state) {
    uint64_t seed = 1;
    (void)state;
    build_late(400 * MSEC, "sensors = none");
    await_online("d", 400 * MSEC);
    uint64_t retries = traffic_of("d")->retries;
    for (unsigned number = 0; number < 30; number++) {
        set_line("d", (struct cable_quirks){.delay = random_below(&seed, 500) * MSEC});
        time_to_show("d", number);
    }
    assert_int_equal(traffic_of("d")->retries, retries);
}

static void a_fast_link_is_never_taken_for_a_slow_one(void **state) {
    (void)state;
    build_late(0, "sensors = none");
    await_online("d", 0);
    for (usec_t outage = 100 * MSEC; outage < 8 * SECOND; outage += 730 * MSEC) {
        world_poke("d", "{'power': false}");
        world_post("d", "{'text': '%u'}", (unsigned)(outage / MSEC));
        world_run(outage);
        world_poke("d", "{'power': true}");
        world_run(2 * SECOND);
        assert_true(display_is_online(world_display("d")));
        time_to_show("d", 7);
    }
    assert_int_equal(wire_of("d")->timing.latency.delay, 0);
    world_forgive_losses();
}

static void noise_on_a_dead_line_is_no_latency(void **state) {
    (void)state;
    build_late(0, "sensors = none");
    world_poke("d", "{'power': false}");
    for (unsigned i = 0; i < 100; i++) {
        cable_inject(world_cable("d"), TO_HOST, BYTES(0x80 + i));
        world_run(310 * MSEC);
    }
    world_poke("d", "{'power': true}");
    await_online("d", 0);
    assert_int_equal(wire_of("d")->timing.latency.delay, 0);
    world_forgive_losses();
}

static void a_latency_that_is_given_needs_no_search(void **state) {
    (void)state;
    world_start("[display d]\nprotocol = %s\nport = emulator\n%s\nsensors = none\n"
                "latency = 1.5\nemulator = delay=1.5",
                protocol->name, protocol->example);
    world_forgive_losses();
    assert_int_equal(traffic_of("d")->timeouts, 0);
    assert_steady("d");
}

static void build_bus(usec_t delay, const char *more) {
    world_build(SLAVE "%s" SLAVE "%s" SLAVE "%s", 0, 0, more, 1, 1, more, 2, 2, more);
    set_line("s0", (struct cable_quirks){.delay = delay});
    watch("s0");
    world_poke("s0", "{'power': false}");
}

static void a_late_bus_is_found_out_though_its_first_slave_is_dead(void **state) {
    for (unsigned echo = 0; echo < 2; echo++) {
        build_bus(200 * MSEC, echo ? "sensors = none\necho = true\n" : "sensors = none\n");
        await_online("s1", 200 * MSEC);
        await_online("s2", 200 * MSEC);
        time_to_show("s1", 111);
        time_to_show("s2", 222);
        assert_int_equal(world_log_count("answers on emulator take 0.20 s"), 1);
        assert_true(echo || overtakings == 0);
        assert_int_equal(world_stop(state), 0);
    }
}

static void a_dead_slave_costs_a_fast_bus_half_the_slack(void **state) {
    (void)state;
    build_bus(0, "sensors = none\n");
    WORLD_UNTIL(world_in_step("s1") && world_in_step("s2"), 2 * SECOND);
    world_run(SECOND);
    usec_t quickest = NEVER, slowest = 0;
    for (unsigned i = 0; i < 300; i++) {
        usec_t time = time_to_show(i % 2 ? "s1" : "s2", 111 * (1 + i % 9));
        quickest = MIN(quickest, time);
        slowest = MAX(slowest, time);
        world_run(13 * MSEC);
    }
    assert_in_range(slowest, quickest + SERIAL_SLACK / 4, 2 * quickest + SERIAL_SLACK);
}

static void a_link_that_got_quicker_is_believed_in_the_end(void **state) {
    (void)state;
    world_build("[display d]\nprotocol = bifc\nport = emulator\nrefresh = 0\n");
    set_line("d", (struct cable_quirks){.delay = 200 * MSEC});
    watch("d");
    await_online("d", 200 * MSEC);
    world_run(1800 * SECOND);
    assert_in_range(wire_of("d")->timing.latency.delay, 200 * MSEC, 220 * MSEC);
    set_line("d", (struct cable_quirks){0});
    world_run(3600 * SECOND);
    assert_int_equal(wire_of("d")->timing.latency.delay, 0);
}

int main(void) {
    const struct CMUnitTest each[] = {
        WORLD_TEST(a_late_link_is_found_out, NULL),
        WORLD_TEST(no_command_gets_the_answer_of_an_earlier_one, NULL),
        WORLD_TEST(a_device_that_is_switched_on_later_is_found_too, NULL),
        WORLD_TEST(a_latency_that_is_given_needs_no_search, NULL),
        WORLD_TEST(a_latency_that_varies_is_covered, NULL),
        WORLD_TEST(a_fast_link_is_never_taken_for_a_slow_one, NULL),
        WORLD_TEST(noise_on_a_dead_line_is_no_latency, NULL),
    };
    const struct CMUnitTest once[] = {
        WORLD_TEST(a_late_bus_is_found_out_though_its_first_slave_is_dead, NULL),
        WORLD_TEST(a_dead_slave_costs_a_fast_bus_half_the_slack, NULL),
        WORLD_TEST(a_link_that_got_quicker_is_believed_in_the_end, NULL),
    };
    int failures = run_on_each_serial_protocol(each, COUNT_OF(each));
    return failures + cmocka_run_group_tests(once, NULL, NULL);
}
