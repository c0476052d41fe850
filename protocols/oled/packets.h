/* The commands that we use, and how commands and data are told apart on each bus. */
#pragma once

#include "protocols/core/dialog.h"

enum oled_command {
    SET_COLUMN_LOW = 0x00,
    SET_COLUMN_HIGH = 0x10,
    SET_ADDRESS_MODE = 0x20,
    STOP_SCROLL = 0x2E,
    SET_START_LINE = 0x40,
    SET_LEVEL = 0x81,
    SET_CHARGE_PUMP = 0x8D,
    MIRROR_COLUMNS = 0xA1,
    SHOW_RAM = 0xA4,
    SHOW_NORMAL = 0xA6,
    SET_ROWS = 0xA8,
    SET_CONVERTER = 0xAD,
    DISPLAY_OFF = 0xAE,
    DISPLAY_ON = 0xAF,
    SET_BAND = 0xB0,
    MIRROR_ROWS = 0xC8,
    SET_ROW_OFFSET = 0xD3,
    SET_CLOCK = 0xD5,
    SET_PRECHARGE = 0xD9,
    SET_ROW_WIRING = 0xDA,
    SET_VCOM = 0xDB,
    NO_OPERATION = 0xE3,
    END_MODIFYING = 0xEE,
    SET_LOCK = 0xFD,
};

enum { STATUS_OFF = 0x40, STATUS_CHIP = 0x0F };

/* Each begins an exchange, to which more of the same kind may be appended. */
void oled_put_commands(struct exchange *exchange, bool on_spi, const uint8_t *bytes, size_t length);
void oled_put_data(struct exchange *exchange, bool on_spi, const uint8_t *bytes, size_t length);
