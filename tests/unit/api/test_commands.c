/* Payloads as people send them, and the errors for those that cannot be understood. */
#include "daemon/api/state_json.h"
#include "tests/support/world.h"

static int start(void **state) {
    (void)state;
    world_start("[display lcd]\nprotocol = superlcd\nport = emulator\nsensors = none\n"
                "[display led]\nprotocol = bifc\nport = emulator\nnative = false\n"
                "[display dim]\nprotocol = crystalfontz\nport = emulator\n");
    return 0;
}

static const struct outcome *send_raw(const char *key, const char *payload) {
    return world_request(
        "lcd", &(struct request){.key = key, .payload = payload, .length = strlen(payload)});
}

static void every_way_to_send_text_shows_it(void **state) {
    static const char *const cases[][3] = {
        {NULL, "Hello", "Hello"},
        {NULL, "\"quoted\"", "quoted"},
        {NULL, "\"a\" and \"b\"", "\"a\" and \"b\""},
        {NULL, "21.50", "21.50"},
        {NULL, "21.5°C", "21.5C"},
        {NULL, " \r\n{\"TEXT\": 21.50}\r\n", "21.50"},
        {NULL, "{\"text\": \"K\\u00fcche\\r\\n\"}", "Kuche"},
        {NULL,
         "\xEF\xBB\xBF{\"text\": \"K\xFC"
         "che \x80\"}",
         "Kuche EUR"},
        {NULL, "{\"Line1\": {\"Value\": \"21.46\", \"decimals\": \"1\", \"suffix\": \"C\"}}",
         "21.5C"},
        {"text", "{\"text\": 1}", "{\"text\": 1}"},
        {"text", "007\n", "007"},
        {"LINE1", "[x]", "[x]"},
        {"line1/value", "1.5", "1.5"},
        {"text", "", ""},
        {"notify", "{door}", "{door}"},
    };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_string_equal(send_raw(cases[i][0], cases[i][1])->status, "done");
        assert_string_equal(world_line("lcd", 1), cases[i][2]);
    }
}

static void settings_take_every_spelling(void **state) {
    static const char *const levels[] = {"50", "'50'", "'50.0'", "'50%'", "' 50 % '", "49.6"};
    static const char *const offs[] = {"false", "'OFF'", "'No'", "0", "'False'"};
    const struct preferences *preferences = display_preferences(world_display("led"));
    (void)state;
    for (size_t i = 0; i < COUNT_OF(levels); i++) {
        world_do("led", "{'brightness': 1, 'power': 'on'}");
        world_do("led", "{'brightness': %s, 'power': %s}", levels[i], offs[i % COUNT_OF(offs)]);
        assert_int_equal(preferences->brightness, 50);
        assert_false(preferences->power);
    }
    send_raw("outputs/2", "ON");
    send_raw("outputs", "{\"1\": true}");
    assert_int_equal(world_glass("lcd")->switches[SWITCH_OUTPUTS], 0x06);
}

static void null_lets_go_of_an_output(void **state) {
    static const char *const cases[][2] = {{NULL, "{\"outputs\": {\"2\": null}}"},
                                           {"outputs", "{\"2\": null}"},
                                           {"outputs/2", "null"},
                                           {"outputs/2", " NULL\r\n"}};
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        world_do("lcd", "{'outputs': {'1': false, '2': true}}");
        assert_int_equal(world_detail("lcd", "inputs"), 0xF9);
        assert_string_equal(send_raw(cases[i][0], cases[i][1])->status, "done");
        assert_int_equal(world_detail("lcd", "inputs"), 0xFD);
    }
    assert_contains(send_raw("outputs/2", "null null")->message, "or null");
}

