#include "daemon/feed/template/feed_text.h"
#include "tests/support/check.h"

#define assert_fills(template, payload, expected)                                                  \
    do {                                                                                           \
        AUTO_BUFFER out = {0};                                                                     \
        feed_text_write(&out, template, payload, sizeof(payload) - 1);                             \
        assert_string_equal(buffer_text(&out), expected);                                          \
    } while (0)

static void the_whole_payload(void **state) {
    (void)state;
    assert_fills("<{}>", "open\r\n", "<open>");
    assert_fills("{}", "21.50", "21.50");
    assert_fills("{}", "\"quoted\"", "quoted");
    assert_fills("{}", "{\"a\": 1}", "{\"a\": 1}");
    assert_fills("{} {{}}", "{a}", "{a} {}");
    assert_fills("{}", "K\xFC\x63he", "Küche");
    assert_fills("{}", "", "--");
}

static void fields(void **state) {
    (void)state;
    assert_fills("{a.b} {c} {d}", "{\"a\": {\"b\": 1.50}, \"c\": \"on\", \"d\": true}",
                 "1.50 on true");
    assert_fills("{days.1.high}", "{\"days\": [{\"high\": 1}, {\"high\": 2}]}", "2");
    assert_fills("{0}", "[7]", "7");
    assert_fills("{0}", "{\"0\": 8}", "8");
    assert_fills("{air.PM2.5} {air.PM2}", "{\"air\": {\"PM2\": 1, \"PM2.5\": 9}}", "9 1");
    assert_fills("{a.0.0.0.0.0.0.0.0.0}", "{\"a\": [[[[[[[[[4]]]]]]]]]}", "4");
}

static void what_is_missing_is_dashes(void **state) {
    (void)state;
    assert_fills("{a} {ab} {A} {abc.d} {abc.}", "{\"abc\": 1}", "-- -- -- -- --");
    assert_fills("{a} {b} {c}", "{\"a\": null, \"b\": {}, \"c\": [1]}", "-- -- --");
    assert_fills("{1} {-1} {x} {0x} {4294967296}", "[7]", "-- -- -- -- --");
    assert_fills("{a}", "offline", "--");
    assert_fills("{a}", "{\"a\": 1", "--");
}

static void numbers(void **state) {
    (void)state;
    assert_fills("{:.1}", " 21.46\n", "21.5");
    assert_fills("{t:.0} {t:.3}", "{\"t\": \"-7.6\"}", "-8 -7.600");
    assert_fills("{:.1}", "-0.04", "0.0");
    assert_fills("{:.1}", "21.45", "21.5");
    assert_fills("{:.0} {:.1}", "-2.5", "-3 -2.5");
    assert_fills("{:.1}", "1e300", "--");
    assert_fills("{:.1}", "unavailable", "--");
    assert_fills("{:.1}", "nan", "--");
    assert_fills("{:.1}", "21.5 degrees", "--");
    assert_fills("{t:.1}", "{\"t\": true}", "--");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_whole_payload),
        cmocka_unit_test(fields),
        cmocka_unit_test(what_is_missing_is_dashes),
        cmocka_unit_test(numbers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
