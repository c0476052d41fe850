/* The manual's five commands. */
#include "protocols/bifc/adapter.h"

#define POSITION INTEGER_PARAM("position", 0, BIFC_DIGITS - 1, "the digit, from 0 at the left")

static const struct param point[] = {POSITION, {0}};
static const struct param brightness[] = {
    INTEGER_PARAM("level", 0, BIFC_MAX_LEVEL, "0 is dim, not dark"),
    {0},
};

const struct native bifc_natives[] = {
    {"write_decoded", BIFC_DECODED, NATIVE_DRAWS,
     PARAMS(POSITION,
            INTEGER_PARAM("character", 0, 15,
                          "a digit; 10 to 15 are A to F or, by a jumper, - E H L P and blank")),
     "show a character of the board's font"},
    {"write_undecoded", BIFC_UNDECODED, NATIVE_DRAWS,
     PARAMS(POSITION,
            INTEGER_PARAM("segments", 0, 255, "from the highest bit: the point, then A to G")),
     "light single segments"},
    {"set_point", BIFC_SET_POINT, NATIVE_DRAWS, point, "light a decimal point"},
    {"reset_point", BIFC_RESET_POINT, NATIVE_DRAWS, point, "turn a decimal point off"},
    {"set_brightness", BIFC_BRIGHTNESS, NATIVE_SETS, brightness, "set the brightness"},
    {0},
};

struct bifc_command bifc_native_command(const struct job *job) {
    const struct value *argument = job->arguments;
    struct bifc_command command = {.code = job->native->code};
    if (job->native->arguments != brightness)
        command.position = (uint8_t)argument++->integer;
    if (job->native->arguments != point)
        command.value = (uint8_t)argument->integer;
    return command;
}
