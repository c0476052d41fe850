/*
 * What every protocol in the registry must do, with its example config, under each of its quirks.
 * Arguments pick one protocol, and one NAME=VALUE; SEEDS=N in the environment runs more random
 * cases.
 */
#include <stdio.h>
#include <stdlib.h>

#include "protocols/core/fonts/dot_font.h"
#include "protocols/registry.h"
#include "tests/support/film.h"
#include "tests/support/twins.h"
#include "tests/unit/protocols/quirk_needs.h"

#define RESTORE_LIMIT (2 * SECOND)

static const struct protocol *protocol;
static const char *hardware, *config; /* lines for both displays, and for the tested one */
static unsigned long random_rounds;

static int start(void **state) {
    (void)state;
    twins_start(protocol, hardware, config);
    return 0;
}

static int start_without_polls(void **state) {
    AUTO_FREE char *more = must_format("%ssensors = none", config);
    (void)state;
    twins_start(protocol, hardware, more);
    return 0;
}

/* As much of an ASCII text as stands still on the first line: on a small matrix, only its start. */
static const char *fitted(const char *text) {
    static char start[16];
    const struct line *line = twins_capabilities()->lines;
    int room = line->kind == LINE_MATRIX ? (int)(line->columns + 1) / (DOT_FONT_WIDTH + 1) : -1;
    snprintf(start, sizeof start, "%.*s", room, text);
    return start;
}

static void show(const char *text) {
    world_do(TESTED, "{'text': '%s'}", fitted(text));
    assert_contains(world_line(TESTED, 1), fitted(text));
}

static void set_up_a_state(void) {
    AUTO_FREE char *first = must_format("{'text': '%s', 'brightness': 40}", fitted("12.5"));
    twins_do(first);
    for (int group = 0; group < SWITCH_GROUPS; group++) {
        if (twins_capabilities()->switches[group].count == 0)
            continue;
        AUTO_FREE char *command = must_format("{'%s': {'%s': true}}", switch_group_names[group],
                                              twins_capabilities()->switches[group].names[0]);
        twins_do(command);
    }
}

static void text_is_on_the_glass_when_it_is_done(void **state) {
    (void)state;
    show("1234");
    show("-5.2");
    assert_true(world_in_step(TESTED));
    world_do(TESTED, "{'text': ''}");
    assert_string_equal(world_line(TESTED, 1), "");
}

static void every_cell_shows_what_it_should_also_after_a_repaint(void **state) {
    (void)state;
    for (unsigned line = 1; line <= twins_capabilities()->line_count; line++) {
        AUTO_FREE char *command =
            must_format("{'line%u': '%s', 'overflow': 'clip'}", line,
                        &"1234567890123456789012345678901234567890123456789"[line]);
        twins_do(command);
    }
    twins_await_match(0, "filling each line");
    world_run(twins_capabilities()->refresh_interval);
    twins_await_match(RESTORE_LIMIT, "a repaint");
}

static void brightness_and_power_work(void **state) {
    (void)state;
    if (!twins_capabilities()->dimmable && !twins_capabilities()->backlight)
        skip();
    world_do(TESTED, "{'text': '%s', 'brightness': 100}", fitted("88"));
    assert_int_equal(world_glass(TESTED)->brightness, 100);
    world_do(TESTED, "{'brightness': 0}");
    assert_in_range(world_glass(TESTED)->brightness, 0, 10);
    world_do(TESTED, "{'brightness': 50, 'power': false}");
    assert_string_equal(world_line(TESTED, 1), "");
    world_do(TESTED, "{'power': true}");
    assert_contains(world_line(TESTED, 1), fitted("88"));
    assert_in_range(world_glass(TESTED)->brightness, twins_capabilities()->dimmable ? 35 : 100,
                    twins_capabilities()->dimmable ? 65 : 100);
}

