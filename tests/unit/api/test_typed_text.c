/* Text as people really send it: from the payload to the glass of real adapters. */
#include "daemon/api/state_json.h"
#include "daemon/content/layout/reading.h"
#include "tests/support/world.h"

static int start(void **state) {
    (void)state;
    world_start("[display lcd]\nprotocol = hd44780\nport = emulator\n"
                "[display european]\nprotocol = hd44780\nport = emulator\ncharset = a02\n"
                "[display marked]\nprotocol = hd44780\nport = emulator\nline_break = \\n\n"
                "[display piped]\nprotocol = hd44780\nport = emulator\nline_break = |\n"
                "[display rom]\nprotocol = superlcd\nport = emulator\nsensors = none\n");
    return 0;
}

static const char *shown(const char *display) {
    static struct buffer lines;
    buffer_drop(&lines, lines.length);
    for (unsigned line = 0; line < 2; line++) {
        char text[MAX_LINE_TEXT];
        frame_line_text(display_capabilities(world_display(display)),
                        display_shown(world_display(display)), line, text);
        buffer_printf(&lines, "%s%s", line && *text ? "\n" : "", text);
    }
    return buffer_text(&lines);
}

/* `warning` is part of the only one, or NULL for none. */
static void check(const char *display, struct request request, const char *lines,
                  const char *warning) {
    const struct outcome *outcome = world_request(display, &request);
    const cJSON *warnings = cJSON_GetObjectItem(outcome->json, "warnings");
    assert_string_equal(outcome->status, "done");
    assert_string_equal(shown(display), lines);
    assert_true(world_in_step(display));
    assert_int_equal(cJSON_GetArraySize(warnings), warning != NULL);
    if (warning)
        assert_contains(warnings->child->valuestring, warning);
}

#define SENT(name, bytes)                                                                          \
    (struct request) {                                                                             \
        .key = (name), .payload = (bytes), .length = sizeof(bytes) - 1                             \
    }
#define TEXT(bytes) SENT("text", bytes)
#define JSON(bytes) SENT(NULL, bytes)

static void a_typed_line_break_is_text_unless_the_config_names_it(void **state) {
    (void)state;
    check("lcd", TEXT("one\\ntwo"), "one\\ntwo", "line_break = \\n");
    check("lcd", TEXT("one<br>two"), "one<br>two", "line_break = <br>");
    check("lcd", TEXT("C:\\new"), "C:\\new", NULL);
    check("lcd", TEXT("a|b a+b=50%"), "a|b a+b=50%", NULL);
    check("marked", TEXT("one\\ntwo"), "one\ntwo", NULL);
    check("marked", TEXT("one\\r\\ntwo\\n"), "one\ntwo", NULL);
    check("marked", SENT("notify", "a\\nb"), "a\nb", NULL);
    check("piped", JSON("{\"text\": \"one|two\"}"), "one\ntwo", NULL);
    check("piped", SENT("line1", "a|b"), "a|b\ntwo", NULL);
    check("piped", JSON("{\"notify\": {\"text\": \"c|d\"}}"), "c\nd", NULL);
}

static void a_command_on_a_text_topic_is_text_with_a_warning(void **state) {
    (void)state;
    check("lcd", TEXT("{\"t\":21}"), "{\"t\":21}", NULL);
    check("lcd", TEXT("{door}"), "{door}", NULL);
    check("lcd", TEXT("{'text': 'Hi'}"), "{'text': 'Hi'}", "the topic set");
    check("lcd", SENT("line1", "{\"bar\":4}"), "{\"bar\":4}", "line1: this JSON is taken as text");
    check("lcd", SENT("notify", "{\"text\":\"Hi\", \"duration\":10}"),
          "{\"text\":\"Hi\",\n\"duration\":10}", "the topic set");
}

static void what_terminals_and_c_programs_add_is_dropped(void **state) {
    (void)state;
    check("lcd", TEXT("\033[32mOK\033[0m\n"), "OK", NULL);
    check("lcd", JSON("{\"text\": \"\\u001b[31mred\\u001b[0m\"}"), "red", NULL);
    check("lcd", JSON("\033[1;39m{\033[34;1m\"text\"\033[0m:1}\033[0m"), "1", NULL);
    check("lcd", TEXT("Hi\0"), "Hi", NULL);
    check("lcd", JSON("{\"text\": \"Ho\"}\0"), "Ho", NULL);
    check("lcd", JSON("{\"text\": \"Hu\\u0000\\u0000\"}"), "Hu", NULL);
    check("lcd", SENT("line1/value", "21.5\0"), "21.5", NULL);
    check("lcd", TEXT("K\xC3"), "K", NULL);
    check("lcd", TEXT("🌡️ 21.5°C 🦆 40%"), "🌡 21.5°C 40%", "🦆");
}

