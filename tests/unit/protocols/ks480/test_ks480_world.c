/* The whole stack against the KS480 emulator, on both buses and both sides of each quirk. */
#include <stdlib.h>

#include "tests/support/world.h"

#define LONG_TEXT "Supercalifragilisticexpialidocious"

static const char *variant;

static void start(const char *options) {
    world_start("[display lcd]\nprotocol = ks480\nglass = demo\n%s\n%s\n", variant, options);
}

static void start_on_i2c(const char *options) {
    variant = "port = emulator";
    start(options);
}

static bool shows(unsigned line, const char *text) {
    return strcmp(world_line("lcd", line), text) == 0;
}

static const char *detail_text(const char *name) {
    static char text[16];
    const struct fields *details = &world_glass("lcd")->details;
    const struct field *field = fields_find(details, name);
    memcpy(text, details->storage + field->offset, field->length);
    text[field->length] = '\0';
    return text;
}

/* Too short for any transfer to go unanswered. */
static void reset_silently(void) {
    cable_advance(world_cable("lcd"), clock_now());
    emulator_set_power(world_emulator("lcd"), false);
    emulator_set_power(world_emulator("lcd"), true);
    assert_true(shows(1, ""));
}

static void for_each_variant(void (*test)(void)) {
    static const char *const variants[] = {
        "port = emulator",
        "port = emulator:spi",
        "port = emulator\nemulator = status_bytes=8 busy=0.02",
        "port = emulator:spi\nemulator = status_bytes=8 lcd_at_reset=true",
        "port = emulator:spi\nemulator = clock=2001 busy=0.02",
        "port = emulator\nemulator = clock=dead busy=0",
    };
    for (size_t i = 0; i < COUNT_OF(variants); i++) {
        variant = variants[i];
        test();
        if (i + 1 < COUNT_OF(variants))
            assert_int_equal(world_stop(NULL), 0);
    }
}

static void show_everything(void) {
    start("");
    world_do("lcd", "{'line1':'Hello','line2':'-12.5','line3':'World','line4':{'bar':60},"
                    "'symbols':{'battery':true},'leds':{'3':true},'contrast':100}");
    assert_string_equal(world_line("lcd", 1), "Hello");
    assert_string_equal(world_line("lcd", 2), "  -12.5");
    assert_string_equal(world_line("lcd", 3), "World");
    const struct glass *glass = world_glass("lcd");
    assert_int_equal(glass->frame.cells[26].pattern, 0x3FF);
    assert_int_equal(glass->frame.cells[27].pattern, 0x3);
    assert_int_equal(glass->switches[SWITCH_SYMBOLS], 2);
    assert_int_equal(glass->switches[SWITCH_LEDS], 2);
    assert_int_equal(world_detail("lcd", "test_leds"), 0);

    world_poke("lcd", "{'key':'2'}");
    world_poke("lcd", "{'key':'2'}");
    world_run(2 * SECOND);
    assert_string_equal(world_take_keys("lcd"), "2:press 2:press");

    reset_silently();
    WORLD_UNTIL(shows(1, "Hello") && world_glass("lcd")->switches[SWITCH_LEDS] == 2, 62 * SECOND);
    assert_int_equal(world_detail("lcd", "power_mode"), 0);
}

static void test_everything_shows_and_returns(void **state) {
    (void)state;
    for_each_variant(show_everything);
}

static void scroll_and_blink(void) {
    start("");
    world_do("lcd", "{'line1':'" LONG_TEXT "','line3':'Alarm','blink':true}");
    WORLD_UNTIL(shows(1, "xpialidociou"), 30 * SECOND);
    WORLD_UNTIL(world_glass("lcd")->frame.blink, 100 * MSEC);
    for (int i = 0; i < 4; i++) {
        world_do("lcd", "{'line3':'Alarm %d'}", i);
        world_run(750 * MSEC);
        WORLD_UNTIL(world_in_step("lcd"), SECOND);
    }
    world_do("lcd", "{'text':'Calm'}");
    world_run(SECOND);
    assert_string_equal(world_line("lcd", 1), "Calm");
    assert_true(world_in_step("lcd"));
}

static void test_scrolling_and_blinking(void **state) {
    (void)state;
    for_each_variant(scroll_and_blink);
}

