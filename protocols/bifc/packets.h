/* The BIFC's commands: a few ASCII bytes, each of which is answered with a prompt. */
#pragma once

#include "protocols/core/dialog.h"

enum bifc_code {
    BIFC_DECODED, /* has no letter: the position comes first */
    BIFC_BRIGHTNESS = 'I',
    BIFC_SET_POINT = 'S',
    BIFC_RESET_POINT = 'R',
    BIFC_UNDECODED = 'W',
};

enum {
    BIFC_DIGITS = 16,
    BIFC_MAX_LEVEL = 15,
    BIFC_MAX_COMMAND = 4,
    BIFC_READY = '>',
    BIFC_UNRECOGNISED = '!',
    BIFC_FILLER = ' ', /* neither a command nor data */
};

struct bifc_command {
    enum bifc_code code;
    uint8_t position; /* but for the brightness */
    uint8_t value;    /* a character, a level, or the point and segments A to G */
};

/* Returns the length. */
size_t bifc_command_encode(const struct bifc_command *command, uint8_t bytes[BIFC_MAX_COMMAND]);

/* Whether the command's byte number `index` earns this prompt. */
bool bifc_prompt_fits(const struct bifc_command *command, size_t index, uint8_t prompt);

/* Whether this is a prompt for a further byte, of any command. */
bool bifc_prompt_continues(uint8_t prompt);

/* The verdict on input that is not the prompt for the byte that was sent. */
enum verdict bifc_surprise_judge(struct dialog *dialog);