static const char *const refusals[][3] = {
    {"{'text': 'hi'}", "invalid_json",
     "column 2 ('text': 'hi'}): strings and keys take straight double"},
    {"{\"text\": \"hi\",}", "invalid_json", "trailing comma"},
    {"{\"text\": \"hi\"} x", "invalid_json", "column 16 (x): there is more after the end"},
    {"{\n\"power\": True}", "invalid_json", "line 2, column 10"},
    {"{\"text\": \"hi", "invalid_json", "no closing quote"},
    {"{\"text\": \"a\\u0000b\"}", "invalid_json", "NUL"},
    {"{\"text\": \"\\u12\"}", "invalid_json", "no such escape"},
    {"{\"text\": \"\\ud83d\"}", "invalid_json", "surrogate"},
    {"{\"text\": \"\\ude00\\ud83d\"}", "invalid_json", "surrogate"},
    {"{\"text\": \"\\ud83d\\u0041\"}", "invalid_json", "surrogate"},
    {"[ALARM] fire", "invalid_json", "send it to the text topic"},
    {"[1]", "invalid_command", "one JSON object"},
    {"{\"txet\": 1}", "invalid_command", "unknown key \"txet\"; did you mean \"text\"?"},
    {"{\"message\": 1}", "invalid_command", "choose from text, line1, line2, align"},
    {"{\"notify\": {\"ttl\": 1}}", "invalid_command", "overflow, blink, name, duration"},
    {"{\"read\": true}", "invalid_command", "read: must be a sensor's name, such as \"temp"},
    {"{\"line1\": {}}", "invalid_command", "line1: the object needs one of value, bar, clock"},
    {"{\"text\": 1, \"Text\": 2}", "invalid_command", "Text: given twice"},
    {"{\"text\": null}", "invalid_command", "text: must be a string or a number, not null"},
    {"{\"text\": 1, \"brightness\": 1e999}", "invalid_command",
     "brightness: must be from 0 to 100"},
    {"{\"text\": 1, \"align\": \"up\"}", "invalid_command",
     "align: must be one of left, center, right"},
    {"{\"text\": 1, \"remove\": true}", "invalid_command", "remove: cannot come with content"},
    {"{\"text\": 1, \"duration\": 1}", "invalid_command", "belongs inside the object of notify"},
    {"{\"notify\": {\"duration\": 1}}", "invalid_command", "notify: has nothing to show"},
    {"{\"line1\": {\"bar\": \"half\"}}", "invalid_command",
     "line1: bar: must be a number from 0 to 100"},
    {"{\"line1\": {\"vaule\": 1}}", "invalid_command", "did you mean \"value\"?"},
    {"{\"line1\": {\"value\": 1, \"bar\": 1}}", "invalid_command", "line1: unknown key \"bar\""},
    {"{\"text\": 1, \"outputs\": {\"9\": 1}}", "invalid_command",
     "outputs: unknown name \"9\"; choose from 0, 1"},
    {"{\"native\": {\"command\": \"read_tmp\"}}", "invalid_command", "did you mean \"read_temp\"?"},
    {"{\"native\": {\"command\": \"read_peak\"}}", "invalid_command",
     "native: read_peak: channel: missing"},
    {"{\"native\": \"read_peak\"}", "invalid_command", "and reset it; it takes channel)"},
    {"{\"text\": 1, \"line3\": 1}", "unsupported",
     "line3: this superlcd has none; it takes text, line1, line2, align"},
    {"{\"text\": 1, \"beep\": true}", "unsupported", "beep: this superlcd has none"},
    {"{\"brightness\": \"auto\"}", "unsupported", "light_source"},
    {"{\"id\": [[[[[[[1]]]]]]]}", "invalid_command", "id: must be a string or a number"},
    {"{\"id\": [[[[[[[[1]]]]]]]]}", "too_large", "nested more than 8 deep"},
};

