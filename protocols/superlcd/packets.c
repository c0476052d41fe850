#include "protocols/superlcd/packets.h"

#include <string.h>

enum { START = 0xFF, HEADER = 3, OVERHEAD = HEADER + 1, RIGHT_ARROW = 0x2192 };

/* The manual gives no time for an answer. */
#define ANSWER_TIME (100 * MSEC)
#define STORE_TIME (1050 * MSEC)

/* How many data bytes an answer has, or -1 for a code that is no answer. */
static int answer_data_length(uint8_t code) {
    switch (code) {
    case SUPERLCD_ACK:
    case SUPERLCD_NAK:
        return 0;
    case SUPERLCD_READ_DIG_VALUE:
        return 1;
    case SUPERLCD_READ_TEMP:
        return 2;
    case SUPERLCD_READ_FILTERED_ANALOG:
    case SUPERLCD_READ_RAW_ANALOG:
    case SUPERLCD_READ_PEAK:
        return 3;
    default:
        return -1;
    }
}

static uint8_t answer_code(const struct superlcd_packet *command) {
    return answer_data_length(command->code) > 0 ? command->code : SUPERLCD_ACK;
}

static uint8_t bytes_sum(const uint8_t *bytes, size_t length) {
    uint8_t sum = 0;
    for (size_t i = 0; i < length; i++)
        sum += bytes[i];
    return sum;
}

bool superlcd_packet_send(struct exchange *exchange, const struct superlcd_packet *command,
                          judge_fn *judge) {
    size_t length = OVERHEAD + command->length;
    uint8_t bytes[OVERHEAD + SUPERLCD_MAX_DATA] = {START, (uint8_t)length, command->code};
    memcpy(bytes + HEADER, command->data, command->length);
    bytes[length - 1] = (uint8_t)-bytes_sum(bytes, length - 1);
    exchange_append(exchange, bytes, length);

    /* The acknowledgement of a store may come before its second of silence, or after it. */
    if (command->code == SUPERLCD_STORE_MODE || command->code == SUPERLCD_STORE_PEAK)
        exchange->pause = STORE_TIME;
    return exchange_expect(exchange, OVERHEAD + answer_data_length(answer_code(command)),
                           ANSWER_TIME + exchange->pause, judge);
}

static bool answer_starts_at(const uint8_t *bytes, size_t available) {
    int data_length = answer_data_length(bytes[2]);
    return bytes[0] == START && data_length >= 0 && bytes[1] == OVERHEAD + data_length &&
           bytes[1] <= available && bytes_sum(bytes, bytes[1]) == 0;
}

/* FF also occurs in data and in noise, so every byte is tried as a start. */
bool superlcd_packet_take(struct dialog *dialog, struct superlcd_packet *answer) {
    for (size_t start = 0; start + OVERHEAD <= dialog->input_length; start++) {
        const uint8_t *bytes = dialog->input + start;
        if (!answer_starts_at(bytes, dialog->input_length - start))
            continue;
        *answer = (struct superlcd_packet){.code = bytes[2], .length = bytes[1] - OVERHEAD};
        memcpy(answer->data, bytes + HEADER, answer->length);
        dialog_consume(dialog, start + bytes[1]);
        return true;
    }
    return false;
}

bool superlcd_packet_answers(const struct superlcd_packet *answer,
                             const struct superlcd_packet *command) {
    bool names_channel = answer->length > 0 && command->length > 0;
    return answer->code == answer_code(command) &&
           (!names_channel || answer->data[0] == command->data[0]);
}

int superlcd_character(uint32_t code) {
    if (code == RIGHT_ARROW)
        return '~';
    return code >= ' ' && code < '~' && code != '\\' ? (int)code : -1;
}
