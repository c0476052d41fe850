/*
 * Each byte written to a PCF8574 sets its eight pins, and so does each after a register's number on
 * an MCP that is set up. The LCD takes a nibble as E falls, and
 * offers one while E and R/W are high. An instruction's time passes during the next two bytes,
 * and on a fast bus during some idle ones.
 */
#pragma once

#include "protocols/hd44780/options.h"

enum hd44780_instruction {
    LCD_CLEAR_DISPLAY = 0x01,
    LCD_RETURN_HOME = 0x02,
    LCD_ENTRY_MODE = 0x04,
    LCD_DISPLAY_CONTROL = 0x08,
    LCD_SHIFT = 0x10,
    LCD_FUNCTION_SET = 0x20,
    LCD_SET_CGRAM_ADDRESS = 0x40,
    LCD_SET_DDRAM_ADDRESS = 0x80,
};

enum hd44780_register { REGISTER_INSTRUCTION, REGISTER_DATA };

/* An MCP23008's. With BANK set, they are an MCP23017's for port A, and those for port B follow. */
enum mcp_register {
    MCP_DIRECTION = 0x00,
    MCP_POLARITY = 0x01,
    MCP_CONTROL = 0x05,
    MCP_PULL_UPS = 0x06,
    MCP_PINS = 0x09,
    MCP_LATCH = 0x0A,
    MCP_PORT_B = 0x10,
};

/* The port as the bytes so far leave it. */
struct hd44780_port {
    struct hd44780_pins pins;
    uint8_t levels;
    unsigned idle_bytes; /* after each instruction or character */
};

/* `clock` is the bus's, in hertz, or 0 for the usual one. */
void hd44780_port_set_clock(struct hd44780_port *port, unsigned clock);
/* Whether so many instructions or characters still fit into the exchange. */
bool hd44780_has_room(const struct hd44780_port *port, const struct exchange *exchange,
                      size_t count);

/* An instruction to an LCD that is in its eight-bit mode. */
void hd44780_nibble_put(struct hd44780_port *port, struct exchange *exchange, uint8_t nibble);
void hd44780_byte_put(struct hd44780_port *port, struct exchange *exchange,
                      enum hd44780_register target, uint8_t byte);

/* Makes the LCD offer its next nibble, until the next byte is put. */
void hd44780_read_begin(struct hd44780_port *port, struct exchange *exchange,
                        enum hd44780_register source);
void hd44780_read_end(struct hd44780_port *port, struct exchange *exchange);
uint8_t hd44780_nibble_of(const struct hd44780_port *port, uint8_t levels);

/* Puts a byte only if the backlight has to change. */
void hd44780_backlight_put(struct hd44780_port *port, struct exchange *exchange, bool lit);
