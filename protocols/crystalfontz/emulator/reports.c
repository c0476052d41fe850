/* The packets that the emulated module sends, and its reports of probes and fans. */
#include <math.h>
#include <string.h>

#include "protocols/crystalfontz/emulator/state.h"

#define REPORT_STEP (SECOND / 2)
#define TICKS_IN_A_MINUTE 27692308.0

/* A tachometer is watched for an eighth of a second. */
enum { WINDOW_TICKS = 57692, PULSES_IN_A_TURN = 2 };

uint16_t crystalfontz_board_checksum(const uint8_t *bytes, size_t length) {
    uint16_t crc = 0xFFFF;
    while (length--) {
        uint8_t mixed = crc ^ *bytes++;
        mixed ^= mixed << 4;
        crc = crc >> 8 ^ mixed << 8 ^ mixed << 3 ^ mixed >> 4;
    }
    return crc ^ 0xFFFF;
}

void crystalfontz_board_send(struct emulator *emulator, uint8_t type, const uint8_t *data,
                             size_t length) {
    uint8_t packet[4 + MAX_DATA] = {type, length};
    memcpy(packet + 2, data, length);
    uint16_t crc = crystalfontz_board_checksum(packet, 2 + length);
    packet[2 + length] = crc & 0xFF;
    packet[3 + length] = crc >> 8;
    emulator_send(emulator, packet, 4 + length);
}

/* The two bytes of a number, in the order of this firmware. */
static uint8_t byte_of(const struct emulator *emulator, uint16_t number, bool first) {
    return first == emulator_quirk(emulator, QUIRK_BYTE_ORDER) ? number >> 8 : number & 0xFF;
}

static void probe_report(struct emulator *emulator, uint8_t probe, double celsius) {
    uint16_t steps = (uint16_t)lround(celsius * 16);
    crystalfontz_board_send(emulator, 0x82,
                            BYTES(probe, byte_of(emulator, steps, true),
                                  byte_of(emulator, steps, false),
                                  !emulator_quirk(emulator, QUIRK_PROBE_CRC)));
}

static void fan_report(struct emulator *emulator, uint8_t fan, double rpm) {
    double period = TICKS_IN_A_MINUTE / (fmax(rpm, 1) * PULSES_IN_A_TURN);
    double pulses = floor(WINDOW_TICKS / period);
    uint8_t cycles = rpm < 1 ? 0 : (uint8_t)fmin(3 + pulses, 255);
    uint16_t ticks = (uint16_t)lround(pulses * period);
    crystalfontz_board_send(
        emulator, 0x81,
        BYTES(fan, cycles, byte_of(emulator, ticks, true), byte_of(emulator, ticks, false)));
}

void crystalfontz_board_plan_reports(struct emulator *emulator) {
    const struct board *board = emulator->state;
    if (board->reporting || board->fan_reporting)
        emulator->wake_at = (emulator->now / REPORT_STEP + 1) * REPORT_STEP;
}

void crystalfontz_board_report(struct emulator *emulator) {
    const struct board *board = emulator->state;
    for (long probe = 0; probe < emulator_quirk(emulator, QUIRK_PROBES); probe++)
        if (board->reporting >> probe & 1 && emulator->now % SECOND < REPORT_STEP)
            probe_report(emulator, probe, board->celsius[probe]);
    for (unsigned fan = 0; fan < CRYSTALFONTZ_FANS; fan++)
        if (board->fan_reporting >> fan & 1)
            fan_report(emulator, fan, board->rpm[fan]);
    crystalfontz_board_plan_reports(emulator);
}
