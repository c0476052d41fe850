/* What the board has confirmed. */
#include "protocols/bifc/adapter.h"
#include "protocols/core/fonts/seven_segment.h"

void bifc_shadow_forget(struct bifc_shadow *shadow) {
    for (unsigned position = 0; position < BIFC_DIGITS; position++)
        shadow->digits[position] = BIFC_UNKNOWN;
    shadow->level = BIFC_UNKNOWN;
}

void bifc_shadow_update(struct bifc_shadow *shadow, const struct bifc_command *command) {
    int *digit = &shadow->digits[command->position];
    if (command->code == BIFC_BRIGHTNESS)
        shadow->level = command->value;
    else if (command->code == BIFC_UNDECODED)
        *digit = command->value;
    else
        *digit = seven_segment_pattern('0' + command->value);
}
