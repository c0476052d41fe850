#include "daemon/display/sleeper.h"

static void set_asleep(struct sleeper *sleeper, bool asleep) {
    if (sleeper->asleep == asleep)
        return;
    sleeper->asleep = asleep;
    painter_take_back(sleeper->painter, &sleeper->painter->settings);
    painter_touch(sleeper->painter);
}

static void on_timer(void *context) {
    struct sleeper *sleeper = context;
    if (content_notification_count(sleeper->content) == 0)
        set_asleep(sleeper, true);
}

void sleeper_init(struct sleeper *sleeper) {
    timer_init(&sleeper->timer, on_timer, sleeper);
    sleeper_wake(sleeper);
}

void sleeper_clear(struct sleeper *sleeper) {
    timer_stop(&sleeper->timer);
}

void sleeper_wake(struct sleeper *sleeper) {
    if (!sleeper->after)
        return;
    timer_after(&sleeper->timer, sleeper->after);
    set_asleep(sleeper, false);
}
