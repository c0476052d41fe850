#include "daemon/base/timer.h"

/* Its time is here and not in the timer, so that comparing touches only the heap's own memory. */
struct entry {
    usec_t when;
    uint64_t order; /* timers that are due together fire in the order they were started */
    struct timer *timer;
};

/* A binary heap, earliest first, counted from 1. */
static struct {
    struct entry *slots;
    size_t count, capacity;
    uint64_t next_order;
    usec_t ran_at; /* no timer is started for earlier, or it would block those that are due */
} heap;

static bool fires_before(struct entry a, struct entry b) {
    return a.when != b.when ? a.when < b.when : a.order < b.order;
}

static void put(struct entry entry, size_t slot) {
    heap.slots[slot] = entry;
    entry.timer->slot = slot;
}

/* Puts `entry` where it belongs, starting from the vacant `slot`. */
static void settle(struct entry entry, size_t slot) {
    for (; slot > 1 && fires_before(entry, heap.slots[slot / 2]); slot /= 2)
        put(heap.slots[slot / 2], slot);
    for (size_t child; (child = 2 * slot) <= heap.count; slot = child) {
        if (child < heap.count && fires_before(heap.slots[child + 1], heap.slots[child]))
            child++;
        if (!fires_before(heap.slots[child], entry))
            break;
        put(heap.slots[child], slot);
    }
    put(entry, slot);
}

static size_t add_slot(void) {
    if (++heap.count >= heap.capacity) {
        heap.capacity = 2 * heap.count + 16;
        heap.slots = must_resize(heap.slots, heap.capacity * sizeof *heap.slots);
    }
    return heap.count;
}

void timer_init(struct timer *timer, callback_fn *callback, void *context) {
    *timer = (struct timer){.callback = callback, .context = context};
}

void timer_at(struct timer *timer, usec_t when) {
    if (when == NEVER) {
        timer_stop(timer);
        return;
    }
    struct entry entry = {MAX(when, heap.ran_at), heap.next_order++, timer};
    settle(entry, timer->slot ? timer->slot : add_slot());
}

void timer_after(struct timer *timer, usec_t delay) {
    timer_at(timer, delay == NEVER ? NEVER : clock_now() + delay);
}

void timer_soon(struct timer *timer) {
    timer_no_later_than(timer, clock_now());
}

void timer_no_later_than(struct timer *timer, usec_t when) {
    if (!timer->slot || when < heap.slots[timer->slot].when)
        timer_at(timer, when);
}

void timer_stop(struct timer *timer) {
    if (!timer->slot)
        return;
    struct entry last = heap.slots[heap.count--];
    if (last.timer != timer)
        settle(last, timer->slot);
    timer->slot = 0;
}

bool timer_is_running(const struct timer *timer) {
    return timer->slot != 0;
}

void timers_run_due(void) {
    usec_t now = heap.ran_at = clock_now();
    uint64_t first_new = heap.next_order;
    while (heap.count && heap.slots[1].when <= now && heap.slots[1].order < first_new) {
        struct timer *timer = heap.slots[1].timer;
        timer_stop(timer);
        timer->callback(timer->context);
    }
}

usec_t timers_next(void) {
    return heap.count ? heap.slots[1].when : NEVER;
}
