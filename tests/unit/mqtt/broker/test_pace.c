#include "daemon/mqtt/broker/pace.h"
#include "tests/support/check.h"

/* Reads one packet at a time for a second. Returns the last advice. */
static usec_t read_steadily(struct pace *pace, usec_t spacing) {
    usec_t wait = NEVER;
    for (usec_t now = 0; now <= SECOND; now += spacing)
        wait = pace_note_read(pace, 1, now);
    return wait;
}

static void ordinary_traffic_never_waits(void **state) {
    (void)state;
    struct pace pace = {0};
    assert_true(read_steadily(&pace, MSEC) == NEVER);
    for (int i = 0; i < 30; i++)
        assert_true(pace_note_read(&pace, 1, SECOND) == NEVER);
}

static void a_heavy_stream_gathers_until_it_ends(void **state) {
    (void)state;
    struct pace pace = {0};
    assert_true(read_steadily(&pace, MSEC / 2) == 2 * MSEC);
    assert_true(pace_note_read(&pace, 0, SECOND + 20 * MSEC) == NEVER);
}

static void a_backlog_is_read_at_once(void **state) {
    (void)state;
    struct pace pace = {0};
    read_steadily(&pace, MSEC / 2);
    assert_true(pace_note_read(&pace, 32, SECOND) == NEVER);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ordinary_traffic_never_waits),
        cmocka_unit_test(a_heavy_stream_gathers_until_it_ends),
        cmocka_unit_test(a_backlog_is_read_at_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
