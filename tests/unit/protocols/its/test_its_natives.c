/* Every command of the ITS manuals, through `native`. */
#include "tests/support/world.h"

#define LINES "port = emulator\nsensors = none\nline1 = 7seg 4\nline2 = 14seg 10 at 10\n"
#define DCA "[display d]\nprotocol = dca2x16\n" LINES
#define MCA "[display d]\nprotocol = mca2x16\n" LINES

enum { FONT_DIGITS = 2048 };

static const struct outcome *native(const char *name, const char *arguments) {
    return world_do("d", "{'native': {'command': '%s'%s%s}}", name, *arguments ? "," : "",
                    arguments);
}

static double native_value(const char *name, const char *arguments) {
    return outcome_number(native(name, arguments), "value");
}

static void assert_fails(const char *name, const char *arguments, const char *code,
                         const char *message) {
    const struct outcome *outcome = world_send("d", "{'native': {'command': '%s'%s%s}}", name,
                                               *arguments ? "," : "", arguments);
    assert_string_equal(outcome->code, code);
    assert_contains(outcome->message, message);
}

static void use_memory_and_strings(void) {
    native("test", "");
    native("fill", "'value': 127");
    assert_string_equal(world_line("d", 1), "8888");
    native("write_byte", "'address': 0, 'value': 6");
    native("write_block", "'address': 1, 'data': '5B4F'");
    assert_string_equal(world_line("d", 1), "1238");
    assert_int_equal(native_value("read_byte", "'address': 1"), 0x5B);
    const struct outcome *block = native("read_block", "'address': 2, 'count': 2");
    assert_int_equal(strcasecmp(outcome_text(block, "data"), "4F7F"), 0);

    native("set_digit_pointer", "'address': 1");
    native("write_string", "'data': '091011'");
    assert_string_equal(world_line("d", 1), "19. 8");
    assert_int_equal(native_value("get_digit_pointer", ""), 3);
    native("set_character_pointer", "'bank': 2, 'position': 2");
    native("write_text", "'bank': 2, 'text': 'Hi'");
    assert_string_equal(world_line("d", 2), "  Hi");
    assert_int_equal(native_value("get_character_pointer", "'bank': 2"), 4);

    world_do("d", "{'text': '7'}");
    assert_true(world_in_step("d"));
    assert_int_equal(native_value("read_byte", "'address': 100"), 0);
}

static void test_memory_and_strings_in_both_message_modes(void **state) {
    (void)state;
    world_start(DCA "emulator = status_answer=old_mode");
    use_memory_and_strings();
    native("set_status", "'literal': true");
    use_memory_and_strings();
    assert_true((int)world_detail("d", "status") & 0x80);
    assert_int_equal(display_traffic(world_display("d"))->timeouts, 0);
}

static void test_pwm_and_status_are_saved(void **state) {
    (void)state;
    world_start(DCA "emulator = buffer=fitting");
    native("set_pwm", "'value': 87");
    world_do("d", "{'text': '1'}");
    world_run(6 * SECOND);
    assert_int_equal(native_value("get_pwm", ""), 87);
    native("set_status", "'bank2': true, 'decrement': true, 'power_led': false");
    const struct outcome *status = native("get_status", "");
    assert_int_equal(outcome_number(status, "value"), 0x07);
    assert_true(cJSON_IsTrue(cJSON_GetObjectItem(status->data, "decrement")));
    native("save", "");
    assert_int_equal(world_emulator("d")->stores, 1);
    world_do("d", "{'line2': 'ABC', 'brightness': 100}");
    assert_string_equal(world_line("d", 2), "ABC");
    assert_int_equal(world_detail("d", "pwm"), 98);

    world_poke("d", "{'power': false}");
    world_poke("d", "{'power': true}");
    assert_int_equal(world_detail("d", "pwm"), 87);
    assert_int_equal(world_detail("d", "status"), 0x07);
}

static void test_measurements(void **state) {
    (void)state;
    world_start(DCA);
    world_poke("d", "{'sensor': 'light_raw', 'value': 234}");
    world_poke("d", "{'sensor': 'input_voltage', 'value': 12.03}");
    world_poke("d", "{'sensor': 'supply_voltage', 'value': 4.97}");
    assert_int_equal(native_value("measure_light", ""), 234);
    assert_float_equal(native_value("measure_input_voltage", ""), 12.03, 0.001);
    assert_float_equal(native_value("measure_supply_voltage", ""), 4.97, 0.001);
}

