/* A device that answers everything but one command. */
#include "daemon/link/link.h"
#include "protocols/registry.h"
#include "tests/support/world.h"

#define DISPLAY "[display d]\nprotocol = %s\nport = emulator\n%s\n"
#define CFA635 "crystalfontz", "model = cfa635\nsensors = none"

/* The module's error packets for the commands 13, 14 and 34. */
#define NO_CONTRAST "CD009575"
#define NO_BACKLIGHT "CE00FD5F"
#define NO_GPIO "E2006ED5"

/* Enough to tell a command and its value, without what a write may have behind them. */
enum { COMMAND_BYTES = 4 };

static void (*send_in_truth)(struct link *link, const struct exchange *exchange);
static struct cable_quirks last_write;

static void send_noted(struct link *link, const struct exchange *exchange) {
    struct quirk_bytes *noted = &last_write.refuses;
    if (exchange->length > 0) {
        noted->length = MIN(exchange->length, COMMAND_BYTES);
        memcpy(noted->bytes, exchange->bytes, noted->length);
    }
    send_in_truth(link, exchange);
}

static void start(const struct protocol *protocol, const char *more) {
    world_build(DISPLAY "sensors = none\n%s", protocol->name, protocol->example, more);
    cable_set_quirks(world_cable("d"), &last_write);
    WORLD_UNTIL(display_is_online(world_display("d")), 10 * SECOND);
}

/* Learns the last bytes by which a healthy device gets the command. */
static void learn_last_write(const struct protocol *protocol, const char *command) {
    static struct link_ops ops;
    last_write.refuses.length = 0;
    start(protocol, "");
    struct link *link = display_link(world_display("d"));
    ops = *link->ops;
    send_in_truth = ops.send;
    ops.send = send_noted;
    link->ops = &ops;
    world_do("d", "{%s}", command);
    assert_int_equal(world_stop(NULL), 0);
}

static void assert_text_goes_on(void) {
    const struct traffic *traffic = display_traffic(world_display("d"));
    uint64_t retries = traffic->retries;
    world_do("d", "{'text': '34'}");
    assert_contains(world_line("d", 1), "34");
    assert_int_equal(traffic->retries, retries);
    assert_int_equal(world_log_count("offline"), 0);
    world_forgive_losses();
}

static void assert_refused(const char *command, const char *words) {
    const struct outcome *outcome = world_send("d", "{'text': '12', %s}", command);
    assert_string_equal(outcome->code, "device_error");
    assert_contains(outcome->message, words);
    assert_null(strstr(outcome->message, "check the power"));
    assert_contains(world_line("d", 1), "12");
    assert_int_equal(world_log_count(words), 1);
    assert_text_goes_on();
}

/* With the same in the config, the display starts as it does from stored state. */
static void check_unanswered(const struct protocol *protocol, const char *command, const char *name,
                             const char *config) {
    AUTO_FREE char *words = must_format("%s: the device does not take", name);
    print_message("%s %s\n", protocol->name, command);
    learn_last_write(protocol, command);
    start(protocol, "");
    assert_refused(command, words);
    assert_int_equal(world_stop(NULL), 0);
    if (!config)
        return;
    start(protocol, config);
    WORLD_UNTIL(world_log_count(words) == 1, 10 * SECOND);
    world_do("d", "{'text': '1'}");
    assert_text_goes_on();
    assert_int_equal(world_stop(NULL), 0);
}

static void no_setting_of_any_protocol_takes_the_text_with_it(void **state) {
    (void)state;
    for (const struct protocol *const *protocol = protocols; *protocol; protocol++) {
        last_write.refuses.length = 0;
        start(*protocol, "");
        struct capabilities has = *display_capabilities(world_display("d"));
        assert_int_equal(world_stop(NULL), 0);
        if (has.dimmable)
            check_unanswered(*protocol, "'brightness': 90", "brightness", "brightness = 90");
        if (has.contrast)
            check_unanswered(*protocol, "'contrast': 90", "contrast", "contrast = 90");
        for (int group = 0; group < SWITCH_SYMBOLS; group++) {
            AUTO_FREE char *command = must_format("'%s': {'%s': true}", switch_group_names[group],
                                                  has.switches[group].names[0]);
            if (has.switches[group].count)
                check_unanswered(*protocol, command, switch_group_names[group], NULL);
        }
    }
}

