#include "protocols/core/protocol.h"

#include <stdlib.h>
#include <strings.h>

#include "protocols/core/fonts/dot_font.h"
#include "protocols/core/fonts/seven_segment.h"

bool device_init(struct device *device, const struct protocol *protocol, const struct setup *setup,
                 struct problem *problem) {
    *device = (struct device){.protocol = protocol, .state = must_allocate(protocol->state_size)};
    device->capabilities.manufacturer = protocol->manufacturer;
    capabilities_name_model(&device->capabilities, "%s", protocol->model);
    if (protocol->configure(device->state, setup, &device->capabilities, problem))
        return true;
    device_clear(device);
    return false;
}

void device_clear(struct device *device) {
    free(device->state);
    device->state = NULL;
}

static bool has_default_glyph(enum line_kind kind, uint32_t code) {
    uint8_t columns[DOT_FONT_WIDTH];
    if (kind == LINE_7SEG)
        return seven_segment_pattern(code) >= 0;
    if (kind == LINE_MATRIX)
        return dot_font_columns(code, columns);
    return code >= ' ' && code <= '~';
}

enum glyph_support line_default_glyph(const struct line *line, uint32_t code) {
    return has_default_glyph(line->kind, code) ? GLYPH_NATIVE : GLYPH_NONE;
}

enum glyph_support device_glyph(const struct device *device, unsigned line, uint32_t code) {
    const struct line *shape = &device->capabilities.lines[line];
    if (device->protocol->glyph)
        return device->protocol->glyph(device->state, shape, code);
    return line_default_glyph(shape, code);
}

enum verdict device_overhear(struct device *device, struct dialog *dialog) {
    dialog->capabilities = &device->capabilities;
    dialog->expired = false;
    if (device->protocol->overhear)
        return device->protocol->overhear(device->state, dialog);
    dialog->input_length = 0;
    return VERDICT_OK;
}

const struct native *protocol_find_native(const struct protocol *protocol, const char *name) {
    for (const struct native *native = protocol->natives; native && native->name; native++)
        if (strcasecmp(native->name, name) == 0)
            return native;
    return NULL;
}

unsigned wiring_highest_clock(const struct wiring *wiring, enum transport transport) {
    return transport == TRANSPORT_SPI && wiring->spi_clock ? wiring->spi_clock : wiring->bus_clock;
}

struct setup protocol_default_setup(const struct protocol *protocol, enum transport transport) {
    const struct wiring *wiring = &protocol->wiring;
    unsigned clock =
        wiring->bus_clock_usual ? wiring->bus_clock_usual : wiring_highest_clock(wiring, transport);
    return (struct setup){
        .transport = transport,
        .baud = transport == TRANSPORT_SERIAL ? wiring->bauds[0] : clock,
        .address = transport == TRANSPORT_I2C ? wiring->address_default : UNADDRESSED,
    };
}

enum transport protocol_default_transport(const struct protocol *protocol) {
    return (enum transport)__builtin_ctz(protocol->wiring.transports);
}

usec_t wire_time(const struct setup *setup, size_t length) {
    static const usec_t bits[] = {
        [TRANSPORT_SERIAL] = 10, [TRANSPORT_I2C] = 9, [TRANSPORT_SPI] = 8, [TRANSPORT_GPIO] = 9};
    return (length * bits[setup->transport] * SECOND + setup->baud - 1) / setup->baud;
}
