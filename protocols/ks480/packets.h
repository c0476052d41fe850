/* The KickStart host protocol: command, length, payload, checksum; and the status block. */
#pragma once

#include "protocols/core/protocol.h"

enum ks480_command {
    CMD_RAM_BLOCK = 0,
    CMD_SEGMENT_TABLE = 1,
    CMD_OBJECT_TABLE = 2,
    CMD_SCROLL_TEXT = 3,
    CMD_CONFIGURE = 16,
    CMD_STATUS = 18,
    CMD_RESET = 19,
    CMD_RAM_BYTE = 20,
    CMD_OBJECT = 21,
    CMD_SET_SEGMENT = 22,
    CMD_CLEAR_SEGMENT = 23,
    CMD_7SEG = 24,
    CMD_BAR = 25,
    CMD_BUZZ = 27,
    CMD_LEDS = 28,
    CMD_ATTRIBUTE = 29,
    CMD_CONTRAST = 30,
    CMD_LCD_POWER = 31,
    CMD_CLOCK = 32,
    CMD_SLEEP = 33,
    CMD_14SEG = 34,
    CMD_16SEG = 35,
    CMD_SHIFT_LEFT = 36,
    CMD_SHIFT_RIGHT = 37,
    CMD_7SEG_STRING = 38,
    CMD_BAR_STRING = 39,
    CMD_14SEG_STRING = 40,
    CMD_16SEG_STRING = 41,
    CMD_SCROLL = 42,
    CMD_TEST_LEDS = 43,
};

enum {
    PACKET_PAYLOAD = 2,  /* where it starts */
    PACKET_OVERHEAD = 3, /* the bytes around it */
    LONGEST_SCROLL_PACKET = PACKET_OVERHEAD + MAX_MARQUEE,
    MAX_STRING = 30,
    RAM_SIZE = 64,
    KEY_COUNT = 5,
    LED_COUNT = 6,
    WEAKEST_CONTRAST = 15,
    BUZZER_CLOCK = 23438, /* hertz */
    ATTRIBUTE_SHIFT = 6,
};

/* The codes of CMD_SLEEP. A transfer may end a deep sleep, or only interrupt it. */
enum ks480_power { POWER_RUN, POWER_SLEEP, POWER_DEEP_SLEEP, POWER_STIRRED };

enum { ATTRIBUTE_STATIC = 0, ATTRIBUTE_BLINK = 1 << ATTRIBUTE_SHIFT };

/* The seven bytes of a time, in the status and in CMD_CLOCK. */
enum {
    TIME_YEAR,
    TIME_MONTH,
    TIME_DAY,
    TIME_WEEKDAY,
    TIME_HOUR,
    TIME_MINUTE,
    TIME_SECOND,
    TIME_SIZE
};

/* The payload of CMD_CLOCK, and the bits of its first byte. */
enum {
    CLOCK_FLAGS,
    CLOCK_TIME,
    CLOCK_DATE_OBJECT = CLOCK_TIME + TIME_SIZE,
    CLOCK_TIME_OBJECT,
    CLOCK_SIZE
};
enum { CLOCK_RUNS = 0x80, CLOCK_EVENTS = 0x40, CLOCK_PRINTS_DATE = 0x20, CLOCK_PRINTS_TIME = 0x10 };

/* The manual gives both sizes. Either is followed by its checksum. */
enum {
    STATUS_VERSION,
    STATUS_KEYS,
    STATUS_TIME,
    STATUS_SHORT = 8,
    STATUS_LONG = 9,
    STATUS_READ = 10
};

/* Choices in the order of their codes, which start at 0 but for the bias. */
enum { FIRST_BIAS = 1 };
extern const char *const ks480_duties[], *const ks480_biases[], *const ks480_buzzer_pins[];

/* Both complete the exchange and return true. */
bool ks480_command_send(struct exchange *exchange, enum ks480_command command,
                        const uint8_t *payload, size_t length, judge_fn *judge);
bool ks480_status_request(struct exchange *exchange, enum transport transport, judge_fn *judge);

/* Whether `size` bytes are followed by their checksum. */
bool ks480_status_fits(const uint8_t *status, size_t size);

/* Seconds since 2000 began; -1 for a time that the chip's clock cannot hold. */
int64_t ks480_time_decode(const uint8_t time[TIME_SIZE]);
/* False outside 2001..2099. Monday is 1. */
bool ks480_time_encode(int64_t seconds, uint8_t time[TIME_SIZE]);
