/* MCA2X16 slaves that share an RS-485 bus. Slave N is the display "sN". */
#include "daemon/base/buffer.h"
#include "tests/support/world.h"

#include <stdio.h>
#include <stdlib.h>

enum { SLAVES = 16, DEAD = 5, RESTARTING = 11 };

/* A select, a read-back and three byte writes at 57600 baud. */
#define UPDATE_TIME ((usec_t)23 * 174)

static char names[SLAVES][8];

static void start_bus(unsigned count, const char *options) {
    AUTO_BUFFER config = {0};
    for (unsigned i = 0; i < count; i++) {
        snprintf(names[i], sizeof names[i], "s%u", i);
        buffer_printf(&config,
                      "[display %s]\nprotocol = mca2x16\nport = emulator\nbaud = 57600\n"
                      "address = %u\nsensors = none\n%s\n",
                      names[i], i, options);
    }
    world_start("%s", buffer_text(&config));
}

static void restart_slave(const char *name) {
    world_poke(name, "{'power': false}");
    world_poke(name, "{'power': true}");
}

static usec_t update(unsigned slave, unsigned number) {
    const struct outcome *outcome = world_do(names[slave], "{'text': %u}", number);
    assert_int_equal(strtoul(world_line(names[slave], 1), NULL, 10), number);
    return outcome->known_at - outcome->sent_at;
}

static void test_sixteen_slaves_with_one_dead_and_one_that_restarts(void **state) {
    (void)state;
    start_bus(SLAVES, "line1 = 7seg 3\necho = true\nemulator = literal=true");
    for (unsigned slave = 0; slave < SLAVES; slave++)
        update(slave, 888);
    world_poke(names[DEAD], "{'power': false}");
    WORLD_UNTIL(!display_is_online(world_display(names[DEAD])), 10 * SECOND);

    unsigned updates = 0, delayed = 0;
    usec_t longest = 0;
    for (unsigned round = 0; round < 60; round++) {
        world_post(names[DEAD], "{'text': %u}", round);
        if (round % 20 == 10) {
            restart_slave(names[RESTARTING]);
            assert_string_equal(world_line(names[RESTARTING], 1), "");
        }
        for (unsigned slave = 0; slave < SLAVES; slave++) {
            if (slave == DEAD || slave == RESTARTING)
                continue;
            usec_t time = update(slave, 100 + round * 13 + slave);
            updates++;
            delayed += time > 2 * UPDATE_TIME;
            longest = MAX(longest, time);
            world_run(7 * MSEC);
        }
    }
    print_message("%u of %u updates were delayed, the longest took %u ms\n", delayed, updates,
                  (unsigned)(longest / MSEC));
    assert_true(delayed <= updates / 40);
    assert_true(longest < 25 * MSEC);
    WORLD_UNTIL(world_in_step(names[RESTARTING]), 2 * SECOND);
    assert_string_equal(world_line(names[RESTARTING], 1), "888");

    world_poke(names[DEAD], "{'power': true}");
    WORLD_UNTIL(strcmp(world_line(names[DEAD], 1), " 59") == 0, 2 * SECOND);
}

static void test_a_flood_to_one_slave_does_not_starve_the_others(void **state) {
    (void)state;
    start_bus(SLAVES, "line1 = 7seg 3");
    const struct outcome *outcomes[SLAVES];
    for (unsigned slave = 1; slave < SLAVES; slave++)
        outcomes[slave] = world_post(names[slave], "{'text': 123}");
    for (unsigned i = 0; i < 200; i++) {
        world_post(names[0], "{'text': %u}", i);
        world_run(MSEC);
    }
    for (unsigned slave = 1; slave < SLAVES; slave++) {
        assert_true(outcomes[slave]->known);
        assert_string_equal(outcomes[slave]->status, "done");
        assert_true(outcomes[slave]->known_at - outcomes[slave]->sent_at <
                    2 * SLAVES * UPDATE_TIME);
    }
}

/* The update must not cover the traces: afterwards all the rest would stay blank. */
static void test_a_restart_just_before_an_update_is_noticed(void **state) {
    const char *lines[] = {"line1 = 7seg 4", "line1 = 7seg 4 bank 2", "line1 = 16seg 4"};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        start_bus(2, lines[i]);
        update(0, 1234);
        update(1, 1111);
        restart_slave("s0");
        update(0, 1235);
        assert_int_equal(world_detail("s0", "pwm"), 98);
        assert_int_equal(world_stop(state), 0);
    }
}

