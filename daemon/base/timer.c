#include "daemon/base/timer.h"

/* A binary heap, earliest first, counted from 1. */
static struct {
    struct timer **slots;
    size_t count, capacity;
    uint64_t next_order;
} heap;

static bool fires_before(const struct timer *a, const struct timer *b) {
    return a->when != b->when ? a->when < b->when : a->order < b->order;
}

static void put(struct timer *timer, size_t slot) {
    heap.slots[slot] = timer;
    timer->slot = slot;
}

/* Puts `timer` where it belongs, starting from the vacant `slot`. */
static void settle(struct timer *timer, size_t slot) {
    for (; slot > 1 && fires_before(timer, heap.slots[slot / 2]); slot /= 2)
        put(heap.slots[slot / 2], slot);
    for (size_t child; (child = 2 * slot) <= heap.count; slot = child) {
        if (child < heap.count && fires_before(heap.slots[child + 1], heap.slots[child]))
            child++;
        if (!fires_before(heap.slots[child], timer))
            break;
        put(heap.slots[child], slot);
    }
    put(timer, slot);
}

static size_t add_slot(void) {
    if (++heap.count >= heap.capacity) {
        heap.capacity = 2 * heap.count + 16;
        heap.slots = must_resize(heap.slots, heap.capacity * sizeof(struct timer *));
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
    timer->when = when;
    timer->order = heap.next_order++;
    settle(timer, timer->slot ? timer->slot : add_slot());
}

void timer_after(struct timer *timer, usec_t delay) {
    timer_at(timer, delay == NEVER ? NEVER : clock_now() + delay);
}

void timer_soon(struct timer *timer) {
    timer_no_later_than(timer, clock_now());
}

void timer_no_later_than(struct timer *timer, usec_t when) {
    if (!timer->slot || when < timer->when)
        timer_at(timer, when);
}

void timer_stop(struct timer *timer) {
    if (!timer->slot)
        return;
    struct timer *last = heap.slots[heap.count--];
    if (last != timer)
        settle(last, timer->slot);
    timer->slot = 0;
}

bool timer_is_running(const struct timer *timer) {
    return timer->slot != 0;
}

void timers_run_due(void) {
    usec_t now = clock_now();
    uint64_t first_new = heap.next_order;
    while (heap.count && heap.slots[1]->when <= now && heap.slots[1]->order < first_new) {
        struct timer *timer = heap.slots[1];
        timer_stop(timer);
        timer->callback(timer->context);
    }
}

usec_t timers_next(void) {
    return heap.count ? heap.slots[1]->when : NEVER;
}
