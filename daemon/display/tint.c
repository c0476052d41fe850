#include "daemon/display/tint.h"

void tint_init(struct tint *tint, const struct capabilities *capabilities, callback_fn *due,
               void *context) {
    *tint = (struct tint){.capabilities = capabilities, .color = COLOR_OWN};
    timer_init(&tint->timer, due, context);
}

void tint_clear(struct tint *tint) {
    timer_stop(&tint->timer);
}

void tint_follow(struct tint *tint, int wanted, bool lit) {
    timer_stop(&tint->timer);
    if (wanted == COLOR_OWN || !lit)
        return;
    int color = color_nearest(wanted, tint->capabilities->color_levels);
    if (color != tint->color && tint->capabilities->settings_wear) {
        usec_t wait = wear_wait(&tint->wear);
        if (wait) {
            timer_after(&tint->timer, wait);
            return;
        }
        wear_add(&tint->wear);
    }
    tint->color = color;
}

bool tint_is_held_back(const struct tint *tint) {
    return timer_is_running(&tint->timer);
}
