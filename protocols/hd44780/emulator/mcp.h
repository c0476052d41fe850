/* The registers of an MCP23008, or of an MCP23017 with its two ports. It raises no interrupts. */
#pragma once

#include "protocols/core/basics.h"

enum { IODIR, IPOL, GPINTEN, DEFVAL, INTCON, IOCON, GPPU, INTF, INTCAP, GPIO, OLAT, MCP_REGISTERS };

struct mcp {
    unsigned ports;
    uint8_t registers[2][MCP_REGISTERS]; /* IOCON only in the first */
    uint8_t pointer;
};

void hd44780_mcp_reset(struct mcp *mcp, unsigned ports);

/* Both act at the pointer, and then move it. False if no register is there. */
bool hd44780_mcp_write(struct mcp *mcp, uint8_t byte);
uint8_t hd44780_mcp_read(struct mcp *mcp, const uint8_t pins[2]);

/* A port's pins, where those that are inputs have the levels of `outside`. */
uint8_t hd44780_mcp_pins(const struct mcp *mcp, unsigned port, uint8_t outside);
