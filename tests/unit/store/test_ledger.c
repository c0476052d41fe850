#include <stdio.h>

#include "daemon/store/ledger.h"
#include "tests/support/check.h"

static int teardown(void **state) {
    (void)state;
    ledger_on_change(NULL, NULL);
    ledger_free();
    return 0;
}

static void count_change(void *changes) {
    ++*(unsigned *)changes;
}

static void keeps_each_displays_entries_apart(void **state) {
    (void)state;
    ledger_put("kitchen", 1, 10);
    ledger_put("hall", 1, 20);
    ledger_put("hall", 0, 30);
    assert_int_equal(ledger_get("kitchen", 1), 10);
    assert_int_equal(ledger_get("hall", 1), 20);
    assert_int_equal(ledger_get("kitchen", 0), 0);
    ledger_put("hall", 0, 0);
    assert_int_equal(ledger_get("hall", 0), 0);
    assert_int_equal(ledger_get("kitchen", 1), 10);
}

static void calls_back_for_real_changes_only(void **state) {
    (void)state;
    unsigned changes = 0;
    ledger_on_change(count_change, &changes);
    ledger_put("kitchen", 1, 0);
    assert_int_equal(changes, 0);
    ledger_put("kitchen", 1, 10);
    ledger_put("kitchen", 1, 10);
    assert_int_equal(changes, 1);
    ledger_put("kitchen", 1, 0);
    assert_int_equal(changes, 2);
}

static void forgets_the_oldest_entry_beyond_its_limit(void **state) {
    (void)state;
    for (unsigned key = 1; key <= LEDGER_MAX_ENTRIES; key++)
        ledger_put("kitchen", key, 10);
    ledger_put("kitchen", 1, 11);
    ledger_put("kitchen", LEDGER_MAX_ENTRIES + 1, 12);
    size_t count;
    const struct ledger_entry *entries = ledger_entries("kitchen", &count);
    assert_int_equal(count, LEDGER_MAX_ENTRIES);
    assert_int_equal(entries[0].key, 3);
    assert_int_equal(entries[count - 2].value, 11);
    assert_int_equal(entries[count - 1].value, 12);
}

static void forgets_the_oldest_display_beyond_its_limit(void **state) {
    (void)state;
    for (unsigned i = 0; i <= LEDGER_MAX_DISPLAYS; i++) {
        char name[16];
        snprintf(name, sizeof name, "d%u", i);
        ledger_put(name, 1, 10);
        ledger_put("d0", 2, i + 1);
    }
    assert_int_equal(ledger_get("d0", 1), 10);
    assert_int_equal(ledger_get("d1", 1), 0);
    assert_int_equal(ledger_get("d2", 1), 10);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(keeps_each_displays_entries_apart, teardown),
        cmocka_unit_test_teardown(calls_back_for_real_changes_only, teardown),
        cmocka_unit_test_teardown(forgets_the_oldest_entry_beyond_its_limit, teardown),
        cmocka_unit_test_teardown(forgets_the_oldest_display_beyond_its_limit, teardown),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
