#include "protocols/hd44780/packets.h"

/* 37 µs at 270 kHz, and the oscillator may run at 190. */
#define INSTRUCTION_TIME ((usec_t)60)

enum { NIBBLE = 0xF, BYTES_PER_NIBBLE = 2, FASTEST_CLOCK = 1000000 };

void hd44780_port_set_clock(struct hd44780_port *port, unsigned clock) {
    struct setup bus = {.transport = TRANSPORT_I2C, .baud = MIN(clock, FASTEST_CLOCK)};
    port->idle_bytes = 0;
    while (clock && wire_time(&bus, BYTES_PER_NIBBLE + port->idle_bytes) < INSTRUCTION_TIME)
        port->idle_bytes++;
}

/* One more stands for the bytes that change RS, and for a register's number. */
bool hd44780_has_room(const struct hd44780_port *port, const struct exchange *exchange,
                      size_t count) {
    size_t each = 2 * BYTES_PER_NIBBLE + port->idle_bytes;
    return exchange->length + (count + 1) * each <= MAX_EXCHANGE;
}

static void pins_put(const struct hd44780_port *port, struct exchange *exchange, uint8_t levels) {
    enum hd44780_expander expander = port->pins.expander;
    exchange->divisible = true;
    if (exchange->length == 0 && expander != EXPANDER_PCF8574) {
        exchange->header = 1;
        exchange_append(exchange,
                        BYTES(MCP_LATCH | (expander == EXPANDER_MCP23017 ? MCP_PORT_B : 0)));
    }
    exchange_append(exchange, &levels, 1);
}

static void levels_put(struct hd44780_port *port, struct exchange *exchange, uint8_t mask,
                       uint8_t levels) {
    uint8_t next = (port->levels & ~mask) | levels;
    if (next != port->levels)
        pins_put(port, exchange, next);
    port->levels = next;
}

static uint8_t nibble_reverse(uint8_t nibble) {
    return (nibble & 1) << 3 | (nibble & 2) << 1 | (nibble & 4) >> 1 | nibble >> 3;
}

/* RS and R/W must be steady from before E rises until after it has fallen; the data need not. */
static void enable_raise(struct hd44780_port *port, struct exchange *exchange,
                         enum hd44780_register target, bool reading, uint8_t nibble) {
    const struct hd44780_pins *pins = &port->pins;
    if (pins->data_reversed)
        nibble = nibble_reverse(nibble);
    levels_put(port, exchange, pins->enable, 0);
    levels_put(port, exchange, pins->rs | pins->rw,
               (target == REGISTER_DATA ? pins->rs : 0) | (reading ? pins->rw : 0));
    levels_put(port, exchange, NIBBLE << pins->data_shift,
               nibble << pins->data_shift | pins->enable);
}

static void strobe(struct hd44780_port *port, struct exchange *exchange,
                   enum hd44780_register target, uint8_t nibble) {
    enable_raise(port, exchange, target, false, nibble);
    levels_put(port, exchange, port->pins.enable, 0);
}

static void idle(const struct hd44780_port *port, struct exchange *exchange) {
    for (unsigned i = 0; i < port->idle_bytes; i++)
        pins_put(port, exchange, port->levels);
}

void hd44780_nibble_put(struct hd44780_port *port, struct exchange *exchange, uint8_t nibble) {
    if (port->levels & port->pins.enable)
        hd44780_read_end(port, exchange); /* a PCF8574 starts in the middle of one */
    strobe(port, exchange, REGISTER_INSTRUCTION, nibble);
    idle(port, exchange);
}

void hd44780_byte_put(struct hd44780_port *port, struct exchange *exchange,
                      enum hd44780_register target, uint8_t byte) {
    strobe(port, exchange, target, byte >> 4);
    strobe(port, exchange, target, byte & NIBBLE);
    idle(port, exchange);
}

/* A pin that is set high is only pulled up, so the LCD can drive it. */
void hd44780_read_begin(struct hd44780_port *port, struct exchange *exchange,
                        enum hd44780_register source) {
    enable_raise(port, exchange, source, true, NIBBLE);
}

void hd44780_read_end(struct hd44780_port *port, struct exchange *exchange) {
    levels_put(port, exchange, port->pins.enable, 0);
    idle(port, exchange);
}

uint8_t hd44780_nibble_of(const struct hd44780_port *port, uint8_t levels) {
    return levels >> port->pins.data_shift & NIBBLE;
}

void hd44780_backlight_put(struct hd44780_port *port, struct exchange *exchange, bool lit) {
    const struct hd44780_pins *pins = &port->pins;
    levels_put(port, exchange, pins->backlight, lit != pins->lit_when_low ? pins->backlight : 0);
}
