/*
 * What every protocol in the registry must do, with its example config and its emulator.
 * An argument picks one protocol; SEEDS=N in the environment runs more random cases.
 */
#include <stdio.h>
#include <stdlib.h>

#include "protocols/registry.h"
#include "tests/support/world.h"

#define RESTORE_LIMIT (2 * SECOND)

/* The display under test, and a twin that gets the same commands and none of the faults. */
#define TESTED "tested"
#define TWIN "twin"

static const struct protocol *protocol;

static int start_with(const char *more) {
    const char *example = protocol->example ? protocol->example : "";
    world_start("[display " TESTED "]\nprotocol = %s\nport = emulator\n%s\n%s\n"
                "[display " TWIN "]\nprotocol = %s\nport = emulator\n%s\nsensors = none\n",
                protocol->name, example, more, protocol->name, example);
    return 0;
}

static int start(void **state) {
    (void)state;
    return start_with("");
}

static int start_without_polls(void **state) {
    (void)state;
    return start_with("sensors = none");
}

static const struct capabilities *capabilities(void) {
    return display_capabilities(world_display(TESTED));
}

static void post_to_both(const char *command) {
    world_post(TESTED, "%s", command);
    world_post(TWIN, "%s", command);
}

static void do_on_both(const char *command) {
    world_do(TWIN, "%s", command);
    world_do(TESTED, "%s", command);
}

static bool matches_twin(struct problem *why) {
    struct glass twin = *world_glass(TWIN);
    const struct glass *glass = world_glass(TESTED);
    if (!world_in_step(TESTED) || !world_in_step(TWIN))
        problem_invalid(why, "it is offline, or not what it says it shows");
    if (!glass_shows(capabilities(), glass, &twin.frame, why))
        return false;
    if (glass->brightness != twin.brightness)
        return problem_invalid(why, "brightness %u, not %u", glass->brightness, twin.brightness);
    if (memcmp(glass->switches, twin.switches, sizeof twin.switches) != 0)
        return problem_invalid(why, "other switches are on");
    return world_in_step(TESTED) && world_in_step(TWIN);
}

static void await_match(usec_t limit, const char *after) {
    struct problem why;
    for (usec_t deadline = clock_now() + limit; !matches_twin(&why); world_run(MAX(limit / 100, 1)))
        if (clock_now() >= deadline)
            fail_msg("%s, %.1f s after %s: %s", protocol->name, (double)limit / SECOND, after,
                     why.message);
}

/* Damage that a protocol cannot notice is healed by its next repaint. */
static usec_t healing_limit(void) {
    return capabilities()->refresh_interval + 10 * SECOND;
}

static void set_up_a_state(void) {
    do_on_both("{'text': '12.5', 'brightness': 40}");
    for (int group = 0; group < SWITCH_GROUPS; group++) {
        if (capabilities()->switches[group].count == 0)
            continue;
        AUTO_FREE char *command = must_format("{'%s': {'%s': true}}", switch_group_names[group],
                                              capabilities()->switches[group].names[0]);
        do_on_both(command);
    }
}

static void text_is_on_the_glass_when_it_is_done(void **state) {
    (void)state;
    world_do(TESTED, "{'text': '1234'}");
    assert_contains(world_line(TESTED, 1), "1234");
    world_do(TESTED, "{'text': '-5.2'}");
    assert_contains(world_line(TESTED, 1), "-5.2");
    assert_true(world_in_step(TESTED));
    world_do(TESTED, "{'text': ''}");
    assert_string_equal(world_line(TESTED, 1), "");
}

static void brightness_and_power_work(void **state) {
    (void)state;
    world_do(TESTED, "{'text': '88', 'brightness': 100}");
    assert_int_equal(world_glass(TESTED)->brightness, 100);
    world_do(TESTED, "{'brightness': 0}");
    assert_in_range(world_glass(TESTED)->brightness, 0, 10);
    world_do(TESTED, "{'brightness': 50, 'power': false}");
    assert_string_equal(world_line(TESTED, 1), "");
    world_do(TESTED, "{'power': true}");
    assert_contains(world_line(TESTED, 1), "88");
    assert_in_range(world_glass(TESTED)->brightness, capabilities()->dimmable ? 35 : 100,
                    capabilities()->dimmable ? 65 : 100);
}