/* Windows onto one text are often a shift apart; the wider ones scroll. */
static void draw_at_random(void) {
    static const char source[] = "12.34 AbC_5678.9-0 HELP 11 22 3.3 oC 4455 6677 8899 00";
    uint64_t seed = 480;
    start("line1 = 7seg 32\nline2 = 7seg 12 reversed\npoints = line2:60:11\nline3 = bar 9 steps 3\n"
          "segment_order = cafbged\nrefresh = 7");
    for (int i = 0; i < 120; i++) {
        unsigned line = 1 + random_below(&seed, 2);
        int length = (line == 1 ? 30 : 10) + (int)random_below(&seed, 2) * 12;
        world_do("lcd", "{'line%u':'%.*s','line3':{'bar':%u},'blink':%s}", line, length,
                 source + random_below(&seed, 3), random_below(&seed, 101),
                 random_below(&seed, 4) ? "false" : "true");
        assert_true(world_in_step("lcd"));
        world_run(random_below(&seed, 700) * MSEC);
        WORLD_UNTIL(world_in_step("lcd"), SECOND);
    }
}

static void test_the_glass_follows_any_sequence_of_frames(void **state) {
    (void)state;
    for_each_variant(draw_at_random);
}

static void test_native_scrolling_costs_no_bytes_and_survives_a_repaint(void **state) {
    (void)state;
    start_on_i2c("refresh = 10");
    world_do("lcd", "{'line1':'" LONG_TEXT "'}");
    world_take_sent("lcd");
    world_run(5 * SECOND);
    assert_string_equal(world_take_sent("lcd"), "");
    WORLD_UNTIL(shows(1, "xpialidociou"), 14 * SECOND);
    assert_true(world_detail("lcd", "table_loads") > 1);
}

static void test_a_silent_reset_is_mended_at_once(void **state) {
    (void)state;
    start_on_i2c("");
    world_do("lcd", "{'text':'Kept'}");
    assert_int_equal(world_detail("lcd", "table_loads"), 1);
    for (int i = 0; i < 5; i++) {
        reset_silently();
        WORLD_UNTIL(shows(1, "Kept"), SECOND);
    }
}

static void test_a_damaged_length_ends_in_a_watchdog_reset_and_recovery(void **state) {
    (void)state;
    start_on_i2c("");
    cable_plan_fault(world_cable("lcd"), TO_DEVICE, FAULT_CORRUPT, 1, 0xF0);
    world_send("lcd", "{'text':'Kept'}");
    WORLD_UNTIL(shows(1, "Kept"), 2 * SECOND);
    assert_int_equal(world_detail("lcd", "restarts"), 1);
    world_forgive_losses();
}

static void test_a_system_clock_that_is_set_late_is_no_reset(void **state) {
    (void)state;
    virtual_clock_set_wall(5);
    start_on_i2c("time_object = 50\ndate_object = 60");
    world_run(10 * SECOND);
    virtual_clock_set_wall(1798761590); /* 2026-12-31T23:59:50Z */
    WORLD_UNTIL(strcmp(detail_text("time"), "235955") == 0, 7 * SECOND);
    world_run(10 * SECOND);
    assert_string_equal(detail_text("date"), "270101");
    assert_int_equal(world_detail("lcd", "table_loads"), 1);
}

static void test_a_clock_that_a_user_sets_is_kept(void **state) {
    (void)state;
    start_on_i2c("");
    world_do("lcd", "{'native':{'command':'rtc','year':40,'month':2,'day':28,'hour':23,"
                    "'minute':59,'second':50}}");
    world_run(15 * SECOND);
    assert_int_equal(world_detail("lcd", "table_loads"), 1);
    const struct outcome *status = world_do("lcd", "{'native':{'command':'read_status'}}");
    assert_contains(outcome_text(status, "time"), "2040-02-29T00:00:0");
    assert_int_equal(outcome_number(status, "version"), 4);

    world_do("lcd", "{'native':{'command':'rtc','on':false}}");
    world_run(15 * SECOND);
    assert_int_equal(world_detail("lcd", "table_loads"), 1);
}

static void test_a_dead_clock_is_given_up_with_one_warning(void **state) {
    (void)state;
    start_on_i2c("emulator = clock=dead");
    double loads = world_detail("lcd", "table_loads");
    world_run(30 * SECOND);
    assert_int_equal(world_detail("lcd", "table_loads"), loads);
    assert_int_equal(world_log_count("does not keep its time"), 1);
}

static void test_the_event_pin_replaces_polling(void **state) {
    (void)state;
    start_on_i2c("event_gpio = gpiochip0:17");
    world_do("lcd", "{'text':'Kept'}");
    for (int i = 0; i < 3; i++) {
        world_run(330 * MSEC);
        world_poke("lcd", "{'key':'5'}");
        world_run(10 * MSEC);
        assert_string_equal(world_take_keys("lcd"), "5:press");
        world_run(SECOND);
    }
    reset_silently();
    WORLD_UNTIL(shows(1, "Kept"), 2 * SECOND);
}

