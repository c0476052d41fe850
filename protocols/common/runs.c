#include "protocols/common/runs.h"

/* The first changed cell at or after `from`, or the count. */
static unsigned change_find(const struct run_search *search, unsigned from) {
    while (from < search->count && !search->changed[from])
        from++;
    return from;
}

/* Each gap is either written or jumped, whatever happens to the others: so greed is optimal. */
static bool gap_is_cheap(const struct run_search *search, unsigned from, unsigned to) {
    return from <= to && to < search->count && to - from <= search->move_cost;
}

bool runs_next(struct run_search *search, struct run *run) {
    unsigned change = change_find(search, search->next);
    if (change >= search->count)
        return false;

    run->moves = search->cursor < 0 || !gap_is_cheap(search, (unsigned)search->cursor, change);
    run->start = run->moves ? change : (unsigned)search->cursor;
    do {
        search->next = change + 1;
        change = change_find(search, search->next);
    } while (gap_is_cheap(search, search->next, change));
    run->length = search->next - run->start;
    search->cursor = (int)search->next;
    return true;
}

struct run runs_span(const uint8_t *shown, const uint8_t *wanted, unsigned count) {
    unsigned from = 0, to = count;
    while (shown && from < to && shown[from] == wanted[from])
        from++;
    while (shown && from < to && shown[to - 1] == wanted[to - 1])
        to--;
    return (struct run){from, to - from, .moves = true};
}

unsigned runs_cost(struct run_search search) {
    unsigned cost = 0;
    for (struct run run; runs_next(&search, &run);)
        cost += run.length + (run.moves ? search.move_cost : 0);
    return cost;
}
