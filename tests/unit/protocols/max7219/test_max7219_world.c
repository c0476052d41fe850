/* Chains of MAX7219s under the whole stack. */
#include "tests/support/world.h"

#define SECTION "[display d]\nprotocol = max7219\nport = emulator\n"
#define MIXED SECTION "line1 = matrix 32\nline2 = 7seg 8\n"
#define REFRESH (10 * SECOND)

enum { CHIPS = 5, REGISTERS = 13 };

static struct sight {
    struct glass glass;
    unsigned bytes, changes;
} sight;

static void look_after_byte(void *emulator, enum direction direction, uint8_t byte, usec_t time) {
    struct glass now;
    struct problem why;
    (void)byte, (void)time;
    emulator_look(emulator, &now);
    sight.bytes += direction == TO_DEVICE;
    sight.changes +=
        now.brightness != sight.glass.brightness ||
        !glass_shows(&((struct emulator *)emulator)->capabilities, &now, &sight.glass.frame, &why);
}

static void watch_glass(void) {
    sight = (struct sight){.glass = *world_glass("d")};
    cable_observe(world_cable("d"), look_after_byte, world_emulator("d"));
}

static void show_both(void) {
    world_do("d", "{'line1': 'Hi 42', 'line2': '-12.5', 'brightness': 40}");
    world_run(SECOND);
}

static bool shows_both(void) {
    return world_in_step("d") && world_glass("d")->brightness == 41;
}

static void test_every_register_is_sent_again_every_ten_seconds_unseen(void **state) {
    (void)state;
    world_start(MIXED);
    show_both();
    assert_string_equal(world_line("d", 1), "Hi 42");
    assert_contains(world_line("d", 2), "-12.5");
    watch_glass();
    world_run(3 * REFRESH);
    assert_int_equal(sight.bytes, 3 * REGISTERS * CHIPS * 2);
    assert_int_equal(sight.changes, 0);
}

static void test_junk_is_never_lit(void **state) {
    (void)state;
    world_start(MIXED);
    world_poke("d", "{'power': false}");
    world_poke("d", "{'power': true}");
    watch_glass();
    WORLD_UNTIL(world_glass("d")->brightness == 100, REFRESH);
    assert_int_equal(sight.changes, 0); /* the last message lit a blank glass */
    assert_true(world_in_step("d"));
}

static void upset(unsigned chip, uint8_t address, uint8_t data) {
    struct cable *cable = world_cable("d");
    cable_bus_begin(cable, UNADDRESSED, false);
    for (unsigned i = CHIPS; i-- > 0;) {
        cable_bus_clock(cable, i == chip ? address : 0);
        cable_bus_clock(cable, data);
    }
    cable_bus_end(cable);
}

static void test_noise_in_any_register_heals_also_while_updates_go_on(void **state) {
    static const uint8_t words[][2] = {{0x02, 0x5A}, {0x09, 0xFF}, {0x0A, 0x0F},
                                       {0x0B, 0x03}, {0x0C, 0x00}, {0xFF, 0xFF}};
    (void)state;
    world_start(MIXED);
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        show_both();
        upset(3, words[i][0], words[i][1]);
        assert_false(shows_both());
        for (unsigned second = 0; second < 10; second++) {
            world_do("d", "{'line2': '%u'}", second);
            world_run(SECOND);
        }
        assert_true(shows_both());
    }
}

static void test_a_chain_that_wakes_in_test_mode_is_healed(void **state) {
    (void)state;
    world_start(MIXED "emulator = wakes=lit shared_bus=true");
    show_both();
    world_poke("d", "{'power': false}");
    world_poke("d", "{'power': true}");
    assert_string_equal(world_line("d", 2), "8.8.8.8.8.8.8.8.");
    WORLD_UNTIL(shows_both(), REFRESH);
}

static void test_text_scrolls_dot_by_dot(void **state) {
    (void)state;
    world_start(SECTION "line1 = matrix 32\n");
    world_do("d", "{'text': 'Too long for four modules'}");
    for (unsigned step = 0; step < 20; step++) {
        struct glass before = *world_glass("d");
        unsigned frames = world_event_count("d", EVENT_FRAME);
        WORLD_UNTIL(world_event_count("d", EVENT_FRAME) > frames, step ? 60 * MSEC : 2 * SECOND);
        for (unsigned x = 0; x < 31; x++)
            assert_int_equal(world_glass("d")->frame.cells[x].pattern,
                             before.frame.cells[x + 1].pattern);
    }
}

static void test_the_longest_chain_is_repainted(void **state) {
    (void)state;
    world_start(SECTION "line1 = matrix 160\nline2 = matrix 160\nrotation = 270\n");
    world_do("d", "{'text': ['Forty chips in one chain', 'and two lines']}");
    world_run(REFRESH);
    assert_string_equal(world_line("d", 1), "Forty chips in one chain");
    assert_string_equal(world_line("d", 2), "and two lines");
}

static void test_what_a_native_command_drew_lasts_until_the_next_content(void **state) {
    (void)state;
    world_start(SECTION "line1 = 7seg 8\n");
    world_do("d", "{'native': {'command': 'decode_mode', 'digits': 128}}");
    world_do("d", "{'native': {'command': 'digit', 'digit': 7, 'data': 12}}");
    world_run(2 * REFRESH);
    assert_string_equal(world_line("d", 1), "H");
    world_do("d", "{'text': '12345678'}");
    assert_string_equal(world_line("d", 1), "12345678");
    assert_contains(
        world_send("d", "{'native': {'command': 'intensity', 'level': 1, 'chip': 1}}")->message,
        "the last of this chain is 0");
}

static void test_the_emulator_counts_a_short_message(void **state) {
    (void)state;
    world_start(MIXED);
    cable_transfer(world_cable("d"), UNADDRESSED, &(struct exchange){{0x0A, 0x01}, .length = 2},
                   NULL);
    assert_contains(world_emulator("d")->first_loss, "one word for each chip");
    world_forgive_losses();
}

int main(void) {
    const struct CMUnitTest tests[] = {
        WORLD_TEST(test_every_register_is_sent_again_every_ten_seconds_unseen, NULL),
        WORLD_TEST(test_junk_is_never_lit, NULL),
        WORLD_TEST(test_noise_in_any_register_heals_also_while_updates_go_on, NULL),
        WORLD_TEST(test_a_chain_that_wakes_in_test_mode_is_healed, NULL),
        WORLD_TEST(test_text_scrolls_dot_by_dot, NULL),
        WORLD_TEST(test_the_longest_chain_is_repainted, NULL),
        WORLD_TEST(test_what_a_native_command_drew_lasts_until_the_next_content, NULL),
        WORLD_TEST(test_the_emulator_counts_a_short_message, NULL),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
