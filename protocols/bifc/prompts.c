/* One byte at a time, each after the prompt for it. */
#include "protocols/bifc/adapter.h"

/* The manual gives no time for a prompt. */
#define PROMPT_TIME (50 * MSEC)

static enum verdict surprise_judge(struct dialog *dialog) {
    return dialog_lose(dialog, "the byte %02X was answered with %02X%s, which is not its prompt",
                       dialog->exchange.bytes[0], dialog->input[0],
                       dialog->input_length > 1 ? " and more" : "");
}

static enum verdict prompt_judge(void *state, struct dialog *dialog) {
    struct bifc *adapter = state;
    if (dialog->input_length == 0)
        return VERDICT_WAIT;
    if (dialog->input_length > 1 ||
        !bifc_prompt_fits(&adapter->command, adapter->prompts, dialog->input[0]))
        return surprise_judge(dialog);
    dialog_consume(dialog, 1);

    uint8_t bytes[BIFC_MAX_COMMAND];
    if (++adapter->prompts == bifc_command_encode(&adapter->command, bytes)) {
        adapter->prompts = 0;
        if (dialog->job.kind == JOB_DRAW)
            bifc_shadow_update(&adapter->shadow, &adapter->command);
        dialog->report.checked = true;
    }
    return VERDICT_OK;
}

bool bifc_command_begin(struct bifc *adapter, struct dialog *dialog, struct bifc_command command) {
    adapter->command = command;
    return bifc_command_continue(adapter, dialog);
}

bool bifc_command_continue(struct bifc *adapter, struct dialog *dialog) {
    uint8_t bytes[BIFC_MAX_COMMAND];
    bifc_command_encode(&adapter->command, bytes);
    exchange_append(&dialog->exchange, &bytes[adapter->prompts], 1);
    return exchange_expect(&dialog->exchange, 1, PROMPT_TIME, prompt_judge);
}

/* Whether the input is `!` or `!>`. */
static bool input_is_error(const struct dialog *dialog) {
    return dialog->input[0] == BIFC_UNRECOGNISED &&
           (dialog->input_length == 1 ||
            (dialog->input_length == 2 && dialog->input[1] == BIFC_READY));
}

/*
 * `>` stands both before and within a command, so only `!` tells where one starts. A board in the
 * middle of a command may take fillers as its data first.
 */
static enum verdict hello_judge(void *state, struct dialog *dialog) {
    struct bifc *adapter = state;
    if (dialog->input_length == 0)
        return VERDICT_WAIT;

    if (input_is_error(dialog)) {
        if (dialog->input_length == 1 && !dialog->expired)
            return VERDICT_WAIT;
        adapter->ready_after_error = dialog->input_length == 2;
        adapter->in_step = true;
    } else if (dialog->input_length > 1 || !bifc_prompt_continues(dialog->input[0]) ||
               dialog->step >= BIFC_MAX_COMMAND - 1) {
        return surprise_judge(dialog);
    }
    dialog_consume(dialog, dialog->input_length);
    return VERDICT_OK;
}

static enum verdict check_judge(void *state, struct dialog *dialog) {
    const struct bifc *adapter = state;
    size_t length = 1 + adapter->ready_after_error;
    if (dialog->input_length > 0 && (!input_is_error(dialog) || dialog->input_length > length))
        return surprise_judge(dialog);
    if (dialog->input_length < length)
        return VERDICT_WAIT;
    dialog_consume(dialog, length);
    return VERDICT_OK;
}

bool bifc_filler_send(const struct bifc *adapter, struct dialog *dialog) {
    exchange_append(&dialog->exchange, BYTES(BIFC_FILLER));
    return exchange_expect(&dialog->exchange, 2, PROMPT_TIME,
                           adapter->in_step ? check_judge : hello_judge);
}
