/* Commands, faults and reloads at random, on a bus and beside it. All must come right after. */
#include <stdlib.h>

#include "daemon/base/buffer.h"
#include "daemon/display/fleet.h"
#include "tests/support/world.h"

#define SLAVE(address)                                                                             \
    "protocol = mca2x16\nline1 = 7seg 4\necho = true\nsensors = light:1\naddress = " #address

enum { SEEDS = 20, STEPS = 150 };

static const struct {
    const char *name, *section, *actions[2];
} kinds[] = {
    {"s0", SLAVE(0), {"'read': 'light'", "'native': {'command': 'restart'}"}},
    {"s1", SLAVE(1), {"'read': 'light'", "'native': {'command': 'fill', 'value': 1}"}},
    {"s2", SLAVE(2), {"'read': 'light'", "'native': {'command': 'set_pwm', 'value': 9}"}},
    {"lcd",
     "protocol = superlcd\nkeys = pin0:low\non_press = pin0:next\nsleep_after = 0.4",
     {"'read': 'peak0'", "'read': 'analog0'"}},
    {"tinted",
     "protocol = matrixorbital\nmodel = adafruit\nsleep_after = 2\nrefresh = 5",
     {"'color': '#f80'", "'color': '#000'"}},
    {"panel", "protocol = ks480\nglass = demo", {"'beep': true", "'native': {'command': 'reset'}"}},
};

static const char *const states[] = {
    "'text': 12",
    "'text': 1234567890123456",
    "'screen': 'x', 'text': 3, 'ttl': 1",
    "'brightness': 30",
    "'power': false",
    "'power': true",
    "'notify': {'text': 5, 'duration': 1}",
    "'notify': {'text': 6, 'duration': 0.3, 'priority': 1}",
    "'dismiss': true",
    "'show': 'next'",
    "'show': 'previous'",
    "'show': 'x'",
    "'screen': 'y', 'text': 4, 'priority': -1, 'dwell': 1, 'show': 'y'",
};

/* A bit of `changed` alters that display's section, so that a reload replaces it. */
static char *config_of(unsigned changed) {
    struct buffer config = {0};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        buffer_printf(&config, "[display %s]\nport = emulator\n%s\nhold_time = %u\n", kinds[i].name,
                      kinds[i].section, 1 + (changed >> i & 1));
    return buffer_take(&config);
}

static void reload(unsigned changed) {
    AUTO_FREE char *config = config_of(changed);
    world_reload("%s", config);
}

static void disturb(const char *name, uint64_t *seed) {
    unsigned choice = random_below(seed, 8);
    if (choice < 2)
        world_plug(name, random_below(seed, 3));
    else if (choice < 4)
        world_poke(name, "{'power': %s}", random_below(seed, 3) ? "true" : "false");
    else if (choice < 7)
        cable_plan_fault(world_cable(name), TO_HOST, FAULT_DROP, random_below(seed, 8), 0);
    else
        reload(random_below(seed, 1 << COUNT_OF(kinds)));
}

static const struct outcome *act(uint64_t *seed) {
    size_t kind = random_below(seed, COUNT_OF(kinds));
    if (random_below(seed, 3) == 0)
        disturb(kinds[kind].name, seed);
    if (random_below(seed, 8) == 0)
        world_poke("lcd", "{'key': 'pin0'}");
    const char *state = states[random_below(seed, COUNT_OF(states))];
    if (random_below(seed, 3))
        return world_post(kinds[kind].name, "{%s}", state);
    return world_post(kinds[kind].name, "{%s, %s}", state,
                      kinds[kind].actions[random_below(seed, 2)]);
}

static void assert_recovery(void) {
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        world_plug(kinds[i].name, true);
        world_poke(kinds[i].name, "{'power': true}");
    }
    world_run(15 * SECOND);
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        world_do(kinds[i].name, "{'text': 42, 'power': true}");
        assert_true(world_in_step(kinds[i].name));
    }
}

static void every_command_gets_its_result_and_every_display_recovers(void **state) {
    for (uint64_t run = 1; run <= SEEDS; run++) {
        const struct outcome *outcomes[STEPS];
        uint64_t seed = run;
        AUTO_FREE char *config = config_of(0);
        world_start("%s", config);
        for (size_t step = 0; step < STEPS; step++) {
            outcomes[step] = act(&seed);
            world_run(random_below(&seed, 1U << random_below(&seed, 20)));
        }
        for (size_t step = 0; step < STEPS; step++)
            WORLD_UNTIL(outcomes[step]->known, 10 * SECOND);
        assert_recovery();
        fleet_wind_down();
        WORLD_UNTIL(fleet_is_idle(), 2 * SECOND);
        world_forgive_losses();
        assert_int_equal(world_stop(state), 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        WORLD_TEST(every_command_gets_its_result_and_every_display_recovers, NULL),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
