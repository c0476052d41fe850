/* Nothing waits for ever: not behind polls, not behind actions, not behind a babbling peer. */
#include "daemon/base/buffer.h"
#include "daemon/display/fleet.h"
#include "daemon/link/link.h"
#include "tests/support/world.h"

#define SLAVE "[display s%u]\nprotocol = mca2x16\nport = emulator\naddress = %u\nline1 = 7seg 8\n"
#define ECHOING SLAVE "echo = true\nsensors = none\n"
#define WRITE_STRING "{'native': {'command': 'write_string', 'data': '01'}}"

enum { SLAVES = 16, ENDLESS = 100000 };

static void flood_the_others(unsigned round) {
    for (size_t slave = 1; slave < fleet_count(); slave++)
        world_post(display_name(fleet_at(slave)), "%u", 11111111 * (1 + round % 9));
}

static void a_slave_that_is_polled_keeps_its_place_in_the_queue(void **state) {
    AUTO_BUFFER config = {0};
    (void)state;
    for (unsigned i = 0; i < SLAVES; i++)
        buffer_printf(&config, SLAVE "sensors = %s\n", i, i, i ? "none" : "light:0.1");
    world_start("%s", buffer_text(&config));
    for (unsigned update = 0, round = 0; update < 3; update++) {
        const struct outcome *polled = world_post("s0", "%u", update);
        for (usec_t limit = clock_now() + 5 * SECOND; !polled->known && clock_now() < limit;) {
            flood_the_others(round++);
            world_run(97 * MSEC);
        }
        assert_string_equal(polled->status, "done");
    }
}

static void frames_and_actions_take_turns_between_polls(void **state) {
    const struct outcome *reads[10];
    (void)state;
    world_start("[display sign]\nprotocol = dca2x16\nport = emulator\nline1 = 7seg 8\n"
                "sensors = input_voltage:0.1");
    for (size_t i = 0; i < COUNT_OF(reads); i++)
        reads[i] = world_post("sign", "{'read': 'light'}");
    WORLD_UNTIL(reads[0]->known, SECOND);
    world_do("sign", "42");
    assert_false(reads[2]->known);
}

static void (*collect_in_truth)(struct link *link);
static unsigned babbles;

/* A peer that is faster than the loop: whenever we look, there is more. */
static void collect_babble(struct link *link) {
    assert_true(++babbles < ENDLESS);
    collect_in_truth(link);
    link->events->received(link->owner, (const uint8_t *)"y", 1);
}

static void a_peer_that_never_stops_talking_is_offline(void **state) {
    static struct link_ops ops;
    (void)state;
    world_build("[display sign]\nprotocol = dca2x16\nport = emulator\nline1 = 7seg 8\n");
    world_poke("sign", "{'power': false}");
    struct link *link = display_link(world_display("sign"));
    ops = *link->ops;
    collect_in_truth = ops.collect;
    ops.collect = collect_babble;
    link->ops = &ops;
    assert_string_equal(world_send("sign", "42")->status, "pending");
    world_forgive_losses();
}

static void an_echo_that_outlives_its_display_harms_no_other(void **state) {
    (void)state;
    world_start(ECHOING ECHOING, 0, 0, 1, 1);
    world_do("s1", "1");
    world_take_sent("s1");
    world_do("s1", "%s", WRITE_STRING);
    unsigned length = (unsigned)(strlen(world_take_sent("s1")) + 1) / 3;
    cable_plan_fault(world_cable("s1"), TO_HOST, FAULT_DROP, length - 1, 0);
    world_do("s1", "%s", WRITE_STRING);
    world_reload(ECHOING, 0, 0);
    struct link *link = display_link(world_display("s0"));
    link->events->received(link->owner, (const uint8_t *)"y", 1);
    world_do("s0", "42");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        WORLD_TEST(a_slave_that_is_polled_keeps_its_place_in_the_queue, NULL),
        WORLD_TEST(frames_and_actions_take_turns_between_polls, NULL),
        WORLD_TEST(a_peer_that_never_stops_talking_is_offline, NULL),
        WORLD_TEST(an_echo_that_outlives_its_display_harms_no_other, NULL),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
