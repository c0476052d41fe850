#include "tests/fuzz/input.h"

#include <math.h>
#include <string.h>
#include <unistr.h>

#include "daemon/base/encoding.h"

struct input input_take(struct input *input, size_t length) {
    struct input taken = {input->bytes, MIN(length, input->length)};
    input->bytes += taken.length;
    input->length -= taken.length;
    return taken;
}

uint8_t input_byte(struct input *input) {
    struct input taken = input_take(input, 1);
    return taken.length ? taken.bytes[0] : 0;
}

uint32_t input_below(struct input *input, uint64_t bound) {
    uint64_t number = 0;
    for (uint64_t reach = 1; reach < bound; reach <<= 8)
        number += reach * input_byte(input);
    return bound ? number % bound : 0;
}

double input_between(struct input *input, double min, double max, bool whole) {
    unsigned way = input_below(input, 4);
    if (way < 2)
        return way ? max : min;
    if (whole)
        return min + input_below(input, (uint64_t)fmin(max - min + 1, UINT32_MAX));
    return min + (max - min) * input_below(input, UINT16_MAX) / UINT16_MAX;
}

struct input input_until(struct input *input, const char *separator) {
    const uint8_t *found = memmem(input->bytes, input->length, separator, strlen(separator));
    struct input part = input_take(input, found ? (size_t)(found - input->bytes) : SIZE_MAX);
    input_take(input, strlen(separator));
    return part;
}

char *input_text(struct input *input, size_t limit) {
    struct input line = input_until(input, "\n");
    char *text = text_decode(line.bytes, line.length), *end = text;
    for (; *end && limit > 0; limit--)
        end += u8_strmblen((const uint8_t *)end);
    *end = '\0';
    return text;
}