static void the_same_text_again_sends_nothing(void **state) {
    (void)state;
    world_do(TESTED, "{'text': '42'}");
    world_take_sent(TESTED);
    world_do(TESTED, "{'text': '42'}");
    assert_string_equal(world_take_sent(TESTED), "");
}

static void any_text_stays_text(void **state) {
    (void)state;
    unsigned stores = world_emulator(TESTED)->stores;
    for (unsigned code = 1; code < 0x180; code++) {
        world_do(TESTED, "{'text': '1\\u%04xX0\\u%04x', 'overflow': 'clip'}", code, code);
        assert_true(world_in_step(TESTED));
    }
    assert_int_equal(world_emulator(TESTED)->stores, stores);
    assert_int_equal(display_traffic(world_display(TESTED))->retries, 0);
}

static void a_flood_loses_nothing_and_ends_on_its_last_update(void **state) {
    enum { UPDATES = 5000 };
    static const struct outcome *outcomes[UPDATES];
    (void)state;
    for (unsigned i = 0; i < UPDATES; i++) {
        outcomes[i] = world_post(TESTED, "{'text': '%u'}", i * 7919 % 10000);
        world_run(i % 50 ? 0 : 10 * MSEC);
    }
    world_do(TESTED, "{'text': '4321'}");
    assert_contains(world_line(TESTED, 1), "4321");
    for (unsigned i = 0; i < UPDATES; i++)
        assert_true(!strcmp(outcomes[i]->status, "done") ||
                    !strcmp(outcomes[i]->status, "superseded"));
    assert_int_equal(display_traffic(world_display(TESTED))->retries, 0);
}

static void state_returns_after_a_power_cycle(void **state) {
    (void)state;
    set_up_a_state();
    world_poke(TESTED, "{'power': false}");
    world_run(capabilities()->check_interval + 3 * SECOND);
    world_poke(TESTED, "{'power': true}");
    assert_string_equal(world_line(TESTED, 1), "");
    await_match(capabilities()->check_interval ? RESTORE_LIMIT : healing_limit(),
                "the power came back");
    world_forgive_losses(); /* nobody can know when a device starts up */
}

static void state_returns_after_a_moment_without_power(void **state) {
    (void)state;
    set_up_a_state();
    world_poke(TESTED, "{'power': false}");
    world_poke(TESTED, "{'power': true}");
    await_match(healing_limit(), "a restart");
    world_forgive_losses();
}

/* Whatever the daemon has noticed, it must mend at once and not leave to the next repaint. */
static void state_returns_at_once_after_an_answer_was_missed(void **state) {
    const struct traffic *traffic = display_traffic(world_display(TESTED));
    (void)state;
    set_up_a_state();
    if (capabilities()->check_interval == 0)
        skip();
    world_poke(TESTED, "{'power': false}");
    WORLD_UNTIL(traffic->retries > 0, healing_limit());
    world_poke(TESTED, "{'power': true}");
    await_match(RESTORE_LIMIT, "one missed answer");
    world_forgive_losses();
}

static void state_given_while_unplugged_arrives_after_a_replug(void **state) {
    (void)state;
    set_up_a_state();
    world_plug(TESTED, false);
    assert_string_equal(world_send(TESTED, "{'text': '77'}")->status, "pending");
    world_do(TWIN, "{'text': '77'}");
    world_run(10 * SECOND);
    world_plug(TESTED, true);
    await_match(RESTORE_LIMIT, "the replug");
}

static void survive_each_fault(enum cable_fault fault, uint8_t mask) {
    for (enum direction direction = TO_DEVICE; direction <= TO_HOST; direction++) {
        for (unsigned skip = 0; skip < 8; skip++) {
            AUTO_FREE char *command = must_format("{'text': '%u'}", 1111 * (skip + 1) + direction);
            AUTO_FREE char *what =
                must_format("a fault after %u bytes %s", skip,
                            direction == TO_HOST ? "to the host" : "to the device");
            cable_plan_fault(world_cable(TESTED), direction, fault, skip, mask);
            post_to_both(command);
            world_run(SECOND);
            cable_plan_fault(world_cable(TESTED), direction, FAULT_NONE, 0, 0);
            await_match(healing_limit(), what);
        }
    }
    world_forgive_losses();
}