static void test_restart_with_each_banner(void **state) {
    const char *cases[][2] = {
        {DCA, "DCA2X16"},
        {MCA, "MCA2X16-RS232C"},
        {MCA "emulator = interface=rfcomm", "MCA2X16-RFCOMM"},
        {MCA "emulator = interface=ttl", "MCA2X16-TTL"},
        {MCA "address = 0\nemulator = boot_time=0.2", ""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        world_start("%s", cases[i][0]);
        world_do("d", "{'text': '1234'}");
        double restarts = world_detail("d", "restarts");
        assert_string_equal(outcome_text(native("restart", ""), "banner"), cases[i][1]);
        WORLD_UNTIL(strcmp(world_line("d", 1), "1234") == 0, SECOND);
        assert_int_equal(world_detail("d", "restarts"), restarts + 1);
        assert_int_equal(world_stop(state), 0);
    }
}

static void test_a_font_is_downloaded_changed_and_uploaded(void **state) {
    (void)state;
    world_start(DCA "emulator = buffer=fitting");
    world_do("d", "{'line2': 'A'}");
    AUTO_FREE char *font = must_copy_text(outcome_text(native("download_font", ""), "data"));
    assert_int_equal(strlen(font), FONT_DIGITS);
    font[4 * 'A'] = '0';
    AUTO_FREE char *arguments = must_format("'data': '%s'", font);
    native("upload_font", arguments);
    assert_int_equal(world_emulator("d")->stores, 1);
    WORLD_UNTIL(strcmp(world_line("d", 2), "A") == 0, SECOND);
    assert_int_equal(native_value("read_byte", "'bank': 2, 'address': 10"), 0x01);

    arguments[strlen("'data': '")] = '2';
    assert_fails("upload_font", arguments, "invalid_command", "starts with 1B 3F");
}

static void test_a_board_that_wants_1024_bytes_gets_the_font(void **state) {
    (void)state;
    world_start(DCA "emulator = long_font=true buffer=fitting");
    AUTO_FREE char *arguments = must_format("'data': '1B3F%0*d'", FONT_DIGITS - 4, 7);
    native("upload_font", arguments);
    assert_int_equal(world_emulator("d")->stores, 1);
    assert_string_equal(outcome_text(native("download_font", ""), "data") + FONT_DIGITS - 4,
                        "0007");
}

static void test_a_font_of_the_wrong_size_is_reported(void **state) {
    (void)state;
    world_start(DCA "emulator = long_font=true buffer=fitting");
    cable_plan_fault(world_cable("d"), TO_DEVICE, FAULT_DROP, 1500, 0);
    AUTO_FREE char *arguments = must_format("'data': '1B3F%0*d'", FONT_DIGITS - 4, 0);
    assert_fails("upload_font", arguments, "device_error", "INCORRECT VALUE");
    assert_int_equal(world_emulator("d")->stores, 0);
}

static void test_a_buffer_beside_the_lines_is_left_in_place(void **state) {
    (void)state;
    world_start(DCA "emulator = buffer=fitting");
    assert_true(
        cJSON_IsFalse(cJSON_GetObjectItem(native("get_character_buffer", "")->data, "defined")));
    const struct outcome *outcome =
        native("define_character_buffer", "'start': 110, 'count': 20, 'kind': '17seg'");
    assert_int_equal(outcome_number(outcome, "end"), 159);
    world_run(2 * SECOND);
    world_do("d", "{'text': '42'}");
    outcome = native("get_character_buffer", "");
    assert_int_equal(outcome_number(outcome, "start"), 110);
    assert_string_equal(outcome_text(outcome, "kind"), "17seg");
    assert_int_equal(world_emulator("d")->stores, 1);
}

static void test_bad_arguments_never_reach_the_wire(void **state) {
    (void)state;
    const char *cases[][3] = {
        {"set_pwm", "'value': 99", "98"},
        {"write_byte", "'address': 160, 'value': 0", "159"},
        {"write_block", "'address': 159, 'data': '0102'", "end of the bank"},
        {"read_block", "'address': 100, 'count': 61", "end of the bank"},
        {"write_block", "'address': 0, 'data': '1B3A02'", "another slave"},
        {"write_string", "'data': '011B3C'", "1B is not"},
        {"write_text", "'text': 'caf\xC3\xA9'", "ASCII"},
        {"set_digit_pointer", "'bank': 2, 'address': 29", "in the character buffer"},
        {"set_character_pointer", "'bank': 2, 'position': 10", "outside"},
        {"define_character_buffer", "'start': 15, 'count': 10", "multiples of 10"},
        {"define_character_buffer", "'start': 140, 'count': 20", "bank's end"},
        {"define_character_buffer", "'count': 10", "overlaps line1"},
        {"define_character_buffer", "'bank': 2, 'count': 0", "line2 needs"},
    };
    world_start(MCA "address = 1");
    world_take_sent("d");
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_fails(cases[i][0], cases[i][1], "invalid_command", cases[i][2]);
    assert_string_equal(world_take_sent("d"), "");
}

static void test_select_needs_an_address(void **state) {
    world_start(MCA "address = 7");
    world_take_sent("d");
    native("select_slave", "");
    assert_string_equal(world_take_sent("d"), "1B 3A 07");
    assert_int_equal(world_stop(state), 0);
    world_start(MCA);
    assert_fails("select_slave", "", "unsupported", "no address");
}

int main(void) {
#define TEST(name) cmocka_unit_test_teardown(name, world_stop)
    const struct CMUnitTest tests[] = {
        TEST(test_memory_and_strings_in_both_message_modes),
        TEST(test_pwm_and_status_are_saved),
        TEST(test_measurements),
        TEST(test_restart_with_each_banner),
        TEST(test_a_font_is_downloaded_changed_and_uploaded),
        TEST(test_a_board_that_wants_1024_bytes_gets_the_font),
        TEST(test_a_font_of_the_wrong_size_is_reported),
        TEST(test_a_buffer_beside_the_lines_is_left_in_place),
        TEST(test_bad_arguments_never_reach_the_wire),
        TEST(test_select_needs_an_address),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