static void a_setting_that_is_sent_unasked_can_be_left_out_too(void **state) {
    static const char *const cases[][4] = {
        {"dca2x16", "line1 = 7seg 4", "refuses=1B31 refusal=57", "answered WRONG VALUE"},
        {"mca2x16", "line1 = 7seg 4\naddress = 3", "refuses=1B31", "command 1B 31 62"},
        {"bifc", "", "refuses=49 refusal=213E", "brightness: "},
        {"crystalfontz", "", "refuses=0E01", "brightness: "},
        {"matrixorbital", "", "refuses=FE42", "brightness: "},
        {"superlcd", "", "refuses=FF0508", "outputs: the device does not take any"},
        {"ks480", "glass = demo", "refuses=1C01019E", "leds: the device does not take any"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        print_message("%s\n", cases[i][0]);
        world_start(DISPLAY "sensors = none\nemulator = %s", cases[i][0], cases[i][1], cases[i][2]);
        WORLD_UNTIL(world_log_count(cases[i][3]) == 1, 8 * SECOND);
        world_run(SECOND);
        assert_text_goes_on();
        assert_int_equal(world_stop(state), 0);
    }
}

/* A Super LCD finds that out by itself, and an HD44780 has no command for it. */
static void a_backlight_that_is_not_dimmable_is_named_as_such(void **state) {
    const struct protocol *protocol = protocol_find("ks480", NULL);
    (void)state;
    learn_last_write(protocol, "'backlight': false");
    start(protocol, "");
    assert_refused("'backlight': false", "backlight: the device does not take false");
}

/* The plate's latch for red alone. The Matrix Orbital backpack answers nothing, so refuses nothing.
 */
static void a_color_does_not_take_the_light_with_it(void **state) {
    (void)state;
    world_start(DISPLAY "emulator = refuses=0A80", "hd44780", "backpack = adafruit_plate");
    assert_refused("'color': '#f00'", "color: the device does not take #ff0000");
    world_do("d", "{'backlight': false}");
    assert_int_equal(world_glass("d")->brightness, 0);
    world_do("d", "{'backlight': true, 'color': '#0f0'}");
    assert_int_equal(display_shown_settings(world_display("d"))->color, 0x00FF00);
}

static void a_slow_link_hides_no_refusal(void **state) {
    (void)state;
    world_start(DISPLAY "emulator = refuses=FE50 delay=0.3", "matrixorbital", "");
    assert_contains(world_send("d", "{'text': '12', 'contrast': 9}")->message, "contrast: ");
    assert_true(display_is_online(world_display("d")));
    assert_string_equal(world_line("d", 1), "12");
}

static void the_test_pattern_does_without_a_brightness_that_is_refused(void **state) {
    (void)state;
    world_start(DISPLAY "brightness = 30\nemulator = refuses=0E0164 refusal=" NO_BACKLIGHT, CFA635);
    world_do("d", "{'test': true}");
    assert_string_equal(world_line("d", 1), "1/4");
    world_forgive_losses();
}

static void another_value_is_tried_at_once(void **state) {
    (void)state;
    world_start(DISPLAY "emulator = refuses=0D01FE refusal=" NO_CONTRAST, CFA635);
    assert_refused("'contrast': 100, 'brightness': 30",
                   "contrast: the device does not take 100, so the display goes on without it (the "
                   "module refused");
    assert_int_equal(world_glass("d")->brightness, 30);
    assert_string_equal(world_send("d", "{'contrast': 100}")->code, "device_error");
    world_do("d", "{'contrast': 50}");
    assert_int_equal(world_detail("d", "contrast"), 127);
}

static void one_switch_does_not_take_the_others(void **state) {
    (void)state;
    world_start(DISPLAY "emulator = refuses=220209 refusal=" NO_GPIO, CFA635);
    assert_refused("'leds': {'green1': true, 'green2': true, 'green3': true}",
                   "leds: the device does not take \"green2\"");
    world_do("d", "{'leds': {'green4': true}}");
    assert_int_equal(world_glass("d")->switches[SWITCH_LEDS], 0x0D);
}

static void a_refusal_is_tried_again_ever_more_rarely(void **state) {
    (void)state;
    world_start(DISPLAY "refresh = 0\ncontrast = 50\nemulator = refuses=0D01", CFA635);
    world_run(5 * SECOND);
    uint64_t retries = display_traffic(world_display("d"))->retries;
    world_run(600 * SECOND);
    assert_int_equal(display_traffic(world_display("d"))->retries, retries + 3);
    assert_int_equal(world_log_count("contrast: "), 1);
    cable_set_quirks(world_cable("d"), &(struct cable_quirks){0});
    world_run(3600 * SECOND);
    assert_int_equal(world_detail("d", "contrast"), 127);
}

static void outputs_stay_as_they_are_while_another_setting_is_sought(void **state) {
    (void)state;
    world_start(DISPLAY "sensors = none", "superlcd", "");
    world_do("d", "{'outputs': {'1': true}}");
    cable_set_quirks(world_cable("d"), &(struct cable_quirks){.refuses = {{'x', 'y'}, 2}});
    world_post("d", "{'text': 'xy'}");
    WORLD_UNTIL(display_traffic(world_display("d"))->retries == 2, SECOND);
    const struct outcome *outcome = world_post("d", "{'text': 'ab', 'outputs': {'2': true}}");
    while (!outcome->known) {
        assert_true(world_glass("d")->switches[SWITCH_OUTPUTS] & 2);
        world_run(MSEC);
    }
    assert_string_equal(outcome->status, "done");
    assert_int_equal(world_glass("d")->switches[SWITCH_OUTPUTS], 6);
}

static void a_command_that_the_text_needs_is_named(void **state) {
    (void)state;
    world_start(DISPLAY "emulator = refuses=1F03", CFA635);
    assert_string_equal(world_send("d", "{'text': '7'}")->status, "pending");
    const char *error = display_error(world_display("d"));
    assert_contains(error, "no answer on emulator to the command 1F 03 00 00 37");
    assert_contains(error, "for drawing, though the device answers others");
    assert_int_equal(world_log_count("does not take"), 0);
}

static void a_poll_that_is_never_answered_is_named_once(void **state) {
    (void)state;
    world_start(DISPLAY "sensors = input_voltage:2\nemulator = refuses=1B37", "dca2x16",
                "line1 = 7seg 4");
    world_run(60 * SECOND);
    assert_int_equal(world_log_count("to the command 1B 37, for reading input_voltage"), 1);
    assert_contains(world_send("d", "{'read': 'input_voltage'}")->message, "the command 1B 37");
    assert_int_equal(world_log_count("offline"), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        WORLD_TEST(no_setting_of_any_protocol_takes_the_text_with_it, NULL),
        WORLD_TEST(a_setting_that_is_sent_unasked_can_be_left_out_too, NULL),
        WORLD_TEST(a_backlight_that_is_not_dimmable_is_named_as_such, NULL),
        WORLD_TEST(a_color_does_not_take_the_light_with_it, NULL),
        WORLD_TEST(the_test_pattern_does_without_a_brightness_that_is_refused, NULL),
        WORLD_TEST(a_slow_link_hides_no_refusal, NULL),
        WORLD_TEST(another_value_is_tried_at_once, NULL),
        WORLD_TEST(one_switch_does_not_take_the_others, NULL),
        WORLD_TEST(a_refusal_is_tried_again_ever_more_rarely, NULL),
        WORLD_TEST(outputs_stay_as_they_are_while_another_setting_is_sought, NULL),
        WORLD_TEST(a_command_that_the_text_needs_is_named, NULL),
        WORLD_TEST(a_poll_that_is_never_answered_is_named_once, NULL),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