static void dropped_bytes_are_survived(void **state) {
    (void)state;
    survive_each_fault(FAULT_DROP, 0);
}

static void corrupted_bytes_are_survived(void **state) {
    (void)state;
    survive_each_fault(FAULT_CORRUPT, 0x01);
    survive_each_fault(FAULT_CORRUPT, 0x48);
}

static void make_noise(uint64_t *seed, enum direction direction) {
    uint8_t noise[8];
    for (size_t i = 0; i < sizeof noise; i++)
        noise[i] = (uint8_t)random_below(seed, 256);
    if (display_config(world_display(TESTED))->setup.transport == TRANSPORT_SERIAL)
        cable_inject(world_cable(TESTED), direction, noise, 1 + random_below(seed, sizeof noise));
    else
        cable_plan_fault(world_cable(TESTED), direction, FAULT_CORRUPT, noise[0] % 8, noise[1]);
}

static void unasked_bytes_are_survived(void **state) {
    uint64_t seed = 1;
    (void)state;
    set_up_a_state();
    for (unsigned round = 0; round < 12; round++) {
        AUTO_FREE char *command = must_format("{'text': '%u'}", round);
        make_noise(&seed, round % 2);
        world_run(random_below(&seed, 20) * MSEC);
        post_to_both(command);
        world_run(SECOND);
        await_match(healing_limit(), "noise");
    }
    world_forgive_losses();
}

static void ordinary_use_writes_no_non_volatile_memory(void **state) {
    (void)state;
    unsigned stores = world_emulator(TESTED)->stores;
    assert_in_range(stores, 0,
                    capabilities()->line_count); /* a line may have to be defined, once */
    world_do(TESTED,
             "{'text': '1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20', 'blink': true}");
    world_do(TESTED, "{'notify': '7'}");
    if (!capabilities()->settings_wear)
        world_do(TESTED, "{'brightness': 30}");
    world_run(capabilities()->refresh_interval + 10 * SECOND);
    world_plug(TESTED, false);
    world_run(SECOND);
    world_poke(TESTED, "{'power': false}");
    world_poke(TESTED, "{'power': true}");
    world_plug(TESTED, true);
    world_run(10 * SECOND);
    assert_true(display_is_online(world_display(TESTED)));
    assert_int_equal(world_emulator(TESTED)->stores, stores);
    world_forgive_losses();
}

static void every_sensor_can_be_read(void **state) {
    (void)state;
    for (unsigned i = 0; i < capabilities()->sensor_count; i++)
        outcome_number(world_do(TESTED, "{'read': '%s'}", capabilities()->sensors[i].name),
                       "value");
    assert_string_equal(world_send(TESTED, "{'read': 'humidity'}")->code, "unsupported");
}

static void two_presses_are_two_events(void **state) {
    (void)state;
    world_run(SECOND);
    for (unsigned i = 0; i < capabilities()->key_count; i++) {
        const char *name = capabilities()->keys[i].name;
        AUTO_FREE char *once = must_format(
            capabilities()->key_releases ? "%s:press %s:release" : "%s:press", name, name);
        AUTO_FREE char *twice = must_format("%s %s", once, once);
        world_poke(TESTED, "{'key': '%s'}", name);
        world_poke(TESTED, "{'key': '%s'}", name);
        world_run(SECOND);
        assert_string_equal(world_take_keys(TESTED), twice);
    }
    assert_string_equal(world_take_keys(TESTED), "");
}

