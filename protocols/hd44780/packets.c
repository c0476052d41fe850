#include "protocols/hd44780/packets.h"

enum { NIBBLE = 0xF };

static void levels_put(struct hd44780_port *port, struct exchange *exchange, uint8_t mask,
                       uint8_t levels) {
    uint8_t next = (port->levels & ~mask) | levels;
    if (next != port->levels)
        exchange_append(exchange, &next, 1);
    port->levels = next;
}

/* RS and R/W must be steady from before E rises until after it has fallen; the data need not. */
static void enable_raise(struct hd44780_port *port, struct exchange *exchange,
                         enum hd44780_register target, bool reading, uint8_t nibble) {
    const struct hd44780_pins *pins = &port->pins;
    levels_put(port, exchange, pins->enable, 0);
    levels_put(port, exchange, pins->rs | pins->rw,
               (target == REGISTER_DATA ? pins->rs : 0) | (reading ? pins->rw : 0));
    levels_put(port, exchange, NIBBLE << pins->data_shift,
               nibble << pins->data_shift | pins->enable);
}

void hd44780_nibble_put(struct hd44780_port *port, struct exchange *exchange,
                        enum hd44780_register target, uint8_t nibble) {
    enable_raise(port, exchange, target, false, nibble);
    levels_put(port, exchange, port->pins.enable, 0);
}

void hd44780_byte_put(struct hd44780_port *port, struct exchange *exchange,
                      enum hd44780_register target, uint8_t byte) {
    hd44780_nibble_put(port, exchange, target, byte >> 4);
    hd44780_nibble_put(port, exchange, target, byte & NIBBLE);
}

/* A pin that is set high is only pulled up, so the LCD can drive it. */
void hd44780_read_begin(struct hd44780_port *port, struct exchange *exchange,
                        enum hd44780_register source) {
    enable_raise(port, exchange, source, true, NIBBLE);
}

void hd44780_read_end(struct hd44780_port *port, struct exchange *exchange) {
    levels_put(port, exchange, port->pins.enable, 0);
}

uint8_t hd44780_nibble_of(const struct hd44780_port *port, uint8_t levels) {
    return levels >> port->pins.data_shift & NIBBLE;
}

void hd44780_backlight_put(struct hd44780_port *port, struct exchange *exchange, bool lit) {
    const struct hd44780_pins *pins = &port->pins;
    levels_put(port, exchange, pins->backlight, lit != pins->lit_when_low ? pins->backlight : 0);
}
