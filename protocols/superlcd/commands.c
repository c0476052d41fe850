/*
 * One command and its answer.
 *
 * A module without a thermometer or a backlight meets their commands with a NAK or with silence,
 * just as it meets a damaged packet or a power cut. So a part counts as missing only after several
 * misses in a row, each followed by a probe that was answered.
 */
#include "protocols/superlcd/adapter.h"

enum { MISSES_OF_ABSENT_PART = 3 };

static const struct superlcd_packet probe = {.code = SUPERLCD_READ_DIG_VALUE};

static bool part_is_optional(const struct superlcd_packet *command) {
    return command->code == SUPERLCD_READ_TEMP || command->code == SUPERLCD_BACKLIGHT;
}

static enum verdict part_disable(struct superlcd *lcd, struct dialog *dialog) {
    struct panel *panel = dialog->panel;
    struct sensor *thermometer = &panel->sensors[SUPERLCD_SENSOR_TEMPERATURE];
    bool is_backlight = lcd->command.code == SUPERLCD_BACKLIGHT;
    const char *part = is_backlight ? "backlight" : "thermometer";

    if (is_backlight ? panel->backlight : !thermometer->absent) {
        dialog_warn(dialog, "the module has no %s; going on without it", part);
        dialog->report.panel_changed = true;
    }
    if (is_backlight)
        panel->backlight = false;
    else
        thermometer->absent = true;

    lcd->misses = 0;
    if (dialog->job.kind == JOB_DRAW)
        return VERDICT_OK;
    return dialog_refuse(dialog, "the module has no %s", part);
}

static enum verdict miss_note(struct superlcd *lcd) {
    lcd->misses++;
    lcd->probing = true;
    return VERDICT_OK;
}

static enum verdict probe_accept(struct superlcd *lcd, struct dialog *dialog,
                                 const struct superlcd_packet *answer) {
    lcd->probing = false;
    enum verdict verdict = superlcd_answer_report(lcd, dialog, answer);
    fields_clear(&dialog->data);
    if (verdict != VERDICT_OK || lcd->misses < MISSES_OF_ABSENT_PART)
        return verdict;
    return part_disable(lcd, dialog);
}

static enum verdict command_accept(struct superlcd *lcd, struct dialog *dialog,
                                   const struct superlcd_packet *answer) {
    /* The part is there, so the miss was a fault, which may have cost the module its state. */
    if (lcd->misses > 0)
        return dialog_lose(dialog, "the module missed a command");
    if (dialog->job.kind == JOB_DRAW)
        superlcd_shadow_update(lcd);
    if (dialog->job.kind == JOB_NATIVE && dialog->job.native->flags & NATIVE_SETS)
        lcd->shadow.overridden = true;
    return superlcd_answer_report(lcd, dialog, answer);
}

static enum verdict answer_judge(void *state, struct dialog *dialog) {
    struct superlcd *lcd = state;
    const struct superlcd_packet *command = lcd->probing ? &probe : &lcd->command;
    struct superlcd_packet answer;

    if (!superlcd_packet_take(dialog, &answer)) {
        if (dialog->expired && dialog->input_length > 0)
            return dialog_lose(dialog, "the answer was garbled; check the cable and the baud rate");
        return dialog->expired && part_is_optional(command) ? miss_note(lcd) : VERDICT_WAIT;
    }
    if (answer.code == SUPERLCD_NAK && part_is_optional(command))
        return miss_note(lcd);
    if (answer.code == SUPERLCD_NAK)
        return dialog_lose(dialog, "the module rejected a packet as damaged (NAK)");
    if (!superlcd_packet_answers(&answer, command))
        return dialog_lose(dialog, "the answer belongs to another command");
    return lcd->probing ? probe_accept(lcd, dialog, &answer) : command_accept(lcd, dialog, &answer);
}

bool superlcd_command_send(struct superlcd *lcd, struct dialog *dialog,
                           struct superlcd_packet command) {
    lcd->command = command;
    lcd->writes_text = dialog->exchange.length > 0;
    lcd->misses = 0;
    lcd->probing = false;
    return superlcd_command_pursue(lcd, dialog);
}

bool superlcd_command_pursue(struct superlcd *lcd, struct dialog *dialog) {
    return superlcd_packet_send(&dialog->exchange, lcd->probing ? &probe : &lcd->command,
                                answer_judge);
}