static char *random_command(uint64_t *seed) {
    static const char *const texts[] = {"",    "1",   "8.8.8.", "-12.5", "Hi",
                                        "3°C", "Küß", "0000",   "A 1"};
    const char *text = texts[random_below(seed, COUNT_OF(texts))];
    unsigned line = 1 + random_below(seed, capabilities()->line_count),
             number = random_below(seed, 101);
    unsigned group = random_below(seed, SWITCH_GROUPS),
             count = capabilities()->switches[group].count;
    switch (random_below(seed, 8)) {
    case 0:
        return must_format("{'line%u': '%s', 'align': 'center'}", line, text);
    case 1:
        return must_format("{'line%u': {'bar': %u}}", line, number);
    case 2:
        return must_format("{'line%u': {'value': -%u.25}}", line, number);
    case 3:
        return must_format("{'brightness': %u}", number);
    case 4:
        return must_format("{'power': %s}", number < 75 ? "true" : "false");
    case 5:
        return must_format("{'%s': {'%s': %u}}", switch_group_names[group],
                           capabilities()->switches[group].names[count ? number % count : 0],
                           number / 51);
    default:
        return must_format("{'text': '%s'}", text);
    }
}

static void cause_random_fault(uint64_t *seed) {
    enum direction direction = random_below(seed, 2);
    switch (random_below(seed, 5)) {
    case 0:
        world_poke(TESTED, "{'power': false}");
        world_run(random_below(seed, 1500) * MSEC);
        world_poke(TESTED, "{'power': true}");
        break;
    case 1:
        world_plug(TESTED, false);
        world_run(random_below(seed, 1500) * MSEC);
        world_plug(TESTED, true);
        break;
    case 2:
        make_noise(seed, direction);
        break;
    default:
        cable_plan_fault(world_cable(TESTED), direction, FAULT_DROP + random_below(seed, 2),
                         random_below(seed, 20), 1 + random_below(seed, 255));
    }
}

static void after_any_commands_and_faults_the_glass_is_as_wanted(void **state) {
    const char *seeds = getenv("SEEDS");
    (void)state;
    set_up_a_state();
    for (unsigned round = 1; round <= (seeds ? strtoul(seeds, NULL, 10) : 20); round++) {
        AUTO_FREE char *what = must_format("round %u", round);
        uint64_t seed = round;
        for (unsigned step = 0; step < 20; step++) {
            AUTO_FREE char *command = random_command(&seed);
            post_to_both(command);
            world_run(random_below(&seed, 40) * MSEC);
            if (random_below(&seed, 4) == 0)
                cause_random_fault(&seed);
        }
        cable_plan_fault(world_cable(TESTED), TO_DEVICE, FAULT_NONE, 0, 0);
        cable_plan_fault(world_cable(TESTED), TO_HOST, FAULT_NONE, 0, 0);
        world_run(2 * SECOND);
        await_match(healing_limit(), what);
    }
    world_forgive_losses();
}

#define CASE(test) WORLD_TEST(test, start)
#define QUIET_CASE(test) WORLD_TEST(test, start_without_polls)

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        CASE(text_is_on_the_glass_when_it_is_done),
        CASE(brightness_and_power_work),
        QUIET_CASE(the_same_text_again_sends_nothing),
        CASE(any_text_stays_text),
        CASE(a_flood_loses_nothing_and_ends_on_its_last_update),
        CASE(state_returns_after_a_power_cycle),
        QUIET_CASE(state_returns_after_a_moment_without_power),
        CASE(state_returns_at_once_after_an_answer_was_missed),
        CASE(state_given_while_unplugged_arrives_after_a_replug),
        CASE(dropped_bytes_are_survived),
        CASE(corrupted_bytes_are_survived),
        CASE(unasked_bytes_are_survived),
        CASE(ordinary_use_writes_no_non_volatile_memory),
        CASE(every_sensor_can_be_read),
        CASE(two_presses_are_two_events),
        CASE(after_any_commands_and_faults_the_glass_is_as_wanted),
    };
    int failures = 0, runs = 0;
    for (size_t i = 0; (protocol = protocols[i]); i++) {
        if (argc > 1 && strcmp(argv[1], protocol->name) != 0)
            continue;
        printf("%s\n", protocol->name);
        failures += cmocka_run_group_tests_name(protocol->name, tests, NULL, NULL);
        runs++;
    }
    return failures > 0 || runs == 0;
}
