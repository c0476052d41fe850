#include "daemon/display/keypad.h"

static void emit(const struct keypad *keypad, unsigned key, enum key_action action) {
    events_emit(&(struct event){
        .kind = EVENT_KEY, .display = keypad->display, .index = key, .action = action});
}

static void emit_due_holds(void *context) {
    struct keypad *keypad = context;
    usec_t next = NEVER;
    for (unsigned key = 0; key < MAX_KEYS; key++) {
        if (keypad->hold_at[key] <= clock_now()) {
            keypad->hold_at[key] = NEVER;
            emit(keypad, key, KEY_HOLD);
        }
        next = MIN(next, keypad->hold_at[key]);
    }
    timer_at(&keypad->timer, next);
}

void keypad_init(struct keypad *keypad, struct display *display) {
    *keypad = (struct keypad){.display = display};
    timer_init(&keypad->timer, emit_due_holds, keypad);
    keypad_cancel_holds(keypad);
}

void keypad_note(struct keypad *keypad, struct key_report report) {
    uint32_t bit = UINT32_C(1) << report.key;
    if (report.down || keypad->down & bit)
        emit(keypad, report.key, report.down ? KEY_PRESS : KEY_RELEASE);
    if (!display_capabilities(keypad->display)->key_releases)
        return;
    keypad->down = report.down ? keypad->down | bit : keypad->down & ~bit;
    keypad->hold_at[report.key] =
        report.down ? clock_now() + display_config(keypad->display)->hold_time : NEVER;
    timer_no_later_than(&keypad->timer, keypad->hold_at[report.key]);
}

void keypad_cancel_holds(struct keypad *keypad) {
    for (unsigned key = 0; key < MAX_KEYS; key++)
        keypad->hold_at[key] = NEVER;
    timer_stop(&keypad->timer);
}
