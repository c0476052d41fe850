#include <stdlib.h>

#include "daemon/base/iso_time.h"
#include "tests/support/check.h"

#define EIGHT_O_CLOCK (1769846400 * (int64_t)SECOND)

static int64_t parsed(const char *text) {
    int64_t wall = 0;
    assert_true(iso_time_parse(text, &wall));
    return wall;
}

static void a_time_has_a_zone_or_is_local(void **state) {
    (void)state;
    setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", true);
    static const char *const spellings[] = {
        "2026-01-31T08:00:00Z",      "2026-01-31t08:00z",   "2026-01-31T09:00:00+01:00",
        "2026-01-31 02:30:00 -0530", "2026-01-31T10:00+02", "2026-01-31T09:00:00",
    };
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        assert_int_equal(parsed(spellings[i]), EIGHT_O_CLOCK);
    assert_int_equal(parsed("2026-01-31T08:00:00.123456789Z"), EIGHT_O_CLOCK + 123456);
    assert_int_equal(parsed("2026-07-01"), parsed("2026-06-30T22:00Z"));
}

static void all_else_is_refused(void **state) {
    (void)state;
    static const char *const others[] = {
        "",
        "26-1-31",
        "2026-02-30",
        "2026-13-01",
        "2026-01-31T",
        "2026-01-31T25:00",
        "2026-01-31T08:00:99",
        "2026-01-31T08:00:00Zulu",
        "2026-01-31T08:00+1",
    };
    int64_t wall;
    for (size_t i = 0; i < COUNT_OF(others); i++)
        assert_false(iso_time_parse(others[i], &wall));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_time_has_a_zone_or_is_local),
        cmocka_unit_test(all_else_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
