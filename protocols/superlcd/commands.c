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
    return superlcd_part_of(command) != SUPERLCD_NO_PART;
}

static enum verdict miss_note(struct superlcd *adapter) {
    adapter->misses++;
    adapter->probing = true;
    return VERDICT_OK;
}

static enum verdict probe_accept(struct superlcd *adapter, struct dialog *dialog,
                                 const struct superlcd_packet *answer) {
    enum superlcd_part part = superlcd_part_of(&adapter->command);
    unsigned enough = superlcd_part_is_missing(adapter, part) ? 1 : MISSES_OF_ABSENT_PART;
    adapter->probing = false;
    enum verdict verdict = superlcd_answer_report(adapter, dialog, answer);
    fields_clear(&dialog->data);
    if (verdict != VERDICT_OK || adapter->misses < enough)
        return verdict;
    adapter->misses = 0;
    return superlcd_part_miss(adapter, dialog, part);
}

static enum verdict command_accept(struct superlcd *adapter, struct dialog *dialog,
                                   const struct superlcd_packet *answer) {
    /* The part is there, so the miss was a fault, which may have cost the module its state. */
    if (adapter->misses > 0)
        return dialog_lose(dialog, "the module missed a command");
    superlcd_part_find(adapter, dialog, superlcd_part_of(&adapter->command));
    superlcd_shadow_update(adapter, &dialog->job);
    return superlcd_answer_report(adapter, dialog, answer);
}

/* A module may acknowledge a read before it answers it. The hello shows whether this one does. */
static bool answer_take(struct superlcd *adapter, struct dialog *dialog,
                        const struct superlcd_packet *command, struct superlcd_packet *answer) {
    while (superlcd_packet_take(dialog, answer)) {
        bool is_early_ack =
            answer->code == SUPERLCD_ACK && !superlcd_packet_answers(answer, command);
        adapter->acks_reads |= is_early_ack && dialog->job.kind == JOB_HELLO;
        if (!is_early_ack || !adapter->acks_reads)
            return true;
    }
    return false;
}

static enum verdict answer_judge(void *state, struct dialog *dialog) {
    struct superlcd *adapter = state;
    const struct superlcd_packet *command = adapter->probing ? &probe : &adapter->command;
    struct superlcd_packet answer;

    if (!answer_take(adapter, dialog, command, &answer)) {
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
