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

static enum verdict part_disable(struct superlcd *adapter, struct dialog *dialog) {
    struct capabilities *capabilities = dialog->capabilities;
    struct sensor *thermometer = &capabilities->sensors[SUPERLCD_SENSOR_TEMPERATURE];
    bool is_backlight = adapter->command.code == SUPERLCD_BACKLIGHT;
    const char *part = is_backlight ? "backlight" : "thermometer";

    if (is_backlight ? capabilities->backlight : !thermometer->absent) {
        dialog_warn(dialog, "the module has no %s; going on without it", part);
        dialog->report.capabilities_changed = true;
    }
    if (is_backlight)
        capabilities->backlight = false;
    else
        thermometer->absent = true;

    adapter->misses = 0;
    if (dialog->job.kind == JOB_DRAW)
        return VERDICT_OK;
    return dialog_refuse(dialog, "the module has no %s", part);
}

static enum verdict miss_note(struct superlcd *adapter) {
    adapter->misses++;
    adapter->probing = true;
    return VERDICT_OK;
}

static enum verdict probe_accept(struct superlcd *adapter, struct dialog *dialog,
                                 const struct superlcd_packet *answer) {
    adapter->probing = false;
    enum verdict verdict = superlcd_answer_report(adapter, dialog, answer);
    fields_clear(&dialog->data);
    if (verdict != VERDICT_OK || adapter->misses < MISSES_OF_ABSENT_PART)
        return verdict;
    return part_disable(adapter, dialog);
}

static enum verdict command_accept(struct superlcd *adapter, struct dialog *dialog,
                                   const struct superlcd_packet *answer) {
    /* The part is there, so the miss was a fault, which may have cost the module its state. */
    if (adapter->misses > 0)
        return dialog_lose(dialog, "the module missed a command");
    if (dialog->job.kind == JOB_DRAW)
        superlcd_shadow_update(adapter);
    if (dialog->job.kind == JOB_NATIVE && dialog->job.native->flags & NATIVE_SETS)
        adapter->shadow.overridden = true;
    return superlcd_answer_report(adapter, dialog, answer);
}

static enum verdict answer_judge(void *state, struct dialog *dialog) {
    struct superlcd *adapter = state;
    const struct superlcd_packet *command = adapter->probing ? &probe : &adapter->command;
    struct superlcd_packet answer;

    if (!superlcd_packet_take(dialog, &answer)) {
        if (dialog->expired && dialog->input_length > 0)
            return dialog_lose(dialog, "the answer was garbled; check the cable and the baud rate");
        return dialog->expired && part_is_optional(command) ? miss_note(adapter) : VERDICT_WAIT;
    }
    if (answer.code == SUPERLCD_NAK && part_is_optional(command))
        return miss_note(adapter);
    if (answer.code == SUPERLCD_NAK)
        return dialog_lose(dialog, "the module rejected a packet as damaged (NAK)");
    if (!superlcd_packet_answers(&answer, command))
        return dialog_lose(dialog, "the answer belongs to another command");
    return adapter->probing ? probe_accept(adapter, dialog, &answer)
                            : command_accept(adapter, dialog, &answer);
}

bool superlcd_command_send(struct superlcd *adapter, struct dialog *dialog,
                           struct superlcd_packet command) {
    adapter->command = command;
    adapter->writes_text = dialog->exchange.length > 0;
    adapter->misses = 0;
    adapter->probing = false;
    return superlcd_command_pursue(adapter, dialog);
}

bool superlcd_command_pursue(struct superlcd *adapter, struct dialog *dialog) {
    return superlcd_packet_send(&dialog->exchange, adapter->probing ? &probe : &adapter->command,
                                answer_judge);
}
