#include "daemon/base/buffer.h"
#include "daemon/base/encoding.h"
#include "daemon/base/log.h"
#include "tests/support/check.h"

#define assert_decodes(bytes, expected) check_decodes(bytes, sizeof(bytes) - 1, expected)

static void check_decodes(const char *bytes, size_t length, const char *expected) {
    AUTO_FREE char *text = text_decode(bytes, length);
    assert_string_equal(text, expected);
}

static void every_encoding_gives_the_same_text(void **state) {
    (void)state;
    assert_decodes("Kü €", "Kü €");
    assert_decodes("\xEF\xBB\xBFKü €", "Kü €");
    assert_decodes("K\xFC \x80", "Kü €");
    assert_decodes("\xFF\xFEK\0\xFC\0 \0\xAC\x20", "Kü €");
    assert_decodes("\xFE\xFF\0K\0\xFC\0 \x20\xAC", "Kü €");
    assert_decodes("\xFF\xFE\x3D\xD8\x00\xDE", "😀");
    assert_decodes("\x93x\x94\x9F", "“x”Ÿ");
}

static void line_ends_are_one_newline_and_the_last_goes(void **state) {
    (void)state;
    assert_decodes("a\r\nb\rc\n", "a\nb\nc");
    assert_decodes("a\r\n\r\n", "a\n");
    assert_decodes("", "");
}

static void damage_stays_where_it_is(void **state) {
    (void)state;
    assert_decodes("a\0b", "a\uFFFDb");
    assert_decodes("Grüße \xC3 x", "Grüße Ã x");
    assert_decodes("\xFF\xFE\x3D\xD8x\0y", "\uFFFDx\uFFFD");
    assert_decodes("\xC0\xAF", "À¯");
}

static struct buffer logged;

static void keep_line(int priority, const char *line) {
    buffer_printf(&logged, "%d %s|", priority, line);
}

static void a_log_line_is_one_line_and_a_repeat_is_none(void **state) {
    struct log_memory memory = {0};
    (void)state;
    log_set_sink(keep_line);
    for (int i = 0; i < 3; i++)
        log_once(&memory, LOG_WARNING, "hall", "%s", "ü\n\x1B[2J%n\xFF");
    log_forget(&memory);
    log_once(&memory, LOG_ERR, NULL, "again");
    assert_string_equal(logged.data, "4 hall: ü\\x0a\\x1b[2J%n\\xff|3 again|");
    buffer_free(&logged);
}

static void nuls_after_the_text_are_as_if_they_were_not_there(void **state) {
    (void)state;
    assert_decodes("Hi\0", "Hi");
    assert_decodes("21.5\0\0\0", "21.5");
    assert_decodes("Hi\r\n\0", "Hi");
    assert_decodes("Hi\0\r\n", "Hi");
    assert_decodes("K\xFC\0", "Kü");
    assert_decodes("\xFF\xFEH\0i\0\0\0", "Hi");
    assert_decodes("\0", "");
}

static void text_that_is_cut_anywhere_keeps_its_whole_characters(void **state) {
    (void)state;
    static const char *const texts[] = {"Küche", "21°C",     "5 €", "Wrocław",     "Дверь",
                                        "Φως",   "a 🦆 b", "OK…", "Grüße 日本語"};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        for (size_t length = 0, whole = 0; length <= strlen(texts[i]); length++) {
            whole = (texts[i][length] & 0xC0) == 0x80 ? whole : length;
            AUTO_FREE char *expected = must_format("%.*s", (int)whole, texts[i]);
            check_decodes(texts[i], length, expected);
        }
    assert_decodes("K\xC3\0\0", "K");
    assert_decodes("K\xC3\n", "K");
    assert_decodes("{\"text\":\"K\xC3\"}", "{\"text\":\"K\"}");
}

static void a_last_letter_in_windows_1252_is_no_cut(void **state) {
    (void)state;
    assert_decodes("Caf\xE9", "Café");
    assert_decodes("Caf\xE9\x85", "Café…");
    assert_decodes("Gru\xDF", "Gruß");
    assert_decodes("P\xC5", "PÅ");
    assert_decodes("va\xF0", "vað");
    assert_decodes("2 \xE0", "2 à");
    assert_decodes("N\xC3O IRM\xC3", "NÃO IRMÃ");
    assert_decodes("{\"text\":\"Caf\xE9\"}", "{\"text\":\"Café\"}");
}

static void terminal_sequences_are_dropped(void **state) {
    (void)state;
    static const char *const texts[] = {
        "\033[32mOK\033[0m",
        "\033[1;38;2;255;0;0mO\033[38:5:9mK\033[m\n",
        "\033[?25l\033[2J\033[H\033[2 qOK\033[K",
        "\033(BOK\033[m\017",
        "\0337\033c\033=OK\0338\a",
        "\033]0;a title ü\aOK",
        "\033]8;;http://example.org\033\\OK\033]8;;\033\\",
        "\033P1$r\033\\OK\033_x\xC2\x9C",
        "\302\23332mOK",
        "\033]0;no end\033[0mOK",
        "OK\n\033[0m",
        "OK\033[3",
        "OK\033",
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        check_decodes(texts[i], strlen(texts[i]), "OK");
    assert_decodes("StraÃ\302\237e 5", "StraÃ\302\237e 5");
    assert_decodes("\033]0;no end\nOK", "\nOK");
    assert_decodes("\033ü [0m \\e[0m", "\033ü [0m \\e[0m");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_encoding_gives_the_same_text),
        cmocka_unit_test(line_ends_are_one_newline_and_the_last_goes),
        cmocka_unit_test(damage_stays_where_it_is),
        cmocka_unit_test(a_log_line_is_one_line_and_a_repeat_is_none),
        cmocka_unit_test(nuls_after_the_text_are_as_if_they_were_not_there),
        cmocka_unit_test(text_that_is_cut_anywhere_keeps_its_whole_characters),
        cmocka_unit_test(a_last_letter_in_windows_1252_is_no_cut),
        cmocka_unit_test(terminal_sequences_are_dropped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
