/* The Super LCD's packets: FF, the total length, a code, data, and a sum that makes all zero. */
#pragma once

#include "protocols/core/dialog.h"

enum superlcd_code {
    SUPERLCD_TEXT_MODE,
    SUPERLCD_GRAPH_MODE1,
    SUPERLCD_GRAPH_MODE2,
    SUPERLCD_GRAPH_MODE3,
    SUPERLCD_GRAPH_MODE4,
    SUPERLCD_MIXED_MODE1,
    SUPERLCD_MIXED_MODE2,
    SUPERLCD_STORE_MODE,
    SUPERLCD_SET_DIG_DIRECTION,
    SUPERLCD_SET_DIG_VALUE,
    SUPERLCD_READ_DIG_VALUE,
    SUPERLCD_READ_FILTERED_ANALOG,
    SUPERLCD_READ_RAW_ANALOG,
    SUPERLCD_BACKLIGHT,
    SUPERLCD_READ_TEMP,
    SUPERLCD_READ_PEAK,
    SUPERLCD_SET_PEAK,
    SUPERLCD_STORE_PEAK,

    /* Answers. One with data has the code of the command that asked for it. */
    SUPERLCD_ACK = 0x06,
    SUPERLCD_NAK = 0x15,
};

/* Outside packets. */
enum { SUPERLCD_GOTO = 0x80, SUPERLCD_CLEAR = 0x81 };

enum { SUPERLCD_MAX_DATA = 9 }; /* a stored mode with four graphs */

struct superlcd_packet {
    uint8_t code;
    uint8_t length; /* of the data */
    uint8_t data[SUPERLCD_MAX_DATA];
};

/* Appends a command, and has the exchange wait for its answer. Returns true. */
bool superlcd_packet_send(struct exchange *exchange, const struct superlcd_packet *command,
                          judge_fn *judge);

/* Takes the first sound answer out of the input, and whatever came before it. */
bool superlcd_packet_take(struct dialog *dialog, struct superlcd_packet *answer);

/* Whether this is what the command asks for: of its kind, and about its channel. */
bool superlcd_packet_answers(const struct superlcd_packet *answer,
                             const struct superlcd_packet *command);

/* The byte that prints a code point, or -1. */
int superlcd_character(uint32_t code);
