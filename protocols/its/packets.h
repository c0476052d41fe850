/* The commands of the DCA2X16 and MCA2X16, and what they answer. Nothing has a checksum. */
#pragma once

#include "protocols/core/dialog.h"

enum { ITS_ESCAPE = 0x1B };

enum its_command {
    ITS_TEST = '0',
    ITS_PWM = '1',
    ITS_FILL = '2',
    ITS_WRITE_BYTE = '3',
    ITS_WRITE_BLOCK = '4',
    ITS_READ_BYTE = '5',
    ITS_READ_BLOCK = '6',
    ITS_INPUT_VOLTAGE = '7',
    ITS_SUPPLY_VOLTAGE = '8',
    ITS_STATUS = '9',
    ITS_SELECT = ':',
    ITS_LIGHT = ';',
    ITS_SAVE = '<',
    ITS_RESTART = '=',
    ITS_DOWNLOAD_FONT = '>',
    ITS_UPLOAD_FONT = '?',
    ITS_DIGIT_POINTER = '@',
    ITS_BUFFER = 'A',
    ITS_CHARACTER_POINTER = 'B',
};

enum its_status_bit {
    ITS_STATUS_BANK1 = 1 << 0,
    ITS_STATUS_BANK2 = 1 << 1,
    ITS_STATUS_DECREMENT = 1 << 2,
    ITS_STATUS_POWER_LED = 1 << 5,
    ITS_STATUS_LITERAL = 1 << 7,
};

/* In a string, 0 to 15 are digits and from 0x20 on there are characters. */
enum { ITS_DIGIT_POINT = 0x10, ITS_DIGIT_BLANK = 0x11 };

enum {
    ITS_MAX_PWM = 0x62,
    ITS_MAX_LIGHT = 1023,
    ITS_LONGEST_BANNER = 14,
    ITS_FONT_SIZE = 1024,
    ITS_BUFFER_ANSWER = 3, /* first address, last address, mode */
};

#define ITS_SILENCE (50 * MSEC)       /* ends a string or a block */
#define ITS_LONG_TIMEOUT (600 * MSEC) /* "more than 500 ms": ends a command that is incomplete */

enum its_restart { RESTART_NEVER, RESTART_MAYBE, RESTART_ALWAYS };

/* What a command earns. */
struct its_answer {
    size_t length;
    const uint8_t *bytes; /* NULL for data, which may be anything */
    usec_t wait;
    enum its_restart restart; /* afterwards, so that a banner may follow */
};

/* `literal` is the device's message mode. The result may point into the exchange. */
struct its_answer its_answer_to(const struct exchange *exchange, bool literal);
/* For `exchange.expect`: an error message or a banner may be longer than the answer. */
size_t its_answer_room(struct its_answer answer, bool literal);

/*
 * The verdict on input that is not the answer: VERDICT_REFUSED for a message that rejects a
 * parameter, VERDICT_WAIT while it may still become one, else VERDICT_LOST.
 */
enum verdict its_surprise_judge(struct dialog *dialog, bool literal);

/* Whether the bytes hold a start-up banner, or as much of one as has come. */
bool its_has_banner(const uint8_t *bytes, size_t length);

/* Whether they end as one of the manuals' banners does. */
bool its_ends_banner(const uint8_t *bytes, size_t length);

/* Whether a slave that listens in could take some of these bytes for a slave select. */
bool its_has_select(const uint8_t *bytes, size_t length);

enum its_number_format { ITS_BCD, ITS_BINARY, ITS_DECIMAL };

bool its_is_measurement(enum its_command command);

/* A measurement's two bytes: hundredths of a volt, or light. -1 if the format cannot give them. */
int its_measurement_decode(enum its_command command, enum its_number_format format,
                           const uint8_t *bytes);
