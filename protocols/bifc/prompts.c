/* One byte at a time, each after the prompt for it. */
#include "protocols/bifc/adapter.h"

/* The manual gives no time for a prompt. */
#define PROMPT_TIME (50 * MSEC)

static enum verdict surprise(struct dialog *dialog) {
    return dialog_lose(dialog, "the byte %02X was answered with %02X%s, which is not its prompt",
                       dialog->exchange.bytes[0], dialog->input[0],
                       dialog->input_length > 1 ? " and more" : "");
}

static enum verdict prompt_judge(void *state, struct dialog *dialog) {
    struct bifc *board = state;
    if (dialog->input_length == 0)
        return VERDICT_WAIT;
    if (dialog->input_length > 1 ||
        !bifc_prompt_fits(&board->command, board->prompts, dialog->input[0]))
        return surprise(dialog);
    dialog_consume(dialog, 1);

    uint8_t bytes[BIFC_MAX_COMMAND];
    if (++board->prompts == bifc_command_encode(&board->command, bytes)) {
        board->prompts = 0;
        if (dialog->job.kind == JOB_DRAW)
            bifc_shadow_update(&board->shadow, &board->command);
        dialog->report.checked = true;
    }
    return VERDICT_OK;
}

bool bifc_command_begin(struct bifc *board, struct dialog *dialog, struct bifc_command command) {
    board->command = command;
    return bifc_command_continue(board, dialog);
}

bool bifc_command_continue(struct bifc *board, struct dialog *dialog) {
    uint8_t bytes[BIFC_MAX_COMMAND];
    bifc_command_encode(&board->command, bytes);
    exchange_append(&dialog->exchange, &bytes[board->prompts], 1);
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
    struct bifc *board = state;
    if (dialog->input_length == 0)
        return VERDICT_WAIT;

    if (input_is_error(dialog)) {
        if (dialog->input_length == 1 && !dialog->expired)
            return VERDICT_WAIT;
        board->ready_after_error = dialog->input_length == 2;
        board->in_step = true;
    } else if (dialog->input_length > 1 || !bifc_prompt_continues(dialog->input[0]) ||
               dialog->step >= BIFC_MAX_COMMAND - 1) {
        return surprise(dialog);
    }
    dialog_consume(dialog, dialog->input_length);
    return VERDICT_OK;
}

static enum verdict check_judge(void *state, struct dialog *dialog) {
    const struct bifc *board = state;
    size_t length = 1 + board->ready_after_error;
    if (dialog->input_length > 0 && (!input_is_error(dialog) || dialog->input_length > length))
        return surprise(dialog);
    if (dialog->input_length < length)
        return VERDICT_WAIT;
    dialog_consume(dialog, length);
    return VERDICT_OK;
}

bool bifc_filler_send(const struct bifc *board, struct dialog *dialog) {
    exchange_append(&dialog->exchange, BYTES(BIFC_FILLER));
    return exchange_expect(&dialog->exchange, 2, PROMPT_TIME,
                           board->in_step ? check_judge : hello_judge);
}
