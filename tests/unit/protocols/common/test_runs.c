#include "protocols/common/runs.h"
#include "tests/support/check.h"

enum { CELLS = 8 };

/* `changes` has an x for each changed cell; `expected` a > for a move and a w for a written cell.
 */
static void assert_runs(const char *changes, unsigned move_cost, int cursor, const char *expected) {
    bool changed[32];
    char marks[32] = {0};
    unsigned count = strlen(changes);
    for (unsigned i = 0; i < count; i++) {
        changed[i] = changes[i] == 'x';
        marks[i] = '.';
    }
    struct run_search search = {changed, count, move_cost, .cursor = cursor};
    for (struct run run; runs_next(&search, &run);) {
        memset(marks + run.start, 'w', run.length);
        marks[run.start] = run.moves ? '>' : 'w';
    }
    assert_string_equal(marks, expected);
}

static void test_short_gaps_are_written_and_long_ones_jumped(void **state) {
    (void)state;
    assert_runs("......", 2, CURSOR_UNKNOWN, "......");
    assert_runs(".x..x.", 2, CURSOR_UNKNOWN, ".>www.");
    assert_runs(".x...x", 2, CURSOR_UNKNOWN, ".>...>");
    assert_runs("xx.x..", 0, CURSOR_UNKNOWN, ">w.>..");
}

static void test_a_cursor_just_before_a_change_saves_the_move(void **state) {
    (void)state;
    assert_runs("...x..", 2, 3, "...w..");
    assert_runs("...x..", 2, 1, ".www..");
    assert_runs("...x..", 2, 0, "...>..");
    assert_runs("...x..", 2, 4, "...>..");
}

/* Of writing exactly the cells of a mask, from the left. */
static unsigned mask_cost(unsigned written, unsigned move_cost, int cursor) {
    unsigned cost = 0;
    for (int cell = 0; cell < CELLS; cell++) {
        if (written >> cell & 1) {
            cost += 1 + (cell == cursor ? 0 : move_cost);
            cursor = cell + 1;
        }
    }
    return cost;
}

static void assert_cheapest(unsigned changes, unsigned move_cost, int cursor) {
    bool changed[CELLS];
    for (unsigned cell = 0; cell < CELLS; cell++)
        changed[cell] = changes >> cell & 1;
    unsigned best = UINT32_MAX;
    for (unsigned written = changes; written < 1 << CELLS; written = (written + 1) | changes)
        best = MIN(best, mask_cost(written, move_cost, cursor));
    struct run_search search = {changed, CELLS, move_cost, .cursor = cursor};
    assert_int_equal(runs_cost(search), best);
}

static void test_no_other_choice_of_cells_is_cheaper(void **state) {
    (void)state;
    for (unsigned changes = 0; changes < 1 << CELLS; changes++)
        for (unsigned move_cost = 0; move_cost <= 4; move_cost++)
            for (int cursor = CURSOR_UNKNOWN; cursor <= CELLS; cursor++)
                assert_cheapest(changes, move_cost, cursor);
}

static void test_a_span_reaches_from_the_first_change_to_the_last(void **state) {
    static const uint8_t shown[] = {1, 2, 3, 4, 5}, wanted[] = {1, 0, 3, 0, 5};
    (void)state;
    assert_int_equal(runs_span(shown, wanted, 5).start, 1);
    assert_int_equal(runs_span(shown, wanted, 5).length, 3);
    assert_int_equal(runs_span(shown, shown, 5).length, 0);
    assert_int_equal(runs_span(NULL, wanted, 5).length, 5);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_short_gaps_are_written_and_long_ones_jumped),
        cmocka_unit_test(test_a_cursor_just_before_a_change_saves_the_move),
        cmocka_unit_test(test_no_other_choice_of_cells_is_cheaper),
        cmocka_unit_test(test_a_span_reaches_from_the_first_change_to_the_last),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
