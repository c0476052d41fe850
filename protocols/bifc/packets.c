#include "protocols/bifc/packets.h"

#include <string.h>

static uint8_t hex_digit(unsigned nibble) {
    return (uint8_t) "0123456789ABCDEF"[nibble & 0xF];
}

size_t bifc_command_encode(const struct bifc_command *command, uint8_t bytes[BIFC_MAX_COMMAND]) {
    size_t length = 0;
    if (command->code != BIFC_DECODED)
        bytes[length++] = command->code;
    if (command->code != BIFC_BRIGHTNESS)
        bytes[length++] = hex_digit(command->position);
    if (command->code == BIFC_UNDECODED)
        bytes[length++] = hex_digit(command->value >> 4);
    if (command->code != BIFC_SET_POINT && command->code != BIFC_RESET_POINT)
        bytes[length++] = hex_digit(command->value);
    return length;
}

bool bifc_prompt_fits(const struct bifc_command *command, size_t index, uint8_t prompt) {
    if (command->code == BIFC_UNDECODED)
        return prompt == (uint8_t) "WUL>"[index];
    if (command->code == BIFC_DECODED || index > 0)
        return prompt == BIFC_READY;
    /* The manual lists no prompt for `I`. */
    return prompt == command->code || (command->code == BIFC_BRIGHTNESS && prompt == BIFC_READY);
}

bool bifc_prompt_continues(uint8_t prompt) {
    return prompt != 0 && strchr(">ISRWUL", prompt);
}

enum verdict bifc_surprise_judge(struct dialog *dialog) {
    return dialog_lose(dialog, "the byte %02X was answered with %02X%s, which is not its prompt",
                       dialog->exchange.bytes[0], dialog->input[0],
                       dialog->input_length > 1 ? " and more" : "");
}
