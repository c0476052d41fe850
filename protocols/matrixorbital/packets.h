/* Commands are FE, a code and its arguments. Every other byte is text, and answers are bare. */
#pragma once

#include "protocols/core/dialog.h"

enum matrixorbital_code {
    CODE_WRITE_TEXT = 0, /* no command: bare text */
    CODE_POLL_KEYPAD = 0x26,
    CODE_SET_I2C_ADDRESS = 0x33,
    CODE_WRITE_CUSTOMER_DATA = 0x34,
    CODE_READ_CUSTOMER_DATA = 0x35,
    CODE_READ_VERSION = 0x36,
    CODE_READ_MODULE_TYPE = 0x37,
    CODE_SET_BAUD = 0x39,
    CODE_SET_STARTUP_SCREEN = 0x40,
    CODE_AUTO_TRANSMIT_ON = 0x41,
    CODE_DISPLAY_ON = 0x42,
    CODE_AUTO_WRAP_ON = 0x43,
    CODE_DISPLAY_OFF = 0x46,
    CODE_SET_CURSOR = 0x47,
    CODE_HOME = 0x48,
    CODE_UNDERLINE_OFF = 0x4B,
    CODE_DEFINE_CHARACTER = 0x4E,
    CODE_SET_CONTRAST = 0x50,
    CODE_AUTO_SCROLL_ON = 0x51,
    CODE_AUTO_SCROLL_OFF = 0x52,
    CODE_BLOCK_OFF = 0x54,
    CODE_OUTPUT_OFF = 0x56,
    CODE_OUTPUT_ON = 0x57,
    CODE_CLEAR = 0x58,
    CODE_SET_VFD_BRIGHTNESS = 0x59,
    CODE_AUTO_REPEAT = 0x7E,
    CODE_REMEMBER = 0x93,
    CODE_SET_BRIGHTNESS = 0x99,
    CODE_LOAD_CHARACTERS = 0xC0,
    CODE_SAVE_CHARACTER = 0xC1,
    CODE_SET_DATA_LOCK = 0xCA,
    CODE_SAVE_DATA_LOCK = 0xCB,
    CODE_SET_COLOR = 0xD0,
    CODE_ESCAPE = 0xFE,
};

enum { MATRIXORBITAL_CUSTOMER_DATA = 16 };

#define PUT_COMMAND(exchange, ...) exchange_append(exchange, BYTES(CODE_ESCAPE, __VA_ARGS__))

/* Harmless commands that make up for the arguments that a damaged command may still wait for. */
void matrixorbital_filler_put(struct exchange *exchange);

/* Whether the input has the line that the Adafruit backpack prints as it starts. */
bool matrixorbital_has_banner(const struct dialog *dialog);
/* Consumes the input, but for what may be the start of that line. */
void matrixorbital_banner_await(struct dialog *dialog);