static void test_a_native_status_read_publishes_its_keys(void **state) {
    (void)state;
    start_on_i2c("");
    world_do("lcd", "{'native':{'command':'read_status'}}");
    emulator_set_key(world_emulator("lcd"), 2, true);
    assert_int_equal(
        outcome_number(world_do("lcd", "{'native':{'command':'read_status'}}"), "keys"), 4);
    assert_string_equal(world_take_keys("lcd"), "3:press");
}

static void test_a_beep_is_timed_and_wakes_the_chip(void **state) {
    (void)state;
    start_on_i2c("");
    world_do("lcd", "{'native':{'command':'sleep','mode':'sleep'}}");
    world_post("lcd", "{'beep':{'frequency':1000,'duration':0.5}}");
    world_run(450 * MSEC);
    assert_int_equal(world_detail("lcd", "buzzer"), 1019);
    world_run(100 * MSEC);
    assert_int_equal(world_detail("lcd", "buzzer"), 0);
    assert_int_equal(world_detail("lcd", "beeps"), 1);
}

static void test_content_takes_the_glass_back_from_natives(void **state) {
    (void)state;
    start_on_i2c("refresh = 5");
    world_do("lcd", "{'native':{'command':'print_14seg_string','object':0,'text':'Mine'}}");
    world_do("lcd", "{'native':{'command':'attribute','object':12,'attribute':'forward'}}");
    world_do("lcd", "{'native':{'command':'rtc','print_time':true,'time_object':12}}");
    world_run(12 * SECOND);
    assert_string_equal(world_line("lcd", 1), "Mine");
    assert_false(shows(2, ""));
    world_do("lcd", "{'native':{'command':'object_table','data':'01'}}");
    world_do("lcd", "{'text':'Ours'}");
    world_run(2 * SECOND);
    assert_string_equal(world_line("lcd", 1), "Ours");
    assert_true(world_in_step("lcd"));
    world_do("lcd", "{'native':{'command':'reset'}}");
    WORLD_UNTIL(world_detail("lcd", "restarts") == 1 && shows(1, "Ours"), SECOND);
}

static void test_natives_that_would_harm_the_chip_are_refused(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"'lcd_ram_write','address':63,'data':'0000'", "address 64"},
        {"'segment_table','data':'0000000000'", "multiple of 4"},
        {"'scroll_text'", "either text or codes"},
        {"'scroll_text','text':'a\\u0001'", "byte 2"},
        {"'print_7seg_string','object':0,'codes':'80'", "00 to 7F"},
        {"'print_16seg_string','object':127,'text':'ab'", "object 128"},
        {"'print_bar_string','object':0,'values':'11'", "00 to 10"},
        {"'shift_left','object':100,'count':29", "object 128"},
        {"'attribute','object':127,'attribute':'blink','count':2", "object 128"},
        {"'scroll','object':0,'count':4,'length':0", "length"},
        {"'rtc','year':25,'month':2,'day':29", "no day 29"},
    };
    start_on_i2c("");
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(world_send("lcd", "{'native':{'command':%s}}", cases[i][0])->message,
                        cases[i][1]);
}

static void test_a_point_that_the_glass_lacks_is_not_said_to_be_shown(void **state) {
    (void)state;
    start_on_i2c("line1 = 7seg 4 at 0\npoints = line1:15:3");
    world_do("lcd", "{'line1':'1.234.'}");
    assert_true(shows(1, "1.234"));
    assert_true(world_in_step("lcd"));
}

#define TEST(name) cmocka_unit_test_teardown(name, world_stop)

int main(void) {
    setenv("TZ", "UTC", 1);
    const struct CMUnitTest tests[] = {
        TEST(test_everything_shows_and_returns),
        TEST(test_scrolling_and_blinking),
        TEST(test_the_glass_follows_any_sequence_of_frames),
        TEST(test_native_scrolling_costs_no_bytes_and_survives_a_repaint),
        TEST(test_a_point_that_the_glass_lacks_is_not_said_to_be_shown),
        TEST(test_a_silent_reset_is_mended_at_once),
        TEST(test_a_damaged_length_ends_in_a_watchdog_reset_and_recovery),
        TEST(test_a_system_clock_that_is_set_late_is_no_reset),
        TEST(test_a_clock_that_a_user_sets_is_kept),
        TEST(test_a_dead_clock_is_given_up_with_one_warning),
        TEST(test_the_event_pin_replaces_polling),
        TEST(test_a_native_status_read_publishes_its_keys),
        TEST(test_a_beep_is_timed_and_wakes_the_chip),
        TEST(test_content_takes_the_glass_back_from_natives),
        TEST(test_natives_that_would_harm_the_chip_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
