#include "protocols/oled/packets.h"

#include "protocols/oled/options.h"

enum { CONTROL_COMMANDS = 0x00, CONTROL_DATA = 0x40 };

/* A command's arguments may come in a later transfer, so commands too can be divided. */
static void put_control(struct exchange *exchange, uint8_t control) {
    exchange_append(exchange, BYTES(control));
    exchange->divisible = true;
    exchange->header = 1;
}

void oled_put_commands(struct exchange *exchange, bool on_spi, const uint8_t *bytes,
                       size_t length) {
    if (on_spi)
        exchange->low_outputs = 1 << OUTPUT_DC;
    else
        put_control(exchange, CONTROL_COMMANDS);
    exchange_append(exchange, bytes, length);
}

void oled_put_data(struct exchange *exchange, bool on_spi, const uint8_t *bytes, size_t length) {
    if (!on_spi)
        put_control(exchange, CONTROL_DATA);
    exchange_append(exchange, bytes, length);
}
