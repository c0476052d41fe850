#include "daemon/display/keypad.h"

static void report_due_holds(void *context) {
    struct keypad *keypad = context;
    usec_t next = NEVER;
    for (unsigned key = 0; key < MAX_KEYS; key++) {
        if (keypad->hold_at[key] <= clock_now()) {
            keypad->hold_at[key] = NEVER;
            keypad->keyed(keypad->context, key, KEY_HOLD);
        }
        next = MIN(next, keypad->hold_at[key]);
    }
    timer_at(&keypad->timer, next);
}

void keypad_init(struct keypad *keypad, const struct capabilities *capabilities, usec_t hold_time,
                 key_fn *keyed, void *context) {
    *keypad = (struct keypad){
        .capabilities = capabilities, .hold_time = hold_time, .keyed = keyed, .context = context};
    timer_init(&keypad->timer, report_due_holds, keypad);
    keypad_cancel_holds(keypad);
}

void keypad_note(struct keypad *keypad, struct key_report report) {
    uint32_t bit = UINT32_C(1) << report.key;
    if (report.down || keypad->down & bit)
        keypad->keyed(keypad->context, report.key, report.down ? KEY_PRESS : KEY_RELEASE);
    if (!keypad->capabilities->key_releases)
        return;
    keypad->down = report.down ? keypad->down | bit : keypad->down & ~bit;
    keypad->hold_at[report.key] = report.down ? clock_now() + keypad->hold_time : NEVER;
    timer_no_later_than(&keypad->timer, keypad->hold_at[report.key]);
}

void keypad_cancel_holds(struct keypad *keypad) {
    for (unsigned key = 0; key < MAX_KEYS; key++)
        keypad->hold_at[key] = NEVER;
    timer_stop(&keypad->timer);
}
