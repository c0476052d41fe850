/* A packet is a type, a length, that much data, and a CRC with its low byte first. */
#pragma once

#include "protocols/core/dialog.h"

enum { PACKET_MAX_DATA = 22, PACKET_OVERHEAD = 4 };

/* The top two bits of a type. The others are the command, or the kind of report. */
enum { TYPE_ANSWER = 0x40, TYPE_REPORT = 0x80, TYPE_ERROR = 0xC0 };
enum {
    KEY_REPORT = TYPE_REPORT | 0,
    FAN_REPORT = TYPE_REPORT | 1,
    TEMPERATURE_REPORT = TYPE_REPORT | 2
};

enum crystalfontz_command {
    CFA_PING = 0,
    CFA_READ_VERSION = 1,
    CFA_WRITE_FLASH = 2,
    CFA_READ_FLASH = 3,
    CFA_STORE_BOOT_STATE = 4,
    CFA_POWER = 5,
    CFA_CLEAR = 6,
    CFA_SET_LINE_1 = 7,
    CFA_SET_LINE_2 = 8,
    CFA_DEFINE_CHARACTER = 9,
    CFA_READ_MEMORY = 10,
    CFA_SET_CURSOR = 11,
    CFA_SET_CURSOR_STYLE = 12,
    CFA_SET_CONTRAST = 13,
    CFA_SET_BACKLIGHT = 14,
    CFA_REPORT_FANS = 16,
    CFA_SET_FAN_POWER = 17,
    CFA_READ_DOW_DEVICE = 18,
    CFA_REPORT_TEMPERATURES = 19,
    CFA_DOW_TRANSACTION = 20,
    CFA_SET_LIVE_DISPLAY = 21,
    CFA_SEND_TO_CONTROLLER = 22,
    CFA_REPORT_KEYS = 23,
    CFA_READ_KEYPAD = 24,
    CFA_SET_FAN_FAIL_SAFE = 25,
    CFA_SET_FAN_FILTER = 26,
    CFA_READ_FAN_POWER = 27,
    CFA_SET_ATX = 28,
    CFA_SET_WATCHDOG = 29,
    CFA_READ_STATUS = 30,
    CFA_WRITE = 31,
    CFA_SET_KEY_LEGENDS = 32,
    CFA_SET_BAUD = 33,
    CFA_SET_GPIO = 34,
    CFA_READ_GPIO = 35,
};

struct packet {
    uint8_t type, length;
    uint8_t data[PACKET_MAX_DATA];
};

void crystalfontz_packet_put(struct exchange *exchange, uint8_t type, const uint8_t *data,
                             size_t length);

/*
 * Takes the first whole packet out of the input, and whatever came before it. Something that only
 * looks like the start of a packet does not hold up one behind it, unless its type is `awaited`.
 */
bool crystalfontz_packet_take(struct dialog *dialog, int awaited, struct packet *packet);