static bool is_ever_lit(const struct film *film, unsigned cell) {
    for (const struct shot *shot = film->shots; shot < film->shots + film->length; shot++)
        if (shot->glass.frame.cells[cell].pattern || shot->glass.frame.cells[cell].glyph > ' ' ||
            !bitmap_equal(&shot->glass.dots, NULL))
            return true;
    return false;
}

static void the_test_pattern_lights_every_cell_and_leaves_no_trace(void **state) {
    (void)state;
    set_up_a_state();
    twins_do("{'power': false}");
    unsigned stores = world_emulator(TESTED)->stores;
    bool has_light = twins_capabilities()->dimmable || twins_capabilities()->backlight;
    AUTO_FREE struct film *film = film_shoot(TESTED);
    for (const struct shot *shot = film->shots; shot < film->shots + film->length; shot++) {
        if (!shot->in_step)
            fail_msg("picture %u is %s", (unsigned)(shot - film->shots), shot->text);
        assert_true(shot->glass.brightness > 0 || !has_light);
    }
    for (unsigned cell = 0; cell < capabilities_cell_count(twins_capabilities()); cell++)
        assert_true(is_ever_lit(film, cell));
    twins_await_match(RESTORE_LIMIT, "the test pattern");
    twins_do("{'power': true}");
    twins_await_match(0, "switching it on again");
    assert_int_equal(world_emulator(TESTED)->stores, stores);
}

static void the_same_text_again_sends_nothing(void **state) {
    (void)state;
    show("42");
    world_take_sent(TESTED);
    show("42");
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
    show("4321");
    for (unsigned i = 0; i < UPDATES; i++)
        assert_true(!strcmp(outcomes[i]->status, "done") ||
                    !strcmp(outcomes[i]->status, "superseded"));
    assert_int_equal(display_traffic(world_display(TESTED))->retries, 0);
}

static void state_returns_after_a_power_cycle(void **state) {
    (void)state;
    set_up_a_state();
    world_poke(TESTED, "{'power': false}");
    world_run(twins_capabilities()->check_interval + 3 * SECOND);
    world_poke(TESTED, "{'power': true}");
    if (strstr(config, "wakes=lit"))
        assert_false(world_in_step(TESTED));
    else
        assert_string_equal(world_line(TESTED, 1), "");
    twins_await_match(twins_capabilities()->check_interval ? RESTORE_LIMIT : twins_healing_limit(),
                      "the power came back");
    world_forgive_losses(); /* nobody can know when a device starts up */
}

static void state_returns_after_a_moment_without_power(void **state) {
    (void)state;
    set_up_a_state();
    world_poke(TESTED, "{'power': false}");
    world_poke(TESTED, "{'power': true}");
    twins_await_match(twins_healing_limit(), "a restart");
    world_forgive_losses();
}

/* Whatever the daemon has noticed, it must mend at once and not leave to the next repaint. */
static void state_returns_at_once_after_an_answer_was_missed(void **state) {
    const struct traffic *traffic = display_traffic(world_display(TESTED));
    (void)state;
    set_up_a_state();
    if (twins_capabilities()->check_interval == 0)
        skip();
    world_run(SECOND);
    uint64_t retries = traffic->retries;
    world_poke(TESTED, "{'power': false}");
    WORLD_UNTIL(traffic->retries > retries, twins_healing_limit());
    world_poke(TESTED, "{'power': true}");
    twins_await_match(RESTORE_LIMIT, "one missed answer");
    world_forgive_losses();
}

static void state_given_while_unplugged_arrives_after_a_replug(void **state) {
    (void)state;
    set_up_a_state();
    world_plug(TESTED, false);
    assert_string_equal(world_send(TESTED, "{'text': '%s'}", fitted("77"))->status, "pending");
    world_do(TWIN, "{'text': '%s'}", fitted("77"));
    world_run(10 * SECOND);
    world_plug(TESTED, true);
    twins_await_match(RESTORE_LIMIT, "the replug");
}

