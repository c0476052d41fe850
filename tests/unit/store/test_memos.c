#include "daemon/store/memos.h"
#include "tests/unit/store/storing.h"

#define MEMO "{\"a\":[{\"b\":{\"c\":\"\\\"Küche\\\"\"}}]}"

static void a_memo_outlasts_a_restart_and_its_displays_absence(void **state) {
    (void)state;
    start(LCD);
    memo_put("lcd", "rooms/hall", "{}");
    memo_put("lcd", "rooms/hall", MEMO);
    world_do("lcd", "{'text': 'hi'}");
    stop();
    assert_null(memo_get("lcd", "rooms/hall"));
    start(LCD);
    assert_string_equal(memo_get("lcd", "rooms/hall"), MEMO);
    reload(folder, SIGN);
    assert_null(memo_get("lcd", "rooms/hall"));
    reload(folder, LCD);
    assert_string_equal(memo_get("lcd", "rooms/hall"), MEMO);
}

static bool is_named(const void *wanted, const char *name) {
    return strcmp(wanted, name) == 0;
}

static void memos_are_removed_and_cause_no_write(void **state) {
    (void)state;
    start(LCD);
    unsigned before = writes;
    memo_put("lcd", "one", "{}");
    memo_put("lcd", "two", "{}");
    memos_keep_only("lcd", is_named, "two");
    assert_null(memo_get("lcd", "one"));
    assert_non_null(memo_get("lcd", "two"));
    world_run(20 * SECOND);
    assert_int_equal(writes, before);
    memo_put("lcd", "two", NULL);
    world_do("lcd", "{'text': 'hi'}");
    world_run(SECOND);
    assert_true(is_stored(folder, "hi"));
    assert_false(is_stored(folder, "memos"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_memo_outlasts_a_restart_and_its_displays_absence),
        CASE(memos_are_removed_and_cause_no_write),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
