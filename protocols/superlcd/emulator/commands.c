/* What the emulated module does for each packet. */
#include <assert.h>
#include <string.h>

#include "protocols/superlcd/emulator/state.h"

enum {
    STORE_MODE = MODES,
    SET_DIRECTION,
    SET_VALUE,
    READ_VALUE,
    READ_FILTERED,
    READ_RAW,
    BACKLIGHT,
    READ_TEMPERATURE,
    READ_PEAK,
    SET_PEAK,
    STORE_PEAK,
};

void superlcd_board_answer(struct emulator *emulator, const uint8_t *body, size_t length) {
    assert(length <= MAX_PACKET - 3);
    uint8_t packet[MAX_PACKET] = {START, (uint8_t)(length + 3)};
    memcpy(packet + 2, body, length);
    for (size_t i = 0; i < length + 2; i++)
        packet[length + 2] -= packet[i];
    emulator->busy_until = emulator_send(emulator, packet, length + 3);
}

static bool acknowledge(struct emulator *emulator) {
    superlcd_board_answer(emulator, BYTES(ACK));
    return true;
}

static void data_answer(struct emulator *emulator, const uint8_t *body, size_t length) {
    if (emulator_quirk(emulator, QUIRK_ACKS_READS))
        acknowledge(emulator);
    superlcd_board_answer(emulator, body, length);
}

/* How the thermometer or the backlight behaves now. */
static long part_state(const struct emulator *emulator, unsigned quirk) {
    const struct board *board = emulator->state;
    return emulator->now < board->warm_at ? PART_NAK : emulator_quirk(emulator, quirk);
}

static bool store_acknowledge(struct emulator *emulator) {
    emulator->stores++;
    if (emulator_quirk(emulator, QUIRK_LATE_STORE_ACK))
        emulator_work(emulator, SECOND);
    acknowledge(emulator);
    emulator->busy_until = MAX(emulator->busy_until, emulator->now + SECOND);
    return true;
}

static bool mode_parse(const uint8_t *body, size_t length, struct mode *mode) {
    if (length == 0 || body[0] >= MODES ||
        length != 1 + 2U * (superlcd_mode_graphs[body[0]][0] + superlcd_mode_graphs[body[0]][1]))
        return false;
    for (size_t i = 1; i < length; i += 2)
        if (body[i] > 9 || body[i + 1] > 3)
            return false;
    mode->number = body[0];
    memcpy(mode->graphs, body + 1, length - 1);
    return true;
}

static bool analog_answer(struct emulator *emulator, uint8_t code, uint8_t channel) {
    struct board *board = emulator->state;
    if (channel >= CHANNELS)
        return false;
    uint16_t raw = code == READ_PEAK ? board->peaks[channel] : board->analog[channel];
    if (code == READ_PEAK)
        board->peaks[channel] = board->analog[channel];
    data_answer(emulator, BYTES(code, channel, raw >> 8, raw & 0xFF));
    return true;
}

/* Each of these three returns false for a command that earns a NAK. */
static bool plain_command_run(struct emulator *emulator, uint8_t code) {
    struct board *board = emulator->state;
    uint16_t temperature = (uint16_t)board->half_degrees;
    if (code == READ_VALUE)
        data_answer(emulator, BYTES(code, pins_read(board)));
    else if (code != READ_TEMPERATURE)
        return false;
    else if (part_state(emulator, QUIRK_THERMOMETER) != PART_FITTED)
        return part_state(emulator, QUIRK_THERMOMETER) == PART_SILENT;
    else
        data_answer(emulator, BYTES(code, temperature >> 8, temperature & 0xFF));
    return true;
}

static bool byte_command_run(struct emulator *emulator, uint8_t code, uint8_t byte) {
    struct board *board = emulator->state;
    switch (code) {
    case SET_DIRECTION:
        board->inputs = byte;
        return acknowledge(emulator);
    case SET_VALUE:
        board->latch = emulator_quirk(emulator, QUIRK_INPUTS_LATCH) ? byte : byte & ~board->inputs;
        return acknowledge(emulator);
    case READ_FILTERED:
    case READ_RAW:
    case READ_PEAK:
        return analog_answer(emulator, code, byte);
    case BACKLIGHT:
        if (part_state(emulator, QUIRK_BACKLIGHT) != PART_FITTED)
            return part_state(emulator, QUIRK_BACKLIGHT) == PART_SILENT;
        board->backlight = byte & 1;
        return acknowledge(emulator);
    case SET_PEAK:
        board->peak_meter = byte;
        return acknowledge(emulator);
    case STORE_PEAK:
        board->stored_peak_meter = byte;
        return store_acknowledge(emulator);
    default:
        return false;
    }
}

bool superlcd_board_obey(struct emulator *emulator, const uint8_t *body, size_t length) {
    struct board *board = emulator->state;
    if (body[0] == STORE_MODE)
        return mode_parse(body + 1, length - 1, &board->stored_mode) && store_acknowledge(emulator);
    struct mode mode = {0};
    if (mode_parse(body, length, &mode)) {
        superlcd_board_mode_enter(board, mode);
        if (emulator_quirk(emulator, QUIRK_MODE_CLEARS))
            superlcd_screen_clear(&board->screen);
        return acknowledge(emulator);
    }
    if (length == 1)
        return plain_command_run(emulator, body[0]);
    return length == 2 && byte_command_run(emulator, body[0], body[1]);
}
