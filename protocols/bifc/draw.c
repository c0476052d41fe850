/* Closes the difference to the shadow: the brightness, then the digits from the left. */
#include "protocols/bifc/adapter.h"
#include "protocols/core/fonts/seven_segment.h"

static bool point_may_be_lit(int digit) {
    return digit == BIFC_UNKNOWN || (digit & SEGMENT_POINT);
}

/*
 * A decoded write takes half the time. But what it shows for A to F depends on a jumper, and the
 * manual does not say what it does to the point.
 */
static struct bifc_command digit_command(uint8_t position, int shown, uint8_t wanted) {
    for (uint8_t number = 0; number <= 9 && !point_may_be_lit(shown); number++)
        if (seven_segment_pattern('0' + number) == wanted)
            return (struct bifc_command){BIFC_DECODED, position, number};
    return (struct bifc_command){BIFC_UNDECODED, position, wanted};
}

static bool digits_plan(struct bifc *adapter, struct dialog *dialog) {
    for (unsigned cell = 0; cell < adapter->line_map.cell_count; cell++) {
        uint8_t position = adapter->line_map.positions[cell];
        uint8_t wanted = seven_segment_byte(dialog->job.frame->cells[cell]);
        int shown = adapter->shadow.digits[position];
        if (shown != wanted)
            return bifc_command_begin(adapter, dialog, digit_command(position, shown, wanted));
    }
    return false;
}

static bool brightness_plan(struct bifc *adapter, struct dialog *dialog) {
    uint8_t level = percent_to_level(dialog->job.settings->brightness, BIFC_MAX_LEVEL);
    struct bifc_command command = {BIFC_BRIGHTNESS, .value = level};
    return adapter->shadow.level != level && !(dialog->job.withheld & KIND_LIGHT) &&
           bifc_command_begin(adapter, dialog, command);
}

bool bifc_draw_plan(struct bifc *adapter, struct dialog *dialog) {
    const struct job *job = &dialog->job;
    if (job->repaint && dialog->step == 0)
        bifc_shadow_forget(&adapter->shadow);
    return brightness_plan(adapter, dialog) || (job->frame && digits_plan(adapter, dialog));
}
