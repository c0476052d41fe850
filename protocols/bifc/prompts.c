/* One byte at a time, each after the prompt for it. */
#include "protocols/bifc/adapter.h"

static bool is_at_brightness_letter(const struct bifc *adapter) {
    return adapter->command.code == BIFC_BRIGHTNESS && adapter->prompts == 0;
}

/*
 * An `I` without a prompt may have been lost, and its level taken for a position: so a check
 * follows. The first such command does not count. If its repeat earns a prompt, that is a surprise.
 */
static void command_end(struct bifc *adapter, struct dialog *dialog) {
    bool doubtful = adapter->brightness_prompt == BRIGHTNESS_PROMPT_MISSED;
    adapter->prompts = 0;
    dialog->report.checked = true;
    if (doubtful)
        adapter->brightness_prompt = BRIGHTNESS_PROMPT_NONE;
    else if (dialog->job.kind == JOB_DRAW)
        bifc_shadow_update(&adapter->shadow, &adapter->command);
    if (adapter->command.code == BIFC_BRIGHTNESS &&
        adapter->brightness_prompt == BRIGHTNESS_PROMPT_NONE)
        bifc_check_begin(adapter);
}

static enum verdict silence_judge(void *state, struct dialog *dialog) {
    struct bifc *adapter = state;
    if (!dialog->expired || !is_at_brightness_letter(adapter) ||
        adapter->brightness_prompt == BRIGHTNESS_PROMPT_GIVEN)
        return VERDICT_WAIT;
    if (adapter->brightness_prompt == BRIGHTNESS_PROMPT_UNKNOWN)
        adapter->brightness_prompt = BRIGHTNESS_PROMPT_MISSED;
    adapter->prompts++;
    return VERDICT_OK;
}

static enum verdict prompt_judge(void *state, struct dialog *dialog) {
    struct bifc *adapter = state;
    if (dialog->input_length == 0)
        return silence_judge(adapter, dialog);
    if (dialog->input_length > 1 ||
        !bifc_prompt_fits(&adapter->command, adapter->prompts, dialog->input[0]))
        return bifc_surprise_judge(dialog);
    dialog_consume(dialog, 1);
    if (is_at_brightness_letter(adapter))
        adapter->brightness_prompt = BRIGHTNESS_PROMPT_GIVEN;

    uint8_t bytes[BIFC_MAX_COMMAND];
    if (++adapter->prompts == bifc_command_encode(&adapter->command, bytes))
        command_end(adapter, dialog);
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
    if (is_at_brightness_letter(adapter) && adapter->brightness_prompt == BRIGHTNESS_PROMPT_NONE)
        return exchange_expect(&dialog->exchange, 0, BIFC_PROMPT_TIME, silence_judge);
    return exchange_expect(&dialog->exchange, 1, BIFC_PROMPT_TIME, prompt_judge);
}
