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
    assert_decodes("Grüße \xC3", "Grüße Ã");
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

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_encoding_gives_the_same_text),
        cmocka_unit_test(line_ends_are_one_newline_and_the_last_goes),
        cmocka_unit_test(damage_stays_where_it_is),
        cmocka_unit_test(a_log_line_is_one_line_and_a_repeat_is_none),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