static void survive_each_fault(enum cable_fault fault, uint8_t mask) {
    for (enum direction direction = TO_DEVICE; direction <= TO_HOST; direction++) {
        for (unsigned skip = 0; skip < 8; skip++) {
            AUTO_FREE char *number = must_format("%u", 1111 * (skip + 1) + direction);
            AUTO_FREE char *command = must_format("{'text': '%s'}", fitted(number));
            AUTO_FREE char *what =
                must_format("a fault after %u bytes %s", skip,
                            direction == TO_HOST ? "to the host" : "to the device");
            cable_plan_fault(world_cable(TESTED), direction, fault, skip, mask);
            twins_post(command);
            world_run(SECOND);
            cable_plan_fault(world_cable(TESTED), direction, FAULT_NONE, 0, 0);
            twins_await_match(twins_healing_limit(), what);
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
        twins_post(command);
        world_run(SECOND);
        twins_await_match(twins_healing_limit(), "noise");
    }
    world_forgive_losses();
}

static void ordinary_use_writes_no_non_volatile_memory(void **state) {
    (void)state;
    unsigned stores = world_emulator(TESTED)->stores;
    assert_in_range(stores, 0,
                    twins_capabilities()->line_count); /* a line may have to be defined, once */
    world_do(TESTED,
             "{'text': '1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20', 'blink': true}");
    world_do(TESTED, "{'notify': '7'}");
    if (!twins_capabilities()->settings_wear)
        world_do(TESTED, "{'brightness': 30}");
    world_run(twins_capabilities()->refresh_interval + 10 * SECOND);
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

static void every_sensor_reads_what_is_there(void **state) {
    (void)state;
    for (unsigned i = 0; i < twins_capabilities()->sensor_count; i++) {
        const struct sensor *sensor = &twins_capabilities()->sensors[i];
        unsigned value = sensor->kind == SENSOR_ANALOG || sensor->kind == SENSOR_VOLTAGE ? 4 : 57;
        if (sensor->kind == SENSOR_FAN)
            value = 1500;
        world_poke(TESTED, "{'sensor': '%s', 'value': %u}", sensor->name, value);
        world_poke(TWIN, "{'sensor': '%s', 'value': %u}", sensor->name, value);
        const struct outcome *outcome = world_send(TESTED, "{'read': '%s'}", sensor->name);
        double truth = outcome_number(world_do(TWIN, "{'read': '%s'}", sensor->name), "value");
        if (!sensor->absent || !*config)
            assert_float_equal(outcome_number(outcome, "value"), truth, 0.01);
    }
    assert_string_equal(world_send(TESTED, "{'read': 'humidity'}")->code, "unsupported");
}

static void two_presses_are_two_events(void **state) {
    (void)state;
    world_run(SECOND);
    for (unsigned i = 0; i < twins_capabilities()->key_count; i++) {
        const char *name = twins_capabilities()->keys[i].name;
        AUTO_FREE char *once = must_format(
            twins_capabilities()->key_releases ? "%s:press %s:release" : "%s:press", name, name);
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
    unsigned line = 1 + random_below(seed, twins_capabilities()->line_count),
             number = random_below(seed, 101);
    unsigned group = random_below(seed, SWITCH_GROUPS),
             count = twins_capabilities()->switches[group].count;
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
                           twins_capabilities()->switches[group].names[count ? number % count : 0],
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
    (void)state;
    set_up_a_state();
    for (unsigned round = 1; round <= random_rounds; round++) {
        AUTO_FREE char *what = must_format("round %u", round);
        uint64_t seed = round;
        for (unsigned step = 0; step < 20; step++) {
            AUTO_FREE char *command = random_command(&seed);
            twins_post(command);
            world_run(random_below(&seed, 40) * MSEC);
            if (random_below(&seed, 4) == 0)
                cause_random_fault(&seed);
        }
        cable_plan_fault(world_cable(TESTED), TO_DEVICE, FAULT_NONE, 0, 0);
        cable_plan_fault(world_cable(TESTED), TO_HOST, FAULT_NONE, 0, 0);
        world_run(2 * SECOND);
        twins_await_match(twins_healing_limit(), what);
    }
    world_forgive_losses();
}

#define CASE(test) WORLD_TEST(test, start)
#define QUIET_CASE(test) WORLD_TEST(test, start_without_polls)

static const struct CMUnitTest cases[] = {
    CASE(text_is_on_the_glass_when_it_is_done),
    CASE(every_cell_shows_what_it_should_also_after_a_repaint),
    CASE(brightness_and_power_work),
    CASE(the_test_pattern_lights_every_cell_and_leaves_no_trace),
    QUIET_CASE(the_same_text_again_sends_nothing),
    CASE(state_returns_after_a_power_cycle),
    QUIET_CASE(state_returns_after_a_moment_without_power),
    CASE(state_returns_at_once_after_an_answer_was_missed),
    CASE(state_given_while_unplugged_arrives_after_a_replug),
    CASE(dropped_bytes_are_survived),
    CASE(unasked_bytes_are_survived),
    CASE(every_sensor_reads_what_is_there),
    CASE(two_presses_are_two_events),
    CASE(after_any_commands_and_faults_the_glass_is_as_wanted),
};

/* Too slow to repeat for each quirk. */
static const struct CMUnitTest long_cases[] = {
    CASE(any_text_stays_text),
    CASE(a_flood_loses_nothing_and_ends_on_its_last_update),
    CASE(corrupted_bytes_are_survived),
    CASE(ordinary_use_writes_no_non_volatile_memory),
};

static int run_cases(const char *for_both, const char *for_the_tested) {
    const char *seeds = getenv("SEEDS");
    hardware = for_both;
    config = for_the_tested;
    random_rounds = seeds ? strtoul(seeds, NULL, 10) : *config ? 2 : 20;
    return cmocka_run_group_tests_name(protocol->name, cases, NULL, NULL);
}

static int run_without_quirks(void) {
    printf("%s\n%s", protocol->name, protocol->example ? protocol->example : "");
    int failures = run_cases(protocol->example ? protocol->example : "", "");
    return failures + cmocka_run_group_tests_name(protocol->name, long_cases, NULL, NULL);
}

/* Hardware that takes other paths through an adapter than its example does. */
static const struct {
    const char *protocol, *hardware;
    bool has_quirks; /* they bear on those paths, so each is run again */
} variants[] = {
    {"hd44780", "backpack = ywrobot\n", true},
    {"hd44780", "backpack = adafruit\n", true},
    {"ht16k33", "board = 14seg\n", true},
    {"ht16k33", "board = 8x8\nrotation = 90\n", false},
    {"ht16k33", "board = 16x8\n", false},
    {"ssd1306", "port = emulator:spi\ndc_gpio = 0:24\nwidth = 72\nheight = 40\n", false},
    {"sh1106", "port = emulator:spi\ndc_gpio = 0:24\nreset_gpio = 0:25\nrotation = 270\n", false},
};

static unsigned run_protocol(const struct protocol *tested, bool has_quirks, const char *quirk) {
    protocol = tested;
    unsigned failures = has_quirks ? quirks_run(protocol, quirk_needs, quirk, run_cases) : 0;
    return failures + (quirk ? 0 : run_without_quirks());
}

static unsigned run_variants(const struct protocol *original, const char *quirk) {
    static struct protocol variant;
    unsigned failures = 0;
    for (size_t i = 0; i < COUNT_OF(variants); i++) {
        variant = *original;
        variant.example = variants[i].hardware;
        if (strcmp(variants[i].protocol, original->name) == 0)
            failures += run_protocol(&variant, variants[i].has_quirks, quirk);
    }
    return failures;
}

int main(int argc, char **argv) {
    const char *quirk = argc > 2 ? argv[2] : NULL;
    unsigned failures = 0, runs = 0;
    for (size_t i = 0; protocols[i]; i++) {
        if (argc > 1 && strcmp(argv[1], protocols[i]->name) != 0)
            continue;
        failures += run_protocol(protocols[i], true, quirk) + run_variants(protocols[i], quirk);
        runs++;
    }
    return failures > 0 || runs == 0;
}