static void a_command_with_an_error_names_it_and_changes_nothing(void **state) {
    (void)state;
    world_do("lcd", "kept");
    uint64_t revision = display_revision(world_display("lcd"));
    for (size_t i = 0; i < COUNT_OF(refusals); i++) {
        const struct outcome *outcome = send_raw(NULL, refusals[i][0]);
        assert_contains(outcome->message, refusals[i][2]);
        assert_string_equal(outcome->code, refusals[i][1]);
    }
    assert_int_equal(display_revision(world_display("lcd")), revision);
    assert_int_equal(display_statistics(world_display("lcd"))->commands[STATUS_ERROR],
                     COUNT_OF(refusals));
    assert_string_equal(world_send("led", "{'native': 'anything'}")->code, "forbidden");
}

static const char *id_of(const struct outcome *outcome) {
    return json_scalar_text(cJSON_GetObjectItem(outcome->json, "id"));
}

static void the_id_comes_back_as_it_was_sent(void **state) {
    (void)state;
    assert_string_equal(id_of(world_do("lcd", "{'id': 12345678901234567890}")),
                        "12345678901234567890");
    assert_string_equal(id_of(world_send("lcd", "{'oops': 1, 'id': 'ü\\n\\\\'}")), "ü\n\\");
    assert_null(id_of(world_do("lcd", "{}")));
}

static void a_replayed_command_keeps_its_state_and_loses_its_actions(void **state) {
    const char *json = "{\"text\": \"state\", \"notify\": \"no\", \"native\": \"read_temp\"}";
    (void)state;
    const struct outcome *outcome = world_request(
        "lcd", &(struct request){.payload = json, .length = strlen(json), .state_only = true});
    assert_null(outcome->data);
    assert_string_equal(world_line("lcd", 1), "state");
}

static void any_bytes_are_written_as_valid_json(void **state) {
    AUTO_BUFFER out = {0};
    (void)state;
    json_begin_array(&out, NULL);
    json_put_text(&out, NULL, "\"\\\n\x01ü\xC3");
    json_put_number(&out, NULL, 4.97);
    json_put_time(&out, NULL, INT64_C(1769846400123456));
    json_end_array(&out);
    assert_string_equal(out.data,
                        "[\"\\\"\\\\\\n\\u0001ü\\ufffd\",4.97,\"2026-01-31T08:00:00.123Z\"]");
}

static void lit_undoes_what_keeps_the_glass_dark(void **state) {
    static const struct {
        const char *first, *second;
        unsigned brightness;
    } cases[] = {
        {"{'brightness': 0}", "{'power': true}", 0},
        {"{'brightness': 0}", "{'power': 'lit'}", 100},
        {"{'brightness': 40}", "{'power': 'lit'}", 40},
        {"{'brightness': 0, 'backlight': false, 'power': false}", "{'power': 'LIT'}", 40},
        {"{'brightness': 0}", "{'brightness': 20, 'power': 'lit'}", 20},
        {"{'brightness': 0}", "{'power': 'lit', 'brightness': 30}", 30},
        {"{'backlight': false}", "{'backlight': false, 'power': 'lit'}", 0},
        {"{'brightness': 0}", "{'backlight': 'lit'}", 30},
        {"{'power': false}", "{'backlight': 'lit'}", 0},
    };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        world_do("dim", "%s", cases[i].first);
        world_do("dim", "%s", cases[i].second);
        assert_int_equal(display_wanted_settings(world_display("dim")).brightness,
                         cases[i].brightness);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        WORLD_TEST(every_way_to_send_text_shows_it, start),
        WORLD_TEST(lit_undoes_what_keeps_the_glass_dark, start),
        WORLD_TEST(settings_take_every_spelling, start),
        WORLD_TEST(null_lets_go_of_an_output, start),
        WORLD_TEST(a_command_with_an_error_names_it_and_changes_nothing, start),
        WORLD_TEST(the_id_comes_back_as_it_was_sent, start),
        WORLD_TEST(a_replayed_command_keeps_its_state_and_loses_its_actions, start),
        cmocka_unit_test(any_bytes_are_written_as_valid_json),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
