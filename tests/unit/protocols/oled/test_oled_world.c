/* From a command to the glass. */
#include "tests/support/world.h"

#define OLED "[display d]\nprotocol = %s\nport = emulator\n"

static const char *const chips[] = {"ssd1306", "sh1106"};

static size_t bus_bytes;

/* A gap before a byte means that an address went first. */
static void count_byte(void *last_at, enum direction direction, uint8_t byte, usec_t time) {
    (void)direction, (void)byte;
    bool follows =
        time - *(usec_t *)last_at <= wire_time(&display_config(world_display("d"))->setup, 1);
    bus_bytes += follows ? 1 : 2;
    *(usec_t *)last_at = time;
}

static size_t dearest_digit(unsigned line) {
    size_t most = 0;
    for (unsigned pair = 0; pair < 100; pair++) {
        world_do("d", "{'line%u': 'T 2%u C'}", line, pair / 10);
        uint64_t received = display_traffic(world_display("d"))->bytes_received;
        bus_bytes = 0;
        world_do("d", "{'line%u': 'T 2%u C'}", line, pair % 10);
        if (display_traffic(world_display("d"))->bytes_received == received) /* no check came */
            most = MAX(most, bus_bytes);
    }
    assert_true(world_in_step("d"));
    return most;
}

static void test_one_digit_costs_at_most_30_bytes(void **state) {
    for (unsigned i = 0; i < 4; i++) {
        usec_t last_at = 0;
        world_start(OLED "rotation = %u", chips[i % 2], 90 * i);
        cable_observe(world_cable("d"), count_byte, &last_at);
        for (unsigned line = 1; line <= display_capabilities(world_display("d"))->line_count;
             line++)
            assert_in_range(dearest_digit(line), 8, 30);
        assert_int_equal(world_stop(state), 0);
    }
}

static void cut_power(usec_t duration) {
    world_poke("d", "{'power': false}");
    world_run(duration);
    world_poke("d", "{'power': true}");
    assert_false(world_in_step("d"));
}

static void test_a_power_cut_is_healed_within_5_seconds(void **state) {
    static const char *const texts[] = {"Still",
                                        "This one is so long that it scrolls all the time"};
    for (unsigned i = 0; i < 4; i++) {
        world_start(OLED "refresh = 0\nscroll_step = 0.02", chips[i % 2]);
        world_do("d", "{'line1': '%s', 'line2': 'here'}", texts[i / 2]);
        for (usec_t phase = 0; phase < 2500 * MSEC; phase += 350 * MSEC) {
            world_run(phase);
            cut_power(phase / (350 * MSEC) % 2 * phase);
            WORLD_UNTIL(world_in_step("d"), 5 * SECOND);
        }
        assert_int_equal(world_stop(state), 0);
    }
}

static void test_a_power_cut_in_the_dark_leaves_no_junk(void **state) {
    (void)state;
    world_start(OLED, "sh1106");
    world_do("d", "{'text': 'Morning', 'brightness': 0}");
    assert_true(world_in_step("d"));
    world_poke("d", "{'power': false}");
    world_poke("d", "{'power': true}");
    world_do("d", "{'brightness': 100}");
    assert_true(world_in_step("d"));
    assert_int_equal(world_glass("d")->brightness, 100);
}

static void test_on_spi_the_repaint_heals_a_power_cut(void **state) {
    (void)state;
    world_start("[display d]\nprotocol = ssd1306\nport = emulator:spi\ndc_gpio = 0:24");
    world_do("d", "{'text': 'Blind'}");
    cut_power(SECOND);
    WORLD_UNTIL(world_in_step("d"), 60 * SECOND);
    assert_string_equal(world_send("d", "{'native': {'command': 'read_status'}}")->code,
                        "unsupported");
}

static void test_on_spi_restart_gives_the_pulse_that_some_need(void **state) {
    (void)state;
    world_start("[display d]\nprotocol = ssd1306\nport = emulator:spi\ndc_gpio = 0:24\n"
                "reset_gpio = 0:25\nemulator = needs_reset=true");
    world_do("d", "{'text': 'Blind'}");
    cut_power(SECOND);
    world_do("d", "{'native': {'command': 'restart'}}");
    WORLD_UNTIL(world_in_step("d"), SECOND);
}

static bool is_lit(int x, int y) {
    return bitmap_get(&world_glass("d")->dots, x, y);
}

static void test_native_commands_last_until_the_next_content(void **state) {
    (void)state;
    world_start(OLED, "ssd1306");
    world_do("d", "{'native': {'command': 'invert'}}");
    assert_true(is_lit(127, 63));
    world_do("d", "{'native': {'command': 'invert', 'on': false}}");
    world_do("d", "{'native': {'command': 'send_commands', 'data': 'B7 0F 17'}}");
    world_do("d", "{'native': {'command': 'send_data', 'data': '80'}}");
    world_run(70 * SECOND);
    assert_true(is_lit(127, 63) && !is_lit(127, 62));
    world_do("d", "{'native': {'command': 'all_on'}}");
    assert_true(is_lit(127, 62));
    world_do("d", "{'native': {'command': 'send_commands', 'data': '2F AE'}}");
    world_run(10 * SECOND);
    assert_false(outcome_number(world_do("d", "{'native': {'command': 'read_status'}}"), "on"));

    world_do("d", "{'text': 'Back'}");
    assert_true(world_in_step("d"));
    assert_int_equal(display_traffic(world_display("d"))->retries, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        WORLD_TEST(test_one_digit_costs_at_most_30_bytes, NULL),
        WORLD_TEST(test_a_power_cut_is_healed_within_5_seconds, NULL),
        WORLD_TEST(test_a_power_cut_in_the_dark_leaves_no_junk, NULL),
        WORLD_TEST(test_on_spi_the_repaint_heals_a_power_cut, NULL),
        WORLD_TEST(test_on_spi_restart_gives_the_pulse_that_some_need, NULL),
        WORLD_TEST(test_native_commands_last_until_the_next_content, NULL),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