static void a_missing_or_wild_reading_replaces_the_old_one(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"{\"value\": \"unavailable\"}", "--", "line1: value: \"unavailable\" is no number"},
        {"{\"value\": null, \"suffix\": \"°C\"}", "--°C", "\"null\""},
        {"{\"value\": \"Unknown\"}", "--", "no number"},
        {"{\"value\": \"nan\"}", "--", "no number"},
        {"{\"bar\": \"None\"}", "--", "no number"},
        {"{\"countdown\": \"\"}", "--", "no number"},
        {"{\"bar\": 104}", "████████████████", "bar: 104 is out of range, so it shows as 100"},
        {"{\"bar\": -3}", "", "shows as 0"},
        {"{\"countdown\": -3}", "0:00", "shows as 0"},
        {"{\"value\": \"21,46\"}", "21.46", NULL},
        {"{\"value\": \"12,345\"}", "12.345", "locale"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        AUTO_FREE char *json = must_format("{\"line1\": %s}", cases[i][0]);
        check("lcd", TEXT("old"), "old", NULL);
        check("lcd", (struct request){.payload = json, .length = strlen(json)}, cases[i][1],
              cases[i][2]);
    }
    assert_string_equal(world_send("lcd", "{'line1': {'value': 'warm'}}")->code, "invalid_command");
}

static void kana_come_from_the_rom(void **state) {
    (void)state;
    check("lcd", TEXT("コンニチハ"), "ｺﾝﾆﾁﾊ", NULL);
    check("lcd", TEXT("こんにちは"), "ｺﾝﾆﾁﾊ", NULL);
    assert_string_equal(world_line("lcd", 1), "ｺﾝﾆﾁﾊ");
    check("lcd", TEXT("「がっこう・パー」ﾊﾟヶ。"), "｢ｶﾞｯｺｳ･ﾊﾟｰ｣ﾊﾟｹ｡", NULL);
    check("european", TEXT("がパ"), "??", "\"が\"");
}

static void a_character_with_no_other_spelling_is_served_first(void **state) {
    (void)state;
    check("lcd", TEXT("ąćęłńśżź ~5"), "ąćęłńśżz ~5", NULL);
    check("lcd", JSON("{\"line1\": \"ąćęłńśżź\", \"line2\": \"\\\\~\"}"), "ąćęłńśzz\n\\~", NULL);
}

static void words_are_in_their_own_script_where_the_device_allows(void **state) {
    (void)state;
    check("lcd", TEXT("Дверь открыта"), "Дверь открыта", NULL);
    check("european", TEXT("Жара Чай"), "Жара Чай", NULL);
    check("lcd", TEXT("Καλημέρα ΦΩΣ\n5Ω 10µF"), "Καλημέρα ΦΩΣ\n5Ω 10µF", NULL);
    check("rom", TEXT("Дверь открыта\nЖара Чай"), "Dver otkryta\nZhara Chay", NULL);
    check("rom", TEXT("Καλημέρα ΦΩΣ"), "Kalimera FOS", NULL);
}

static void shown_follows_the_script_even_if_the_glass_does_not_change(void **state) {
    (void)state;
    check("rom", TEXT("TOPT"), "TOPT", NULL);
    check("rom", TEXT("торт"), "ТОРТ", NULL);
    assert_string_equal(world_line("rom", 1), "TOPT");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        WORLD_TEST(a_typed_line_break_is_text_unless_the_config_names_it, start),
        WORLD_TEST(a_command_on_a_text_topic_is_text_with_a_warning, start),
        WORLD_TEST(what_terminals_and_c_programs_add_is_dropped, start),
        WORLD_TEST(a_missing_or_wild_reading_replaces_the_old_one, start),
        WORLD_TEST(kana_come_from_the_rom, start),
        WORLD_TEST(a_character_with_no_other_spelling_is_served_first, start),
        WORLD_TEST(words_are_in_their_own_script_where_the_device_allows, start),
        WORLD_TEST(shown_follows_the_script_even_if_the_glass_does_not_change, start),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
