#include "protocols/crystalfontz/packets.h"

#include <assert.h>
#include <string.h>

enum { POLYNOMIAL = 0x8408, HEADER = 2, COMMAND_BITS = 0x3F };

enum candidate { NO_PACKET, PART_OF_PACKET, WHOLE_PACKET };

/* CRC-16 as in X.25. */
static uint16_t crc_of(const uint8_t *bytes, size_t length) {
    uint16_t crc = UINT16_MAX;
    for (size_t i = 0; i < length; i++) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc & 1 ? crc >> 1 ^ POLYNOMIAL : crc >> 1;
    }
    return ~crc;
}

void crystalfontz_packet_put(struct exchange *exchange, uint8_t type, const uint8_t *data,
                             size_t length) {
    assert(exchange->length == 0 && length <= PACKET_MAX_DATA);
    exchange_append(exchange, BYTES(type, length));
    exchange_append(exchange, data, length);
    uint16_t crc = crc_of(exchange->bytes, exchange->length);
    exchange_append(exchange, BYTES(crc & UINT8_MAX, crc >> 8));
}

static enum candidate candidate_examine(const uint8_t *bytes, size_t available) {
    if (bytes[0] < TYPE_ANSWER || (bytes[0] & COMMAND_BITS) > CFA_READ_GPIO)
        return NO_PACKET;
    if (available < HEADER)
        return PART_OF_PACKET;
    if (bytes[1] > PACKET_MAX_DATA)
        return NO_PACKET;
    size_t end = HEADER + bytes[1];
    if (available < end + 2)
        return PART_OF_PACKET;
    return crc_of(bytes, end) == (bytes[end] | bytes[end + 1] << 8) ? WHOLE_PACKET : NO_PACKET;
}

bool crystalfontz_packet_take(struct dialog *dialog, int awaited, struct packet *packet) {
    size_t garbage = dialog->input_length;
    for (size_t i = 0; i < dialog->input_length; i++) {
        const uint8_t *start = dialog->input + i;
        enum candidate candidate = candidate_examine(start, dialog->input_length - i);
        if (candidate == WHOLE_PACKET) {
            *packet = (struct packet){.type = start[0], .length = start[1]};
            memcpy(packet->data, start + HEADER, packet->length);
            dialog_consume(dialog, i + PACKET_OVERHEAD + packet->length);
            return true;
        }
        if (candidate == PART_OF_PACKET)
            garbage = MIN(garbage, i);
        if (candidate == PART_OF_PACKET && start[0] == awaited)
            break;
    }
    dialog_consume(dialog, garbage);
    return false;
}
