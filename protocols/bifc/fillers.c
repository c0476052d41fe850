/*
 * `>` stands both before and within a command, so only `!` tells where one starts. It is drawn out
 * with fillers, which are neither commands nor data.
 */
#include "protocols/bifc/adapter.h"

/* Later than the two that probing sends to unknown devices. */
enum { FIRST_NUDGING_HELLO = 3, NUDGE = '0', LONGEST_ANSWER = 2 };

static bool byte_send(struct dialog *dialog, uint8_t byte, size_t expect, judge_fn *judge) {
    exchange_append(&dialog->exchange, &byte, 1);
    return exchange_expect(&dialog->exchange, expect, BIFC_PROMPT_TIME, judge);
}

/* Whether the input is `!` or `!>`. */
static bool input_is_error(const struct dialog *dialog) {
    return dialog->input[0] == BIFC_UNRECOGNISED &&
           (dialog->input_length == 1 ||
            (dialog->input_length == 2 && dialog->input[1] == BIFC_READY));
}

static bool input_is_ready(const struct dialog *dialog) {
    return dialog->input_length == 1 && dialog->input[0] == BIFC_READY;
}

/*
 * A board in the middle of a command may drop fillers and wait for real data for ever. So where
 * hellos keep failing, every other one follows each filler with a digit.
 */
static bool is_nudging(const struct bifc *adapter) {
    return adapter->hellos >= FIRST_NUDGING_HELLO && adapter->hellos % 2 == 1;
}

/* A board in the middle of a command may take fillers as its data first. */
static enum verdict hello_judge(void *state, struct dialog *dialog) {
    struct bifc *adapter = state;
    bool nudge_follows = is_nudging(adapter) && dialog->exchange.bytes[0] == BIFC_FILLER;
    dialog_drop_zeros(dialog);
    if (dialog->input_length == 0)
        return dialog->expired && nudge_follows ? VERDICT_OK : VERDICT_WAIT;

    if (input_is_error(dialog)) {
        if (dialog->input_length == 1 && !dialog->expired)
            return VERDICT_WAIT;
        adapter->ready_after_error = dialog->input_length == 2;
        adapter->in_step = true;
        adapter->hellos = 0;
    } else if (dialog->input_length > 1 || !bifc_prompt_continues(dialog->input[0]) ||
               dialog->step + 1 >= BIFC_MAX_COMMAND * (is_nudging(adapter) ? 2U : 1U)) {
        return bifc_surprise_judge(dialog);
    }
    dialog_consume(dialog, dialog->input_length);
    return VERDICT_OK;
}

bool bifc_hello_send(const struct bifc *adapter, struct dialog *dialog) {
    bool nudge = is_nudging(adapter) && dialog->step % 2 == 1;
    return byte_send(dialog, nudge ? NUDGE : BIFC_FILLER, LONGEST_ANSWER, hello_judge);
}

static enum verdict error_judge(void *state, struct dialog *dialog) {
    struct bifc *adapter = state;
    size_t length = 1 + adapter->ready_after_error;
    dialog_drop_zeros(dialog);
    if (dialog->input_length > 0 && (!input_is_error(dialog) || dialog->input_length > length))
        return bifc_surprise_judge(dialog);
    if (dialog->input_length < length)
        return VERDICT_WAIT;
    dialog_consume(dialog, length);
    adapter->fillers_due = 0;
    return VERDICT_OK;
}

/* For the first of two fillers. */
static enum verdict delay_judge(void *state, struct dialog *dialog) {
    struct bifc *adapter = state;
    if (dialog->input_length == 0 && adapter->refusal != REFUSAL_AFTER_SILENCE)
        return VERDICT_WAIT;
    if (dialog->input_length > 0 && !input_is_ready(dialog))
        return bifc_surprise_judge(dialog);
    dialog_consume(dialog, dialog->input_length);
    adapter->fillers_due = 1;
    return VERDICT_OK;
}

static enum verdict refusal_judge(void *state, struct dialog *dialog) {
    struct bifc *adapter = state;
    if (input_is_ready(dialog))
        adapter->refusal = REFUSAL_AFTER_PROMPT;
    else if (dialog->input_length == 0 && dialog->expired)
        adapter->refusal = REFUSAL_AFTER_SILENCE;
    else
        return error_judge(adapter, dialog);
    return delay_judge(adapter, dialog);
}

bool bifc_refusal_learn(struct dialog *dialog) {
    return byte_send(dialog, BIFC_FILLER, LONGEST_ANSWER, refusal_judge);
}

void bifc_check_begin(struct bifc *adapter) {
    adapter->fillers_due = adapter->refusal == REFUSAL_AT_ONCE ? 1 : 2;
}

bool bifc_check_continue(const struct bifc *adapter, struct dialog *dialog) {
    if (adapter->fillers_due == 1)
        return byte_send(dialog, BIFC_FILLER, LONGEST_ANSWER, error_judge);
    return byte_send(dialog, BIFC_FILLER, adapter->refusal == REFUSAL_AFTER_PROMPT, delay_judge);
}