static void test_a_restart_is_noticed_whatever_is_lit(void **state) {
    const char *quirks[] = {"inverted=false", "inverted=true", "inverted=true clears_to_zero=true"};
    for (unsigned i = 0; i < 3 * COUNT_OF(quirks); i++) {
        AUTO_FREE char *options = must_format("line1 = bar 2\nemulator = %s", quirks[i / 3]);
        start_bus(2, options);
        world_do("s0", "{'line1': {'bar': %u}, 'brightness': 10}", i % 3 * 50);
        world_do("s1", "{'line1': {'bar': 30}}");
        restart_slave("s0");
        WORLD_UNTIL(world_in_step("s0") && world_detail("s0", "pwm") == 10, 2 * SECOND);
        assert_int_equal(world_stop(state), 0);
    }
}

static void test_data_never_selects_another_slave(void **state) {
    (void)state;
    start_bus(2, "line1 = raw 12 at 148");
    world_do("s0", "{'line1': {'segments': [1, 2, 3, 4, 27, 58, 1, 5, 6, 7, 8, 9]}}");
    assert_true(world_in_step("s0"));
    assert_false(world_detail("s1", "selected"));
    assert_null(strstr(world_take_sent("s0"), "04 1B 3A 01"));
}

/* Pointer 27 is 1B, a colon is 3A, and the digit 0 is 48. */
static void test_a_pointer_and_its_string_never_select_another_slave(void **state) {
    (void)state;
    world_start("[display sign]\nprotocol = mca2x16\nport = emulator\naddress = 1\n"
                "sensors = none\nline1 = 16seg 30\n"
                "[display other]\nprotocol = mca2x16\nport = emulator\naddress = 48\n"
                "sensors = none\n");
    world_do("sign", "{'text': 'THE NEXT TRAIN LEAVES AT 12'}");
    world_take_sent("sign");
    world_do("sign", "{'text': 'THE NEXT TRAIN LEAVES AT 12:05'}");
    assert_null(strstr(world_take_sent("sign"), "1B 3A 30"));
    assert_false(world_detail("other", "selected"));
    assert_string_equal(world_line("sign", 1), "THE NEXT TRAIN LEAVES AT 12:05");
}

static void test_a_slave_that_dies_while_selected_holds_nobody_up_for_long(void **state) {
    (void)state;
    start_bus(2, "line1 = 7seg 3");
    update(1, 111);
    update(0, 111);
    world_poke("s0", "{'power': false}");
    world_post("s0", "{'text': 222}");
    for (unsigned i = 0; i < 10; i++)
        assert_true(update(1, 300 + i) < 80 * MSEC);
}

static void test_damage_at_any_byte_heals_on_every_slave(void **state) {
    (void)state;
    start_bus(2, "line1 = 7seg 3\nline2 = 14seg 3\nrefresh = 2\nemulator = buffer=fitting");
    for (unsigned i = 0; i < 4 * 40; i++) {
        cable_plan_fault(world_cable("s0"), i % 2 ? TO_HOST : TO_DEVICE,
                         i / 2 % 2 ? FAULT_DROP : FAULT_CORRUPT, i / 4, 0x01);
        world_post("s0", "{'line1': %u, 'line2': %u}", 100 + i, 500 + i);
        world_post("s1", "{'line1': %u, 'line2': %u}", 300 + i, 700 + i);
        world_run(6 * SECOND);
        for (unsigned slave = 0; slave < 2; slave++) {
            WORLD_UNTIL(world_in_step(names[slave]), 3 * SECOND);
            assert_int_equal(strtoul(world_line(names[slave], 1), NULL, 10), 100 + 200 * slave + i);
            assert_int_equal(world_emulator(names[slave])->stores, 0);
        }
    }
    world_forgive_losses();
}

int main(void) {
#define TEST(name) cmocka_unit_test_teardown(name, world_stop)
    const struct CMUnitTest tests[] = {
        TEST(test_sixteen_slaves_with_one_dead_and_one_that_restarts),
        TEST(test_a_flood_to_one_slave_does_not_starve_the_others),
        TEST(test_a_restart_just_before_an_update_is_noticed),
        TEST(test_a_restart_is_noticed_whatever_is_lit),
        TEST(test_data_never_selects_another_slave),
        TEST(test_a_pointer_and_its_string_never_select_another_slave),
        TEST(test_a_slave_that_dies_while_selected_holds_nobody_up_for_long),
        TEST(test_damage_at_any_byte_heals_on_every_slave),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
